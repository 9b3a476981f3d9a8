import { BATCH_SIZE, halvesToRetry, inBatches, refId } from "./batches.js";
import type { Connection } from "./connection.js";
import type { PlauditClientError } from "./errors.js";
import { READ_REACTANTS, WATCH_REACTANTS } from "./operations.js";
import type { ReactantRef, SentReactant, Stop } from "./types.js";

/** Something that wants one reactant's pushes. */
export interface Subscriber {
  readonly ref: ReactantRef;
  receive(reactant: SentReactant): void;
  fail(error: PlauditClientError): void;
}

/** Keeps a changing set of reactants subscribed, in few subscriptions: a socket may hold only so many. */
export class ReactantSubscriptions {
  private readonly subscriptions = new Map<readonly Subscriber[], Stop>();

  constructor(private readonly connection: Connection) {}

  /**
   * Subscribes to these subscribers and no others. A full subscription whose subscribers are all still wanted stays open.
   * The others are ended, and their subscribers are put into new ones together with the newcomers.
   */
  update(subscribers: readonly Subscriber[]): void {
    const wanted = new Set(subscribers);
    const current = [...this.subscriptions.keys()].flat();
    if (current.length === wanted.size && current.every((subscriber) => wanted.has(subscriber))) return;

    for (const [batch, stop] of this.subscriptions) {
      if (batch.length === BATCH_SIZE && batch.every((subscriber) => wanted.has(subscriber))) {
        for (const subscriber of batch) wanted.delete(subscriber);
      } else {
        stop();
        this.subscriptions.delete(batch);
      }
    }
    for (const batch of inBatches([...wanted])) this.open(batch);
  }

  /** Starts this subscriber's subscription again, so that its next push is the present state. */
  renew(subscriber: Subscriber): void {
    const batch = [...this.subscriptions.keys()].find((batch) => batch.includes(subscriber));
    if (!batch) return;
    this.subscriptions.get(batch)?.();
    this.open(batch);
  }

  private open(batch: readonly Subscriber[]): void {
    const refs = batch.map(({ ref }) => ref);
    // UUID and ULID keys come back in their canonical letter case, which may not be the one that was asked for.
    // The first push has every reactant, so it shows the spelling of each.
    let byServerId: Map<string, Subscriber[]> | undefined;

    const stop = this.connection.watch({
      subscription: WATCH_REACTANTS,
      query: READ_REACTANTS,
      variables: { refs },
      onData: ({ reactants }) => {
        byServerId ??= subscribersByServerId(reactants, batch);
        for (const reactant of reactants) {
          for (const subscriber of byServerId.get(refId(reactant)) ?? []) subscriber.receive(reactant);
        }
      },
      onError: (error) => {
        this.subscriptions.delete(batch);
        const halves = halvesToRetry(batch, error);
        if (halves) for (const half of halves) this.open(half);
        else for (const subscriber of batch) subscriber.fail(error);
      },
    });
    this.subscriptions.set(batch, stop);
  }
}

function subscribersByServerId(
  reactants: readonly SentReactant[],
  batch: readonly Subscriber[],
): Map<string, Subscriber[]> {
  const answered = new Set(reactants.map(refId));
  const pairs = new Map<string, Subscriber[]>();
  for (const subscriber of batch) {
    const { type, key } = subscriber.ref;
    const spellings = [key, key.toLowerCase(), key.toUpperCase()].map((key) => refId({ type, key }));
    const id = spellings.find((spelling) => answered.has(spelling));
    if (id) pairs.set(id, [...(pairs.get(id) ?? []), subscriber]);
  }
  return pairs;
}
