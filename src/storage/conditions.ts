import type { ObjectLiteral, SelectQueryBuilder } from "typeorm";
import type { Sql } from "../database/sql.js";

/** Adds a condition to a query builder, which names its values where a fragment lists them. */
export function andWhere<Row extends ObjectLiteral>(
  builder: SelectQueryBuilder<Row>,
  { text, values }: Sql,
): SelectQueryBuilder<Row> {
  const first = Object.keys(builder.getParameters()).length;
  let next = first;
  const named = text.replaceAll("?", () => `:value${next++}`);
  // TypeORM hands a bigint on as text, which every database compares exactly with an integer column.
  const parameters = values.map((value, at) => [
    `value${first + at}`,
    typeof value === "bigint" ? String(value) : value,
  ]);
  return builder.andWhere(`(${named})`, Object.fromEntries(parameters) as ObjectLiteral);
}
