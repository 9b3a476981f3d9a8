/**
 * Reads many narrow rows a page at a time, each page joined into one value by the database. A driver takes several
 * times as long to hand over the rows one by one.
 */
import type { Dialect, Queryable } from "./database.js";
import { EMPTY, join, Sql, sql } from "./sql.js";

/** With the longest keys, a page still fits the `group_concat_max_len` that MySQL's driver sets. */
export const ROWS_PER_PAGE = 8000;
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
  const rowList = dialect.commaList(sql`CONCAT('[', ${join(values, ", ',', ")}, ']')`);
  const keyList = key
    ? sql`, ${dialect.commaList(sql`CONCAT(${new Sql(key)}, ${END_OF_KEY})`)} AS key_list`
    : EMPTY;
  const [packed] = await from.query<{ size: number; row_list: string; key_list?: string }>(
    sql`SELECT COUNT(*) AS size, ${rowList} AS row_list ${keyList} FROM (${select} LIMIT ${ROWS_PER_PAGE}) page`,
  );
  const { size, row_list, key_list = "" } = packed!;
  if (size === 0) return { rows: [], keys: [] };
  const rows = row_list.endsWith("]") ? (JSON.parse(`[${row_list}]`) as Row[]) : [];
  const keys = `${key_list},`.split(`${END_OF_KEY},`).slice(0, -1);
  // MySQL cuts a list that is too long, and only warns.
  if (rows.length !== size || (key && keys.length !== size))
    throw new Error(`The database cut short a list of ${size} rows. Raise its max_allowed_packet.`);
  return { rows, keys };
}
