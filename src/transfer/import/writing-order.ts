/**
 * Settles which staged reaction wins, and the order in which the winners are written.
 *
 * They go by reactant, so that each aggregate is written about once. But two of the indexes go by reacter, and are then
 * written in no order, which is several times slower once they outgrow the database's buffers. So a large import goes
 * through the reactants several times, each time with the reactions of one band of reacters.
 */

/** The buffer space to allow for one reaction: its entries in those two indexes, and a margin for the other pages. */
const BUFFER_BYTES_PER_REACTION = 250;

/** The newest wins, and of two with one date the later row. A row with no date is dated now, so it is the newest. */
const WINNERS = `SELECT reactant, position, reacter, type, rate, influence, created_at, extra FROM (
    SELECT *, row_number() OVER (
      PARTITION BY reactant, reacter, slot ORDER BY created_at DESC NULLS FIRST, position DESC) AS age
    FROM reactions)
  WHERE age = 1`;

export function bandsFor(reactions: number, bufferBytes: number): number {
  return Math.max(1, Math.ceil((reactions * BUFFER_BYTES_PER_REACTION) / bufferBytes));
}

/** Makes the table `settled` of the `staged` reactions. `reservesIds`: their ids keep the input's order in any case. */
export function settling(staged: number, bands: number, reservesIds: boolean): string {
  if (bands === 1) return `CREATE TABLE settled AS ${WINNERS} ORDER BY reactant, position`;
  // A list orders a reactant's reactions of one instant by id, so those must be written together.
  const isTied = reservesIds ? "0" : "count(*) OVER (PARTITION BY reactant, created_at) > 1";
  // Reacters get their ids in this order, so a band is one stretch of each index.
  const byId = "reacters.id NULLS LAST, first";
  return `
    CREATE TABLE bands (reacter TEXT PRIMARY KEY, band INTEGER) WITHOUT ROWID;
    INSERT INTO bands SELECT reacter, (sum(given) OVER (ORDER BY ${byId}, reacter) - 1) * ${bands} / ${staged}
      FROM (SELECT reacter, count(*) AS given, min(position) AS first FROM reactions GROUP BY reacter)
      LEFT JOIN reacters ON reacters.ref = reacter;
    CREATE TABLE settled AS SELECT winners.* FROM (${WINNERS}) winners CROSS JOIN bands USING (reacter)
      ORDER BY iif(${isTied}, 0, band), reactant, position`;
}
