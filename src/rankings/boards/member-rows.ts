/** Reads a row for each of a board's reactants, with its facts and its sums over all time. */
import type { Queryable } from "../../database/database.js";
import { readPacked, ROWS_PER_PAGE, type PackedPage } from "../../database/packed-reads.js";
import { allOf, EMPTY, identifier, join, Sql, sql, type SqlValue } from "../../database/sql.js";
import { amountInSql, counterColumnsOf, isSum, totalInSql, type Measure, type Totalled } from "./measures.js";
import { inScope, totalsInScope, type BoardScope } from "./scope.js";

/** The columns of the reactants' table that hold a fact. */
const STORED_FACTS = {
  tags: "ranking_tags",
  owner: "owning_reacter_id",
  closes: "reactions_close_at",
  reveals: "reactions_reveal_at",
};
const INTEGER_FACTS = ["owner", "closes", "reveals"];

/** A smaller board is read as quickly with plain rows, and in fewer statements. */
const LARGE_BOARD = 4000;

export const isLarge = ({ members }: BoardScope): boolean => members.expected >= LARGE_BOARD;

/** `values` has one for each measure. */
type MemberRow = readonly [id: number, createdAt: number, ...values: SqlValue[]];
type MemberPage = PackedPage<MemberRow>;

function valueInSql({ store }: BoardScope, measure: Measure, totalled: Totalled): Sql {
  if (measure.id === "group") return sql`t.group_key`;
  if (!isSum(measure))
    return identifier(`r.${"addedColumn" in measure ? measure.addedColumn : STORED_FACTS[measure.id]}`);
  const total = totalInSql(measure, totalled);
  if (total) return total;
  const [count, rates] = counterColumnsOf(measure);
  const amount = amountInSql(
    measure,
    identifier(`x.${count}`),
    identifier(`x.${rates}`),
    store.database.dialect,
  );
  return sql`(SELECT SUM(${amount})
    FROM ${store.layout.tables.reaction_counters} x WHERE x.reactant_id = t.reactant_id)`;
}

/** A whole type comes in order of age, so that a block's reactants are of one time, and most blocks can be skipped. */
function rowsAfter(scope: BoardScope, page: MemberPage | undefined): Sql {
  const { layout, database } = scope.store;
  // If a packed page is out of order, some of its rows come again, which does no harm.
  const [last, key] = [page?.rows.at(-1), page?.keys.at(-1)];
  if (scope.group !== null)
    return sql`WHERE ${allOf(inScope(scope), last && sql`t.reactant_id > ${last[0]}`)} ORDER BY t.reactant_id`;
  const isAfter =
    last &&
    database.dialect.pairIs(sql`t.created_at`, sql`t.reactant_key`, ">", [
      last[1],
      layout.reactantKey.value(key!),
    ]);
  return sql`WHERE ${allOf(inScope(scope), isAfter)} ORDER BY t.created_at, t.reactant_key`;
}

/** Gives a function that reads the page after another. */
export function memberPages(
  scope: BoardScope,
  snapshot: Queryable,
  measures: readonly Measure[],
  totalled: Totalled,
): (after: MemberPage | undefined) => Promise<MemberPage> {
  const { layout, database } = scope.store;
  const aliases = measures.map((_measure, at) => `v${at}`);
  const columns = [
    sql`t.reactant_id AS id, t.created_at AS made, ${layout.reactantKey.select(sql`t.reactant_key`)} AS name`,
    ...measures.map(
      (measure, at) => sql`${valueInSql(scope, measure, totalled)} AS ${new Sql(aliases[at]!)}`,
    ),
  ];
  const reactants = measures.some((measure) => !isSum(measure) && measure.id !== "group")
    ? sql`LEFT JOIN ${layout.tables.reactants} r ON r.id = t.reactant_id`
    : EMPTY;
  const select = (after: MemberPage | undefined): Sql =>
    sql`SELECT ${join(columns, ", ")} FROM ${totalsInScope(scope)} ${reactants} ${rowsAfter(scope, after)}`;

  const names = ["id", "made", ...aliases];
  const isInteger = (measure: Measure): boolean =>
    isSum(measure) ? totalInSql(measure, totalled) !== undefined : INTEGER_FACTS.includes(measure.id);
  if (isLarge(scope) && measures.every(isInteger)) {
    const nullable = aliases.filter((_alias, at) => !isSum(measures[at]!));
    const packed = { integers: names, nullable, key: "name" };
    return (after) => readPacked<MemberRow>(snapshot, database.dialect, packed, select(after));
  }
  return async (after) => {
    const rows = await snapshot.query<Record<string, SqlValue>>(sql`${select(after)} LIMIT ${ROWS_PER_PAGE}`);
    return {
      rows: rows.map((row) => names.map((name) => row[name]) as unknown as MemberRow),
      keys: rows.map(({ name }) => name as string),
    };
  };
}
