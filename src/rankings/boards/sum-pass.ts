/**
 * Fills a board's sums in one pass over all the store's totals or counters, in their stored order. For a board that makes
 * up much of its store, that is quicker than looking up each reactant's.
 */
import type { Queryable } from "../../database/database.js";
import { readPacked, type PackedPage } from "../../database/packed-reads.js";
import { allOf, join, Sql, sql } from "../../database/sql.js";
import type { Field } from "./layer.js";
import { amountOf, counterColumnsOf, totalInSql, type Sum, type Totalled } from "./measures.js";
import { forEachRow } from "./paging.js";
import type { BoardScope } from "./scope.js";

/** Looking up a reactant's sums costs about as much as passing over this many others'. */
const OTHERS_PER_LOOKUP = 3;

type Sums = readonly Field<Sum>[];
type Total = readonly [reactantId: number, ...sums: number[]];
type Counter = readonly [reactantId: number, typeId: number, ...amounts: number[]];

export async function suitsSumPass(scope: BoardScope, snapshot: Queryable): Promise<boolean> {
  const { store, type, group, members } = scope;
  if (group !== null) return false;
  // Unlike `<>`, these ranges let an index skip the type's own reactants.
  const tooMany = await snapshot.query(sql`SELECT 1 AS one FROM ${store.layout.tables.reaction_totals}
    WHERE ranked_type < ${type} OR ranked_type > ${type} OR ranked_type IS NULL
    LIMIT 1 OFFSET ${OTHERS_PER_LOOKUP * members.expected}`);
  return tooMany.length === 0;
}

/** Fills the empty columns for every reactant that has a slot. */
export function passOverSums(
  scope: BoardScope,
  snapshot: Queryable,
  checkRoom: () => void,
  sums: Sums,
  totalled: Totalled,
): Promise<void> {
  const totals = sums.flatMap(({ measure }) => totalInSql(measure, totalled) ?? []);
  return totals.length === sums.length
    ? copyTotals(scope, snapshot, checkRoom, sums, totals)
    : addCounters(scope, snapshot, checkRoom, sums);
}

function copyTotals(
  { store, members }: BoardScope,
  snapshot: Queryable,
  checkRoom: () => void,
  sums: Sums,
  totals: readonly Sql[],
): Promise<void> {
  const integers = ["reactant_id", ...totals.map((_total, at) => `v${at}`)];
  const columns = totals.map((total, at) => sql`${total} AS ${new Sql(`v${at}`)}`);
  function readAfter(page: PackedPage<Total> | undefined): Promise<PackedPage<Total>> {
    const select = sql`SELECT t.reactant_id, ${join(columns, ", ")} FROM ${store.layout.tables.reaction_totals} t
      WHERE ${allOf(page && sql`t.reactant_id > ${page.rows.at(-1)![0]}`)} ORDER BY t.reactant_id`;
    return readPacked(snapshot, store.database.dialect, { integers }, select);
  }
  return forEachRow(readAfter, checkRoom, ({ rows }, at) => {
    const total = rows[at]!;
    const slot = members.slotOf(total[0]);
    if (slot === undefined) return;
    for (let sum = 0; sum < sums.length; sum++) sums[sum]!.column.set(slot, total[1 + sum]!);
  });
}

/** No counter may come twice, even if a page is out of order. */
function greatestKeyIn({ rows }: PackedPage<Counter>): [reactantId: number, typeId: number] {
  const [reactantId, typeId] = rows.reduce((a, b) => ((a[0] - b[0] || a[1] - b[1]) > 0 ? a : b));
  return [reactantId, typeId];
}

function addCounters(
  { store, members }: BoardScope,
  snapshot: Queryable,
  checkRoom: () => void,
  sums: Sums,
): Promise<void> {
  const { dialect } = store.database;
  const integers = [
    "reactant_id",
    "type_id",
    ...new Set(sums.flatMap(({ measure }) => counterColumnsOf(measure))),
  ];
  const targets = sums.map(({ measure, column }) => ({
    measure,
    column,
    countAt: integers.indexOf(counterColumnsOf(measure)[0]),
  }));
  function readAfter(page: PackedPage<Counter> | undefined): Promise<PackedPage<Counter>> {
    const isAfter = page && dialect.pairIs(sql`reactant_id`, sql`type_id`, ">", greatestKeyIn(page));
    const select = sql`SELECT ${new Sql(integers.join())} FROM ${store.layout.tables.reaction_counters}
      WHERE ${allOf(isAfter)} ORDER BY reactant_id, type_id`;
    return readPacked(snapshot, dialect, { integers }, select);
  }
  return forEachRow(readAfter, checkRoom, ({ rows }, at) => {
    const counter = rows[at]!;
    const slot = members.slotOf(counter[0]);
    if (slot === undefined) return;
    for (const { measure, column, countAt } of targets) {
      const amount = amountOf(measure, counter[1], counter[countAt]!, counter[countAt + 1]!);
      if (amount !== 0) column.set(slot, column.get(slot) + amount);
    }
  });
}
