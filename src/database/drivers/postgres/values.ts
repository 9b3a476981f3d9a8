/** How the texts that PostgreSQL sends become values, and the other way. */
import { isDate } from "node:util/types";
import type pg from "pg";
import { pgLibrary } from "../networked/libraries.js";

type Parsers = Partial<Record<number, (text: string) => unknown>>;

/** The types' numbers, which are the same in every PostgreSQL. */
const [BOOL, INT8, NUMERIC, TIMESTAMP] = [16, 20, 1700, 1114];

/** Overrides pg's parsers for one query, since changing its global ones would affect the host application. */
function typesWith(parsers: Parsers): pg.CustomTypesConfig {
  return { getTypeParser: (id: number) => parsers[id] ?? (pgLibrary().types.getTypeParser(id) as unknown) };
}

/** As from mysql2, a big integer is text only if a number cannot hold it. */
const BIG_INTEGERS: Parsers = {
  [INT8]: (text) => (Number.isSafeInteger(Number(text)) ? Number(text) : text),
};

/** For TypeORM's query runner, and so for an application's migrations. */
export const ORM_TYPES = typesWith(BIG_INTEGERS);

/** For Plaudit's own reads, whose rows must be the same on every database. */
export const PLAUDIT_TYPES = typesWith({
  ...BIG_INTEGERS,
  [BOOL]: (text) => Number(text === "t"),
  [NUMERIC]: Number,
  [TIMESTAMP]: (text) => (text.includes(".") ? text : `${text}.`).padEnd(23, "0"),
});

/** pg would write a Date in the machine's own zone, and a TIMESTAMP column ignores the offset. */
export function withDatesInUtc(values: readonly unknown[]): unknown[] {
  return values.map((value) => (isDate(value) ? value.toISOString() : value));
}
