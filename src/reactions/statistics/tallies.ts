/** Reactions counted by which way they vote. */
import { isIn, sql } from "../../database/sql.js";
import { voteOf } from "../../domain/reaction-types.js";
import type { Reads } from "../read/reads.js";

export interface Tally {
  count: number;
  up: number;
  down: number;
}

export const emptyTally = (): Tally => ({ count: 0, up: 0, down: 0 });

/** For each reacter, all that they have given, counted or not. */
export function readReacterTallies({ store, source }: Reads, ids: readonly number[]): Promise<Tally[]> {
  return source.scan(async (snapshot) => {
    const catalog = await store.catalog(snapshot);
    const rows = await snapshot.query<{ reacter_id: number; type_id: number; reactions: number }>(sql`
      SELECT x.reacter_id, x.type_id, COUNT(*) AS reactions
      FROM ${store.layout.tables.reactions} x ${store.useIndex("reactions", "once")}
      WHERE ${isIn(sql`x.reacter_id`, ids)} GROUP BY x.reacter_id, x.type_id`);
    const tallies = new Map(ids.map((id) => [id, emptyTally()]));
    for (const { reacter_id, type_id, reactions } of rows) {
      const [tally, type] = [tallies.get(reacter_id)!, catalog.withId(type_id)];
      const vote = type && voteOf(type);
      tally.count += reactions;
      if (vote) tally[vote] += reactions;
    }
    return ids.map((id) => tallies.get(id)!);
  });
}
