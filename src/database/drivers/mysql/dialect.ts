import type { Dialect } from "../../database.js";
import { identifier, quoteName, Sql, sql } from "../../sql.js";
import { ApplicationSql } from "../networked/borrowed.js";

export const mysqlDialect: Dialect = {
  maxNameLength: 64,
  storesNul: true,
  quote: quoteName,
  forUpdate: sql`FOR UPDATE`,
  useIndex: (name) => sql`FORCE INDEX (${identifier(name)})`,
  usePrimaryKey: sql`FORCE INDEX (PRIMARY)`,
  orderedJoin: sql`STRAIGHT_JOIN`,
  asBytes: (value) => sql`CAST(${value} AS BINARY)`,
  asText: (value) => sql`CAST(${value} AS CHAR)`,
  double: (value) => new Sql(value.toExponential()),
  commaList: (text) => sql`GROUP_CONCAT(${text})`,
  queryOne: (from, { text, values }) => from.query(new ApplicationSql(text, values)),
  keyedHash: (key, integer) =>
    sql`CAST(CONV(LEFT(SHA2(CONCAT(${key}, ${integer}), 256), 13), 16, 10) AS SIGNED)`,
  pairIn: (first, second, pairs) =>
    new Sql(`(${first.text}, ${second.text}) IN (${pairs.map(() => "(?,?)").join()})`, pairs.flat()),
  pairIs: (first, second, operator, [a, b]) =>
    sql`(${first} ${new Sql(operator.charAt(0))} ${a} OR (${first} = ${a} AND ${second} ${new Sql(operator)} ${b}))`,
};
