import type { PlauditClientError } from "./errors.js";
import type { Follower } from "./feeds.js";
import { applyChange, type Change } from "./optimistic.js";
import type { ErrorListener, Listener, Reactant, ReactantRef } from "./types.js";

export interface Watcher {
  readonly listener: Listener<Reactant>;
  readonly onError: ErrorListener;
}

/**
 * One reactant as the page should show it: the newest state that the server confirmed, with the viewer's
 * unanswered changes on top. Rolling back is no more than dropping a change from that list.
 */
export class TrackedReactant implements Follower {
  readonly watchers = new Set<Watcher>();
  private confirmed: Reactant | undefined;
  private readonly pending = new Set<Change>();
  private lastWrite: Promise<unknown> = Promise.resolve();
  private published: string | undefined;

  constructor(
    readonly ref: ReactantRef,
    private readonly onUnused: () => void,
  ) {}

  get unused(): boolean {
    return this.watchers.size === 0 && this.pending.size === 0;
  }

  get current(): Reactant | undefined {
    return this.confirmed && [...this.pending].reduce(applyChange, this.confirmed);
  }

  /** An equal version is taken: it may be the same state as a new viewer sees it. */
  receive(reactant: Reactant): void {
    if (reactant.version >= (this.confirmed?.version ?? -Infinity)) this.confirmed = reactant;
    this.publish();
  }

  fail(error: PlauditClientError): void {
    const watchers = [...this.watchers];
    this.watchers.clear();
    this.onUnused();
    for (const { onError } of watchers) onError(error);
  }

  /** Shows the change at once, and sends it once the earlier ones have been answered. */
  write(change: Change, send: () => Promise<Reactant>): Promise<Reactant> {
    const answered = this.lastWrite.then(async () => {
      try {
        const reactant = await send();
        this.pending.delete(change);
        this.receive(reactant);
        return reactant;
      } finally {
        if (this.pending.delete(change)) this.publish();
        if (this.unused) this.onUnused();
      }
    });
    this.lastWrite = answered.catch(() => undefined);
    this.pending.add(change);
    this.publish();
    return answered;
  }

  private publish(): void {
    const { current } = this;
    const text = JSON.stringify(current);
    if (!current || text === this.published) return;
    this.published = text;
    for (const watcher of [...this.watchers]) {
      // A listener that reacts publishes a newer state from inside this loop.
      if (text === this.published && this.watchers.has(watcher)) watcher.listener(current);
    }
  }
}
