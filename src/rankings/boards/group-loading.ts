/** Loads the boards of many groups in round trips that grow with their reactants, and not with their number. */
import { batchedScans } from "../../database/batched-reads.js";
import type { Source } from "../../database/database.js";
import { isIn, sql } from "../../database/sql.js";
import type { Needs } from "./board-columns.js";
import type { Board } from "./board.js";
import { totalsInScope } from "./scope.js";

/** The rows of one batch are all in memory at once. */
const REACTANTS_PER_BATCH = 8000;

/** The boards must be of one type, and if there are several, each of a group. */
export async function loadBoards(source: Source, boards: readonly Board[], needs: Needs): Promise<void> {
  const first = boards[0]!;
  if (boards.length === 1) return first.load(needs);
  const groups = boards.map(({ group }) => group);
  const rows = await source.scan((snapshot) =>
    snapshot.query<{ name: string; size: number }>(sql`SELECT t.group_key AS name, COUNT(*) AS size
      FROM ${totalsInScope(first)} WHERE t.ranked_type = ${first.type} AND ${isIn(sql`t.group_key`, groups)}
      GROUP BY t.group_key`),
  );
  const sizes = new Map(rows.map(({ name, size }) => [name, size]));
  const batches: Board[][] = [];
  let filled = Infinity;
  for (const board of boards) {
    const size = sizes.get(board.group!) ?? 0;
    if (filled + size > REACTANTS_PER_BATCH) {
      batches.push([]);
      filled = 0;
    }
    batches.at(-1)!.push(board);
    filled += size;
  }
  const scanner = batchedScans(source);
  for (const batch of batches) await Promise.all(batch.map((board) => board.load(needs, scanner)));
}
