/**
 * A long look at the reactions cannot be made under the write lock, so it is made in a snapshot. What was written
 * since is then read from the log, until so little is left that the lock can be taken for the rest.
 */
import type { Queryable } from "../../database/database.js";
import { eventsTellAll } from "../../storage/event-log.js";
import type { Store } from "../../storage/store.js";

/** The most log rows that one statement reads. */
const SPAN = 3000;

/** Reads the events in `(after, through]`. */
export type ReadSpan = (from: Queryable, after: number, through: number) => Promise<void>;

/** Reads the log from `after` until it is near its end, with no lock. Gives the number that it got to. */
export async function catchUpWithLog(store: Store, after: number, read: ReadSpan): Promise<number> {
  let reached = after;
  for (;;) {
    const state = await store.state(store.database);
    if (state.sequence - reached <= SPAN || !eventsTellAll(state, after)) return reached;
    await store.database.scan((snapshot) => read(snapshot, reached, reached + SPAN));
    reached += SPAN;
  }
}
