import { bareRef, refId } from "./batches.js";
import { Feeds } from "./feeds.js";
import type { Watcher } from "./listeners.js";
import { REACT, UNREACT } from "./operations.js";
import type { Change } from "./optimistic.js";
import type { Session } from "./session.js";
import type { Socket } from "./socket.js";
import { TrackedReactant } from "./tracked-reactant.js";
import type { Reactant, ReactantRef, Stop } from "./types.js";

/** The reactants that are being watched or written. Nothing is kept about the others. */
export class Reactants {
  private readonly tracked = new Map<string, TrackedReactant>();
  private readonly feeds: Feeds;
  private settleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly session: Session,
    private readonly socket: Socket,
    /** Called when the viewer's budgets may have changed. */
    private readonly onSpending: () => void,
  ) {
    this.feeds = new Feeds(session, socket);
  }

  watch(ref: ReactantRef, watcher: Watcher<Reactant>, initial?: Reactant): Stop {
    this.socket.checkAvailable();
    const tracked = this.track(ref);
    tracked.initial ??= initial;
    tracked.watchers.add(watcher);
    this.settleSoon();
    const { current } = tracked;
    if (current) watcher.listener(current);
    return () => {
      if (tracked.watchers.delete(watcher)) this.settleSoon();
    };
  }

  write(ref: ReactantRef, change: Change): Promise<Reactant> {
    const tracked = this.track(ref);
    const { type, rate } = change;
    return tracked.write(change, async () => {
      const { result } = await (rate === null
        ? this.session.write(UNREACT, { reactant: tracked.ref, type })
        : this.session.write(REACT, { reactant: tracked.ref, type, rate }));
      return result.reactant;
    });
  }

  close(): void {
    for (const tracked of this.tracked.values()) tracked.watchers.clear();
    this.settle();
  }

  private track(given: ReactantRef): TrackedReactant {
    const ref = bareRef(given);
    const tracked =
      this.tracked.get(refId(ref)) ??
      new TrackedReactant(ref, { onUnused: () => this.settleSoon(), onSpending: this.onSpending });
    this.tracked.set(refId(ref), tracked);
    return tracked;
  }

  /** Waits a turn, so that a page's watches go out together and an element that only moved keeps its own. */
  private settleSoon(): void {
    this.settleTimer ??= setTimeout(() => this.settle());
  }

  private settle(): void {
    clearTimeout(this.settleTimer);
    this.settleTimer = undefined;
    for (const [id, tracked] of this.tracked) {
      if (!tracked.unused) continue;
      tracked.release();
      this.tracked.delete(id);
    }
    this.feeds.follow([...this.tracked.values()].filter(({ watchers }) => watchers.size > 0));
  }
}
