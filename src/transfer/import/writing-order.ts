/**
 * Settles which staged reaction wins, and the order in which the winners are written.
 *
 * They go by reactant, so that each aggregate is written about once. But two of the indexes go by reacter, and are then
 * written in no order, which is several times slower once they outgrow the database's buffers. So a large import goes
 * through the reactants several times, each time with the reactions of one band of reacters.
 */

/** The buffer space to allow for one reaction: its entries in those two indexes, and a margin for the other pages. */
const BUFFER_BYTES_PER_REACTION = 250;

/**
 * The newest wins, and of two with one date the later row. A row with no date is dated now, so it is the newest.
 * Only the rows that have a rival are numbered, because window functions are slow.
 */
export const DELETE_REPLACED = `DELETE FROM reactions WHERE rowid IN (
  SELECT id FROM (
    SELECT rowid AS id, row_number() OVER (
      PARTITION BY reactant, reacter, slot ORDER BY created_at DESC NULLS FIRST, position DESC) AS age
    FROM reactions
    WHERE (reactant, reacter, slot) IN (
      SELECT reactant, reacter, slot FROM reactions GROUP BY 1, 2, 3 HAVING count(*) > 1))
  WHERE age > 1)`;

const SETTLED = `CREATE TABLE settled AS
  SELECT reactant, position, reacter, type, rate, influence, created_at, extra FROM reactions`;

/** A list orders a reactant's reactions of one instant by id, so those must be written together. */
const IS_TIED = `(reactant, ifnull(created_at, 'now')) IN (
  SELECT reactant, ifnull(created_at, 'now') FROM reactions GROUP BY 1, 2 HAVING count(*) > 1)`;

export function bandsFor(reactions: number, bufferBytes: number): number {
  return Math.max(1, Math.ceil((reactions * BUFFER_BYTES_PER_REACTION) / bufferBytes));
}

/** Makes the table `settled` of the `count` reactions. `reservesIds`: their ids keep the input's order in any case. */
export function settling(count: number, bands: number, reservesIds: boolean): string {
  if (bands === 1) return `${SETTLED} ORDER BY reactant, position`;
  // Reacters get their ids in this order, so a band is one stretch of each index.
  const byId = "reacters.id NULLS LAST, first";
  return `
    CREATE TABLE bands (reacter TEXT PRIMARY KEY, band INTEGER) WITHOUT ROWID;
    INSERT INTO bands SELECT reacter, (sum(given) OVER (ORDER BY ${byId}, reacter) - 1) * ${bands} / ${count}
      FROM (SELECT reacter, count(*) AS given, min(position) AS first FROM reactions GROUP BY reacter)
      LEFT JOIN reacters ON reacters.ref = reacter;
    ${SETTLED} CROSS JOIN bands USING (reacter)
      ORDER BY iif(${reservesIds ? "false" : IS_TIED}, 0, band), reactant, position`;
}
