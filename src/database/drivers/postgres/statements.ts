/** Rewrites Plaudit's statements for PostgreSQL: its quotes around names, and the values written in. */
import { LRUCache } from "lru-cache";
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

/** A string literal that means the same whatever `standard_conforming_strings` is set to. */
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

/** A statement in PostgreSQL's words, cut at its placeholders. Each `value` is the index of one, and goes before its `text`. */
interface Template {
  readonly start: string;
  readonly parts: { readonly value: number; text: string }[];
}

/** Most statements differ only in their values, and finding the tokens takes longer than writing those in. */
const templates = new LRUCache<string, Template>({
  maxSize: 500_000,
  maxEntrySize: 10_000,
  sizeCalculation: (_template, text) => text.length + 100,
});

function templateOf(text: string): Template {
  const first = { value: -1, text: "" };
  const parts: Template["parts"] = [];
  let [next, end] = [0, 0];
  const append = (piece: string): void => void ((parts.at(-1) ?? first).text += piece);
  for (const { 0: token, 1: name, 2: number, 3: alias, index } of text.matchAll(TOKEN)) {
    append(text.slice(end, index));
    end = index + token.length;
    if (name !== undefined) append(quoted(name.replaceAll("``", "`")));
    // PostgreSQL would give the column back in lower case.
    else if (alias !== undefined) append(`AS ${quoted(alias)}`);
    else if (number !== undefined) parts.push({ value: Number(number) - 1, text: "" });
    else if (token === "?") parts.push({ value: next++, text: "" });
    else append(token);
  }
  append(text.slice(end));
  return { start: first.text, parts };
}

/** For text that Plaudit or TypeORM's query builder wrote, and never for an application's. */
export function rewrite(
  text: string,
  values: readonly SqlValue[],
  literal: (value: SqlValue) => string,
): string {
  let template = templates.get(text);
  if (!template) templates.set(text, (template = templateOf(text)));
  let written = template.start;
  for (const part of template.parts) written += literal(values[part.value] ?? null) + part.text;
  return written;
}
