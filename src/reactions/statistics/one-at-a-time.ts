import pLimit, { type LimitFunction } from "p-limit";
import type { Queryable } from "../../database/database.js";
import type { Store } from "../../storage/store.js";
import type { Reads } from "../read/reads.js";

const turns = new WeakMap<Store, LimitFunction>();

/** For a count over a whole store. The console asks for several at once, and side by side they would take every core from the votes. */
export function scanAlone<Result>(
  { store, source }: Reads,
  work: (snapshot: Queryable) => Promise<Result>,
): Promise<Result> {
  const turn = turns.get(store) ?? pLimit(1);
  turns.set(store, turn);
  return turn(() => source.scan(work));
}
