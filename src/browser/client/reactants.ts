import { bareRef, refId } from "./batches.js";
import type { Connection } from "./connection.js";
import { hasCode, PlauditClientError } from "./errors.js";
import type { Watcher } from "./listeners.js";
import { REACT, UNREACT } from "./operations.js";
import type { Change } from "./optimistic.js";
import { ReactantSubscriptions } from "./reactant-subscriptions.js";
import { BatchReader } from "./batch-reader.js";
import type { Session } from "./session.js";
import { TrackedReactant } from "./tracked-reactant.js";
import type { Reactant, ReactantRef, SentReactant, Stop } from "./types.js";

const MAX_REMEMBERED = 1000;

/** Reads, watches and changes reactants. */
export class Reactants {
  /** Those that are being watched or written. */
  private readonly tracked = new Map<string, TrackedReactant>();
  /** The last state of those that were tracked before. A row that returns starts from it, not from its older `initial`. */
  private readonly remembered = new Map<string, SentReactant>();
  private readonly reader: BatchReader;
  private readonly subscriptions: ReactantSubscriptions;
  private syncTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly session: Session,
    private readonly connection: Connection,
  ) {
    this.reader = new BatchReader(session);
    this.subscriptions = new ReactantSubscriptions(connection);
  }

  /** Watchers get what is read too, if it is newer. */
  async read(given: ReactantRef): Promise<Reactant> {
    const ref = bareRef(given);
    const reactant = await this.reader.read(ref);
    this.tracked.get(refId(ref))?.receiveAnswer(reactant);
    return reactant;
  }

  watch(ref: ReactantRef, watcher: Watcher<Reactant>, initial?: Reactant): Stop {
    // An address that cannot be used must throw to the caller, and not later from a timer.
    void this.session.endpoint;
    const tracked = this.track(ref);
    const last = this.remembered.get(refId(tracked.ref));
    tracked.initial ??= initial && last && last.version >= initial.version ? last : initial;
    tracked.watchers.add(watcher);
    this.syncSoon();
    const { current } = tracked;
    if (current) watcher.listener(current);
    return () => {
      if (tracked.watchers.delete(watcher)) this.syncSoon();
    };
  }

  write(ref: ReactantRef, change: Change, insteadOf?: ReactantRef | null): Promise<Reactant> {
    const tracked = this.track(ref);
    const former = insteadOf ? this.track(insteadOf) : undefined;
    const formerWrites = former?.lastWrite;
    const written = tracked.write(change, {
      prepare: async () => {
        await formerWrites;
        // With no token to be had it is sent all the same, since the server may know the viewer by a cookie.
        await this.session.prepareToReact().catch((error: unknown) => {
          if (!hasCode(error, "RATE_LIMITED")) throw error;
        });
      },
      read: () => this.read(ref),
      send: (rate) => this.send(tracked, change.type, rate, former?.ref),
    });
    former?.removeAlongWith(change.type, written, () => this.reader.read(former.ref));
    return written;
  }

  close(): void {
    for (const tracked of this.tracked.values()) tracked.watchers.clear();
    this.sync();
  }

  private async send(
    { ref: reactant, confirmed }: TrackedReactant,
    type: string,
    rate: number | null | undefined,
    insteadOf: ReactantRef | undefined,
  ): Promise<SentReactant> {
    try {
      const { result } = await (rate === null
        ? this.session.request(UNREACT, { reactant, type })
        : this.session.request(REACT, { reactant, type, rate, insteadOf }));
      return result.reactant;
    } catch (error) {
      const { code, message } = error as PlauditClientError;
      // Guests have been turned off since this one was made, and the remedy is to sign in.
      if (code === "FORBIDDEN" && message.includes("auth.guests")) {
        throw new PlauditClientError("UNAUTHENTICATED", message, { cause: error });
      }
      if (!hasCode(error, "OFFLINE", "UNAVAILABLE", "INTERNAL_SERVER_ERROR")) throw error;
      // Only the answer may have been lost, with the change stored.
      const details = { unconfirmed: true, rate, version: confirmed?.version };
      throw new PlauditClientError(code, message, { cause: error, details });
    }
  }

  private track(given: ReactantRef): TrackedReactant {
    const ref = bareRef(given);
    const tracked: TrackedReactant =
      this.tracked.get(refId(ref)) ??
      new TrackedReactant(ref, {
        onUnused: () => this.syncSoon(),
        onSpending: () => this.connection.refresh(),
        onUnknownOrder: () => this.subscriptions.renew(tracked),
      });
    this.tracked.set(refId(ref), tracked);
    return tracked;
  }

  /** Waits a turn, so that a page's watches go out together and an element that only moved keeps its own. */
  private syncSoon(): void {
    this.syncTimer ??= setTimeout(() => this.sync());
  }

  private sync(): void {
    clearTimeout(this.syncTimer);
    this.syncTimer = undefined;
    for (const [id, tracked] of this.tracked) {
      if (!tracked.unused) continue;
      tracked.release();
      this.tracked.delete(id);
      if (tracked.initial && tracked.confirmed) this.remembered.set(id, tracked.confirmed);
    }
    for (const id of [...this.remembered.keys()].slice(0, -MAX_REMEMBERED)) this.remembered.delete(id);
    this.subscriptions.update([...this.tracked.values()].filter(({ watchers }) => watchers.size > 0));
  }
}
