/** Copies Love's tables into the scratch database, where they can be joined with no load on the application's. */
import type { Scratch } from "../../database/drivers/scratch.js";
import { identifier, quoteName } from "../../database/sql.js";
import { plainClass, type LoveTables } from "./mapping.js";
import type { LoveSource } from "./source.js";
import type { Role, Survey } from "./survey.js";

/**
 * `love_claims` has a row for each row of the application that points at a reacter or a reactant.
 * Its `use` is a position in the survey's `uses`. `love_refs` is filled later, with the type and key that each claimed
 * id gets in Plaudit, or with no key if the claim was refused. Weights and rates are in hundredths.
 */
const TABLES = `
  CREATE TABLE love_types (id INTEGER PRIMARY KEY, name TEXT, mass INTEGER);
  CREATE TABLE love_reacters (id INTEGER PRIMARY KEY, class TEXT, created_at TEXT);
  CREATE TABLE love_reactants (id INTEGER PRIMARY KEY, class TEXT, created_at TEXT);
  CREATE TABLE love_reactions (id INTEGER PRIMARY KEY, reactant_id INTEGER, reacter_id INTEGER, type_id INTEGER,
    rate INTEGER, created_at TEXT);
  CREATE TABLE love_counters (reactant_id INTEGER, type_id INTEGER, count INTEGER, weight INTEGER);
  CREATE TABLE love_claims (use INTEGER, love_id INTEGER, key TEXT, group_key TEXT, is_soft_deleted INTEGER);
  CREATE TABLE love_refs (role TEXT, love_id INTEGER, type TEXT, key TEXT, PRIMARY KEY (role, love_id),
    UNIQUE (role, type, key)) WITHOUT ROWID`;

/** Stands for a total in `love_counters`. */
export const NO_TYPE = -1;

export async function copyLove(
  source: LoveSource,
  scratch: Scratch,
  tables: LoveTables,
  { uses, rows }: Survey,
  onProgress: (done: number, total: number) => void,
): Promise<void> {
  scratch.exec(TABLES);
  scratch.function("plain_class", (name) => plainClass(String(name)));
  let done = 0;
  const copy = async (
    into: string,
    columns: string[],
    from: string,
    showsProgress = false,
  ): Promise<void> => {
    const insert = scratch.prepare(`INSERT INTO ${into} VALUES (${columns.map(() => "?").join()})`);
    const select = `SELECT ${columns.map((column, at) => `${column} AS c${at}`).join()} FROM ${from}`;
    for await (const row of source.rows<object>(select)) {
      insert.run(Object.values(row));
      if (showsProgress) onProgress(++done, rows);
    }
  };
  const asText = (column: string): string => source.dialect.asText(identifier(column)).text;
  const table = (name: keyof LoveTables): string => quoteName(tables[name]);
  const sums = [quoteName("count"), "ROUND(weight * 100)"];

  await copy("love_types", ["id", "name", "mass"], table("love_reaction_types"));
  for (const role of ["reacter", "reactant"] satisfies Role[]) {
    await copy(`love_${role}s`, ["id", "type", asText("created_at")], table(`love_${role}s`), true);
    scratch.exec(`UPDATE love_${role}s SET class = plain_class(class)`);
  }
  await copy(
    "love_reactions",
    ["id", "reactant_id", "reacter_id", "reaction_type_id", "ROUND(rate * 100)", asText("created_at")],
    table("love_reactions"),
    true,
  );
  await copy(
    "love_counters",
    ["reactant_id", "reaction_type_id", ...sums],
    table("love_reactant_reaction_counters"),
  );
  await copy(
    "love_counters",
    ["reactant_id", String(NO_TYPE), ...sums],
    table("love_reactant_reaction_totals"),
  );
  for (const [at, { model, role, softDeletes }] of uses.entries()) {
    const group = role === "reactant" && model.groupColumn ? asText(model.groupColumn) : "NULL";
    const deleted = softDeletes ? "CASE WHEN deleted_at IS NULL THEN 0 ELSE 1 END" : "0";
    const from = `${quoteName(model.table)} WHERE love_${role}_id IS NOT NULL`;
    await copy("love_claims", [String(at), `love_${role}_id`, asText(model.keyColumn), group, deleted], from);
  }
}
