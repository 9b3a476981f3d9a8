/** Rewrites Plaudit's statements for PostgreSQL: its quotes around names, and the values written in. */
import { badInput } from "../../../domain/errors.js";
import type { SqlValue } from "../../sql.js";

/** A text or a name in quotes, a name in backticks, a placeholder of either kind, or an alias with a capital in it. */
const TOKEN = /'[^']*'|"[^"]*"|`((?:[^`]|``)*)`|\?|\$(\d+)|\bAS ([a-z]+[A-Z]\w*)/g;

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** `a.b` is table b of schema a. */
export function quotePostgresName(name: string): string {
  return quoted(name).replace(".", '"."');
}

export function setSearchPath(schema: string): string {
  return `SET LOCAL search_path = ${quoted(schema)}`;
}

/** It is read the same whatever `standard_conforming_strings` says. */
export function textLiteral(text: string): string {
  if (!/['\\\0]/.test(text)) return `'${text}'`;
  if (text.includes("\0")) throw badInput("PostgreSQL cannot store the character U+0000. Remove it.");
  const doubled = text.replaceAll("'", "''");
  return text.includes("\\") ? `E'${doubled.replaceAll("\\", "\\\\")}'` : `'${doubled}'`;
}

/** A value for a column. In quotes it takes the column's type, so 1 is also a boolean's true. */
export function storedLiteral(value: SqlValue): string {
  if (typeof value === "string") return textLiteral(value);
  return value === null ? "NULL" : `'${value}'`;
}

/** A value to compare or calculate with. Without its brackets, a negative one after a minus would start a comment. */
export function operandLiteral(value: SqlValue): string {
  if (typeof value === "string" || value === null) return storedLiteral(value);
  return value < 0 ? `(${value})` : String(value);
}

/** For text that Plaudit or TypeORM's query builder wrote, and never for an application's. */
export function rewrite(
  text: string,
  values: readonly SqlValue[],
  literal: (value: SqlValue) => string,
): string {
  let next = 0;
  return text.replace(TOKEN, (token, name?: string, number?: string, alias?: string) => {
    if (name !== undefined) return quoted(name.replaceAll("``", "`"));
    // PostgreSQL would give the column back in lower case.
    if (alias !== undefined) return `AS ${quoted(alias)}`;
    if (token !== "?" && number === undefined) return token;
    return literal(values[number === undefined ? next++ : Number(number) - 1] ?? null);
  });
}
