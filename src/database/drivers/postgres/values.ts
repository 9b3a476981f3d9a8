/** How the texts that PostgreSQL sends become values. */
import pg from "pg";

type Parsers = Partial<Record<number, (text: string) => unknown>>;

const { BOOL, INT8, NUMERIC, TIMESTAMP } = pg.types.builtins;

/** These come before pg's own, which are shared with the whole process. */
function typesWith(parsers: Parsers): pg.CustomTypesConfig {
  return { getTypeParser: (id: number) => parsers[id] ?? (pg.types.getTypeParser(id) as unknown) };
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
