import type { Queryable } from "../database/database.js";
import { sql, type Sql } from "../database/sql.js";

const PAGE_SIZE = 2000;

/**
 * Reads a table in order of its id, a page at a time. `select` ends in a WHERE clause and gives the id as `page_id`.
 * `start` is lower than every id.
 */
export async function* pagesOf<Row>(
  from: Queryable,
  id: Sql,
  select: Sql,
  start: number | string = 0,
): AsyncGenerator<Row[]> {
  for (let after: number | string | undefined = start; after !== undefined;) {
    const rows: (Row & { page_id: number })[] = await from.query(
      sql`${select} AND ${id} > ${after} ORDER BY ${id} LIMIT ${PAGE_SIZE}`,
    );
    if (rows.length > 0) yield rows;
    after = rows[PAGE_SIZE - 1]?.page_id;
  }
}
