/** Adds reactions up by reactant, in the database. It reads a window by index, and never the history before it. */
import type { Dialect } from "../../database/database.js";
import { allOf, isIn, join, Sql, sql } from "../../database/sql.js";
import { IS_COUNTED } from "../../storage/entities/reaction.js";
import { amountInSql, type Sum } from "./measures.js";
import { inScope, totalsInScope, type BoardScope } from "./scope.js";

/** The reactions that were made between these two times, and at neither. */
export interface Window {
  readonly after: number;
  readonly before: number;
}

/** The sums are `v0`, `v1` and so on. */
export type SumsRow = { id: number; reactions: number } & Record<string, number>;

/** After this many half-lives, a reaction adds less than can be told from rounding. */
const FADED_HALF_LIVES = 60;
/** If the clock was put back, a reaction may be dated far in the future. This keeps its weight from overflowing. */
const MAX_DOUBLINGS = 900;
const ROUNDING_SHARE = 1e-11;
/** Up to this many reactants, their own reactions are quicker to find than the whole store's. */
const FEW_REACTANTS = 2000;

/** What is left at `reference` of a reaction that was made at `createdAt`. */
export function decayOf({ halfLifeMs }: Sum, createdAt: number, reference: number): number {
  return halfLifeMs === undefined ? 1 : 2 ** Math.min((createdAt - reference) / halfLifeMs, MAX_DOUBLINGS);
}

/** Adds to a sum. A result that is only rounding error becomes 0, or a reactant with no reactions left would seem to have some. */
export function addDecayed(sum: number, change: number): number {
  return Math.abs(sum + change) < ROUNDING_SHARE * Math.abs(change) ? 0 : sum + change;
}

function sumOf(sum: Sum, reference: number, dialect: Dialect): Sql {
  const { halfLifeMs } = sum;
  const parts = [amountInSql(sum, sql`1`, sql`x.rate_hundredths`, dialect)];
  if (sum.weighted) parts.push(sql`x.applied_influence`);
  if (halfLifeMs !== undefined) {
    const doublings = sql`(x.created_at - ${reference}) / ${dialect.double(halfLifeMs)}`;
    parts.push(sql`CASE WHEN ${doublings} > ${MAX_DOUBLINGS} THEN ${dialect.double(2 ** MAX_DOUBLINGS)}
      WHEN ${doublings} < ${-FADED_HALF_LIVES} THEN 0e0 ELSE POWER(2, ${doublings}) END`);
  }
  return sql`SUM(${join(parts, " * ")})`;
}

/** The reaction types that add to any of the sums. */
export function typeIdsOf(sums: readonly Sum[]): number[] {
  return [...new Set(sums.flatMap(({ factors }) => [...factors.keys()]))];
}

/** True of a reaction `x` that the sums may add. They must all be of the same reacters. */
export function isAdded([{ reacterIds } = {}]: readonly Partial<Sum>[]): Sql {
  return allOf(IS_COUNTED, reacterIds && isIn(sql`x.reacter_id`, [...reacterIds]));
}

/** The reactions as `x`, through the index that finds those of a stretch of time for these sums. */
export function reactionsInTime({ store }: BoardScope, sums: readonly Sum[]): Sql {
  const index = sums[0]?.reacterIds ? "by_reacter" : "by_time";
  return sql`${store.layout.tables.reactions} x ${store.useIndex("reactions", index)}`;
}

/** One row for each of the board's reactants that has any such reaction, or for each of `reactantIds`. */
export function selectSums(
  scope: BoardScope,
  sums: readonly Sum[],
  window: Window,
  reference: number,
  reactantIds?: readonly number[],
): Sql {
  const { store, group, members } = scope;
  const { tables } = store.layout;
  const { orderedJoin, usePrimaryKey } = store.database.dialect;
  const columns = sums.map(
    (sum, at) => sql`${sumOf(sum, reference, store.layout.dialect)} AS ${new Sql(`v${at}`)}`,
  );
  const values = join([sql`COUNT(*) AS reactions`, ...columns], ", ");
  const longestHalfLife = Math.max(...sums.map(({ halfLifeMs = Infinity }) => halfLifeMs));
  const after = Math.max(window.after, Math.floor(reference - FADED_HALF_LIVES * longestHalfLife));
  const counted = allOf(
    isAdded(sums),
    isIn(sql`x.type_id`, typeIdsOf(sums)),
    after > -Infinity && sql`x.created_at > ${after}`,
    window.before < Infinity && sql`x.created_at < ${window.before}`,
  );
  const byReactant = sql`${tables.reactions} x ${store.useIndex("reactions", "by_reactant")}`;
  if (reactantIds) {
    return sql`SELECT x.reactant_id AS id, ${values} FROM ${byReactant}
      WHERE ${isIn(sql`x.reactant_id`, reactantIds)} AND ${counted} GROUP BY x.reactant_id`;
  }
  if (!sums[0]?.reacterIds && (group !== null || members.ranked <= FEW_REACTANTS)) {
    return sql`SELECT t.reactant_id AS id, ${values} FROM ${totalsInScope(scope)} ${orderedJoin} ${byReactant}
      ON x.reactant_id = t.reactant_id WHERE ${inScope(scope)} AND ${counted} GROUP BY t.reactant_id`;
  }
  return sql`SELECT sums.* FROM (SELECT x.reactant_id AS id, ${values}
      FROM ${reactionsInTime(scope, sums)} WHERE ${counted} GROUP BY x.reactant_id) sums
    ${orderedJoin} ${tables.reaction_totals} t ${usePrimaryKey} ON t.reactant_id = sums.id WHERE ${inScope(scope)}`;
}
