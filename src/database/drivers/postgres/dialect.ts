import type { Dialect } from "../../database.js";
import { EMPTY, Sql, sql } from "../../sql.js";
import { ApplicationSql } from "../networked/borrowed.js";
import { quotePostgresName } from "./statements.js";

/** PostgreSQL takes no hints, and chooses indexes and the order of joins by itself. */
export const postgresDialect: Dialect = {
  // PostgreSQL silently truncates a longer name.
  maxNameLength: 63,
  storesNul: false,
  quote: quotePostgresName,
  forUpdate: sql`FOR UPDATE`,
  useIndex: () => EMPTY,
  usePrimaryKey: EMPTY,
  orderedJoin: sql`JOIN`,
  asBytes: (value) => value,
  asText: (value) => sql`CAST(${value} AS TEXT)`,
  double: (value) => sql`CAST(${value} AS DOUBLE PRECISION)`,
  commaList: (text) => sql`STRING_AGG(${text}, ',')`,
  queryOne: (from, { text, values }) => from.query(new ApplicationSql(text, values)),
  keyedHash: (key, integer) =>
    sql`('x' || LEFT(ENCODE(SHA256(CONVERT_TO(CONCAT(${key}, ${integer}), 'UTF8')), 'hex'), 13))::BIT(52)::BIGINT`,
  pairIn: (first, second, pairs) =>
    new Sql(`(${first.text}, ${second.text}) IN (VALUES ${pairs.map(() => "(?,?)").join()})`, pairs.flat()),
  pairIs: (first, second, operator, [a, b]) => sql`(${first}, ${second}) ${new Sql(operator)} (${a}, ${b})`,
};
