/**
 * The order in which an import's reactions are written.
 *
 * They go by reactant, so that each aggregate is written about once. But two of the indexes go by reacter, and are then
 * written in no order, which is several times slower once they outgrow the database's buffers. So a large import goes
 * through the reactants several times, each time with the reactions of one band of reacters.
 */
import type { Scratch } from "../../database/drivers/scratch.js";

/** The buffer space to allow for one reaction: its entries in those two indexes, and a margin for the other pages. */
const BUFFER_BYTES_PER_REACTION = 250;

const CREATE_SORTED = `CREATE TABLE sorted AS
  SELECT reactant, position, reacter, type, rate, influence, created_at, extra FROM reactions`;

/** A list orders a reactant's reactions of one instant by id, so those all go into the first band. */
const IS_TIED = `(reactant, ifnull(created_at, 'now')) IN (
  SELECT reactant, ifnull(created_at, 'now') FROM reactions GROUP BY 1, 2 HAVING count(*) > 1)`;

/**
 * Copies the `count` staged reactions into the table `sorted`. With `reservesIds` each gets the id of its position in the
 * input, whenever it is written.
 */
export function sortForWriting(
  scratch: Scratch,
  count: number,
  bufferBytes: number,
  reservesIds: boolean,
): void {
  const bands = Math.ceil((count * BUFFER_BYTES_PER_REACTION) / bufferBytes);
  if (bands <= 1) return void scratch.exec(`${CREATE_SORTED} ORDER BY reactant, position`);
  // Reacters get their ids in this order, so a band is one stretch of each index.
  const byId = "reacters.id NULLS LAST, first";
  scratch.exec(`
    CREATE TABLE bands (reacter TEXT PRIMARY KEY, band INTEGER) WITHOUT ROWID;
    INSERT INTO bands SELECT reacter, (sum(given) OVER (ORDER BY ${byId}, reacter) - 1) * ${bands} / ${count}
      FROM (SELECT reacter, count(*) AS given, min(position) AS first FROM reactions GROUP BY reacter)
      LEFT JOIN reacters ON reacters.ref = reacter;
    ${CREATE_SORTED} CROSS JOIN bands USING (reacter)
      ORDER BY iif(${reservesIds ? "false" : IS_TIED}, 0, band), reactant, position`);
}
