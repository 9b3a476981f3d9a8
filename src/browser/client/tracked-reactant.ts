import { whenClosing, withClosed } from "./closing.js";
import type { PlauditClientError } from "./errors.js";
import type { Watcher } from "./listeners.js";
import { applyChange, findCounter, type Change } from "./optimistic.js";
import type { Subscriber } from "./reactant-subscriptions.js";
import type { Reactant, ReactantRef, SentReactant, Stop } from "./types.js";

interface Callbacks {
  readonly onUnused: () => void;
  /** Called when the viewer's budgets may have changed. */
  readonly onSpending: () => void;
  /** Called when it cannot be told whether an answer or the last push is the newer. */
  readonly onUnknownOrder: () => void;
}

/** The requests that make up one change. */
export interface WriteSteps {
  /** Gets what the change must wait for, such as a token. If it fails, nothing was sent. */
  readonly prepare: () => Promise<unknown>;
  readonly read: () => Promise<unknown>;
  readonly send: (rate: number | null | undefined) => Promise<SentReactant>;
}

/** What the viewer has spent on it, as text to compare. Nothing is spent on a closed or hidden reactant. */
function spendingOn({ closed, hidden, group, counters }: Reactant): string {
  const paid =
    closed || hidden ? [] : counters.filter(({ type, viewerRate }) => type.budget !== null && viewerRate);
  return JSON.stringify(paid.map(({ type, viewerRate }) => [group, type.name, viewerRate]));
}

/**
 * One reactant as the page should show it: the newest state that the server confirmed, with the viewer's
 * unanswered changes on top. Rolling back is no more than dropping a change from that list.
 */
export class TrackedReactant implements Subscriber {
  readonly watchers = new Set<Watcher<Reactant>>();
  /** Stands in until the server has confirmed a state. */
  initial: SentReactant | undefined;
  /** The newest state that came from the server. */
  confirmed: SentReactant | undefined;
  /** Resolves once every change so far has been answered. */
  lastWrite: Promise<unknown> = Promise.resolve();
  private readonly pending = new Set<Change>();
  private published: string | undefined;
  private spending: string | undefined;
  private stopClosingTimer: Stop | undefined;

  constructor(
    readonly ref: ReactantRef,
    private readonly callbacks: Callbacks,
  ) {}

  get unused(): boolean {
    return this.watchers.size === 0 && this.pending.size === 0;
  }

  get current(): Reactant | undefined {
    const known = this.confirmed ?? this.initial;
    return known && [...this.pending].reduce(applyChange, withClosed(known));
  }

  /** Takes a state from a watch, whether it was pushed or polled. */
  receive(reactant: SentReactant): void {
    // Staff's versions count sealed votes too, so a viewer who is no longer staff gets a lower one.
    const isNewlySealed = reactant.sealed && !this.confirmed?.sealed;
    if (isNewlySealed || !this.isOutdated(reactant)) this.confirm(reactant);
    this.publish();
  }

  /** Takes the answer to a read or a write. Sealed votes raise no version, so it may be older than the last push. */
  receiveAnswer(reactant: SentReactant): void {
    const isOrderUnknown =
      reactant.sealed && JSON.stringify(reactant.counters) !== JSON.stringify(this.confirmed?.counters);
    if (!this.isOutdated(reactant)) this.confirm(reactant);
    this.publish();
    if (isOrderUnknown) this.callbacks.onUnknownOrder();
  }

  fail(error: PlauditClientError): void {
    const watchers = [...this.watchers];
    this.watchers.clear();
    this.callbacks.onUnused();
    for (const { onError } of watchers) onError(error);
  }

  /** Shows the change at once, and sends it once the earlier ones have been answered. */
  write(given: Change, { prepare, read, send }: WriteSteps): Promise<Reactant> {
    const change = { ...given };
    const followsAnother = this.pending.size > 0;
    const answered = this.lastWrite.then(async () => {
      try {
        await prepare();
        if (typeof change.rate === "function") {
          const update = change.rate;
          // The page may not have heard yet what this viewer gave in another window.
          if (!followsAnother || !this.confirmed) await read();
          const counter = this.confirmed && findCounter(withClosed(this.confirmed), change.type);
          change.rate = update(counter?.viewerRate ?? null);
        }
        const reactant = await send(change.rate);
        this.pending.delete(change);
        this.receiveAnswer(reactant);
        return withClosed(reactant);
      } finally {
        if (this.pending.delete(change)) this.publish();
        this.callbacks.onSpending();
        if (this.unused) this.callbacks.onUnused();
      }
    });
    this.lastWrite = answered.catch(() => undefined);
    this.pending.add(change);
    this.publish();
    return answered;
  }

  /** Shows at once that a write to another reactant takes the viewer's reaction off this one. */
  removeAlongWith(type: string, written: Promise<unknown>, read: () => Promise<SentReactant>): void {
    const change = { type, rate: null };
    // That write's answer has only the other reactant. If this one cannot be read, the reaction is gone all the same.
    const send = (): Promise<SentReactant> =>
      read().catch((error: unknown) => {
        if (!this.confirmed) throw error;
        return applyChange(withClosed(this.confirmed), change);
      });
    // A refusal is reported by the other write.
    this.write(change, { prepare: () => written, read, send }).catch(() => undefined);
  }

  /** Called once it is no longer tracked. */
  release(): void {
    this.stopClosingTimer?.();
  }

  /** A state of the same version is not outdated: after a change of token, its viewer fields may differ. */
  private isOutdated({ version }: SentReactant): boolean {
    return version < (this.confirmed?.version ?? -Infinity);
  }

  private confirm(reactant: SentReactant): void {
    this.confirmed = reactant;
    this.stopClosingTimer?.();
    this.stopClosingTimer = whenClosing(reactant, () => this.receive(reactant));
    const before = this.spending;
    this.spending = spendingOn(withClosed(reactant));
    if (before !== undefined && before !== this.spending) this.callbacks.onSpending();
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
