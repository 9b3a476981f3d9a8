import type { Dialect } from "../../database.js";
import { EMPTY, identifier, quoteName, Sql, sql } from "../../sql.js";
import { KEYED_HASH } from "./keyed-hash.js";

export const sqliteDialect: Dialect = {
  // SQLite has no limit, but index names are shortened to this length, so changing it would break existing stores.
  maxNameLength: 64,
  storesNul: true,
  quote: quoteName,
  forUpdate: EMPTY,
  useIndex: (name) => sql`INDEXED BY ${identifier(name)}`,
  usePrimaryKey: sql`NOT INDEXED`,
  orderedJoin: sql`CROSS JOIN`,
  asBytes: (value) => value,
  asText: (value) => sql`CAST(${value} AS TEXT)`,
  double: (value) => new Sql(value.toExponential()),
  commaList: (text) => sql`GROUP_CONCAT(${text})`,
  queryOne: (from, statement) => from.query(statement),
  keyedHash: (key, integer) => sql`${new Sql(KEYED_HASH)}(${key}, ${integer})`,
  pairIn: (first, second, pairs) =>
    sql`(${first}, ${second}) IN (SELECT value ->> 0, value ->> 1 FROM json_each(${JSON.stringify(pairs)}))`,
  pairIs: (first, second, operator, [a, b]) => sql`(${first}, ${second}) ${new Sql(operator)} (${a}, ${b})`,
};
