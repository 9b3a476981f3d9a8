/** Tallies the reactions made within a period. It reads the window by index, and never the history before it. */
import type { Catalog, ReactionType } from "../domain/reaction-types.js";
import { PERIOD_MS, type Period } from "../domain/time.js";
import { allOf, isIn, join, sql, type Sql } from "../database/sql.js";
import { inScope, positionColumns, type Scope, type TallyColumns } from "./rank-index.js";
import type { Position } from "./runs.js";

export interface Window {
  /** The reactants that have reactions in it. `score` is there to be filled in: they may be many to copy. */
  readonly rows: (Position & { score: number })[];
  /** When its oldest reaction leaves it. */
  readonly expiresAt: number;
}

/** The types that the order counts, and how to add their reactions up. */
function aggregate({ query }: Scope, catalog: Catalog, only: ReactionType | undefined) {
  if (only) return { types: [only], a: sql`COUNT(*)`, b: sql`SUM(x.rate_hundredths)` };
  const sumOf = (types: readonly ReactionType[], value: (type: ReactionType) => Sql): Sql => {
    const cases = types.map((type) => sql`WHEN ${type.id} THEN ${value(type)}`);
    return cases.length === 0 ? sql`0` : sql`SUM(CASE x.type_id ${join(cases, " ")} ELSE 0 END)`;
  };
  if (query.order.measure === "sums") {
    const weight = sumOf(catalog.all, ({ mass }) => sql`${mass} * x.rate_hundredths`);
    return { types: catalog.all, a: sql`COUNT(*)`, b: weight };
  }
  const up = catalog.all.filter((type) => type.countsAsVote && type.mass > 0);
  const down = catalog.all.filter((type) => type.countsAsVote && type.mass < 0);
  return { types: [...up, ...down], a: sumOf(up, () => sql`1`), b: sumOf(down, () => sql`1`) };
}

/** With `reactantIds`, it reads those reactants' reactions instead of the whole store's window. */
export async function readWindow(
  scope: Scope,
  catalog: Catalog,
  {
    period,
    only,
    reactantIds,
  }: { period: Period; only: ReactionType | undefined; reactantIds?: readonly number[] },
): Promise<Window> {
  const { layout, database, clock } = scope.store;
  const { types, a, b } = aggregate(scope, catalog, only);
  const index = database.dialect.useIndex(
    layout.keyName("reactions", reactantIds ? "by_reactant" : "by_time"),
  );
  const within = allOf(
    isIn(
      sql`x.type_id`,
      types.map(({ id }) => id),
    ),
    sql`x.created_at > ${clock.now() - PERIOD_MS[period]}`,
    reactantIds && isIn(sql`x.reactant_id`, reactantIds),
  );
  const tally: TallyColumns = { a: sql`w.a`, b: sql`w.b` };
  const rows = await scope.snapshot.query<Position & { score: number }>(sql`
    SELECT ${positionColumns(scope, tally)}, w.oldest AS score
    FROM (SELECT x.reactant_id, ${a} AS a, ${b} AS b, MIN(x.created_at) AS oldest
      FROM ${layout.tables.reactions} x ${index} WHERE ${within} GROUP BY x.reactant_id) w
    ${database.dialect.orderedJoin} ${layout.tables.reaction_totals} t ${database.dialect.usePrimaryKey}
      ON t.reactant_id = w.reactant_id
    WHERE ${inScope(scope)}`);
  // Until it is filled in, `score` holds the time of the row's oldest reaction.
  const oldest = rows.reduce((time, { score }) => Math.min(time, score), Infinity);
  return { rows, expiresAt: oldest + PERIOD_MS[period] };
}
