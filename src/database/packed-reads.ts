/**
 * Reads many narrow rows a page at a time, each page joined into one value by the database. A driver takes several
 * times as long to hand over the rows one by one.
 */
import type { Dialect, Queryable } from "./database.js";
import { EMPTY, join, Sql, sql } from "./sql.js";

/** With the longest keys, a page still fits the `group_concat_max_len` that MySQL's driver sets. */
export const ROWS_PER_PAGE = 8000;
const END_OF_ROW = "]";
/** No key has a control character. */
const END_OF_KEY = "\t";

export interface PackedPage<Row> {
  /** No database promises that they are in the order of the SELECT. */
  readonly rows: readonly Row[];
  /** One for each row, if the read has a key. */
  readonly keys: readonly string[];
}

export interface PackedColumns {
  /** The names of the columns that make up a row. They must hold whole numbers, as SQLite prints a fraction rounded. */
  readonly integers: readonly string[];
  /** Those among them that may be null. */
  readonly nullable?: readonly string[];
  readonly key?: string;
}

const rowList = (dialect: Dialect, integers: readonly Sql[]): Sql =>
  dialect.commaList(sql`CONCAT('[', ${join(integers, ", ',', ")}, ']')`);

/** Throws unless the list has `size` entries that end in `end`. MySQL cuts a list that is too long, and only warns. */
function whole(list: string | null, end: string, size: number): string {
  list ??= "";
  let entries = 0;
  for (let at = list.indexOf(end); at >= 0; at = list.indexOf(end, at + 1)) entries++;
  if (entries !== size)
    throw new Error(`The database cut short a list of ${size} rows. Raise its max_allowed_packet.`);
  return list;
}

/**
 * Rows of whole numbers as text, such as `[1,20],[2,-5]`, for a caller that parses them on another thread. `source` is
 * all that follows FROM. The result has one list, or one for each group if `source` has a GROUP BY.
 */
export async function readRowLists(
  from: Queryable,
  dialect: Dialect,
  integers: readonly Sql[],
  source: Sql,
): Promise<string[]> {
  const groups = await from.query<{ size: number; row_list: string | null }>(
    sql`SELECT COUNT(*) AS size, ${rowList(dialect, integers)} AS row_list FROM ${source}`,
  );
  return groups.map(({ size, row_list }) => whole(row_list, END_OF_ROW, size));
}

/** The first `ROWS_PER_PAGE` rows of a SELECT that has no LIMIT. */
export async function readPacked<Row extends readonly unknown[]>(
  from: Queryable,
  dialect: Dialect,
  { integers, nullable = [], key }: PackedColumns,
  select: Sql,
): Promise<PackedPage<Row>> {
  const values = integers.map((name) =>
    nullable.includes(name) ? sql`COALESCE(${dialect.asText(new Sql(name))}, 'null')` : new Sql(name),
  );
  const keyList = key
    ? sql`, ${dialect.commaList(sql`CONCAT(${new Sql(key)}, ${END_OF_KEY})`)} AS key_list`
    : EMPTY;
  const [packed] = await from.query<{ size: number; row_list: string | null; key_list: string | null }>(
    sql`SELECT COUNT(*) AS size, ${rowList(dialect, values)} AS row_list ${keyList}
      FROM (${select} LIMIT ${ROWS_PER_PAGE}) page`,
  );
  const { size, row_list, key_list } = packed!;
  return {
    rows: JSON.parse(`[${whole(row_list, END_OF_ROW, size)}]`) as Row[],
    keys: key ? `${whole(key_list, END_OF_KEY, size)},`.split(`${END_OF_KEY},`).slice(0, -1) : [],
  };
}
