/** Checks that the database is Laravel Love's and that the flags cover it, before any of it is copied. */
import { badInput } from "../../domain/errors.js";
import { quoteName } from "../../database/sql.js";
import {
  LOVE_COLUMNS,
  LOVE_TABLES,
  MODEL_SYNTAX,
  plainClass,
  type LoveTables,
  type Model,
} from "./mapping.js";
import type { ForeignDatabase } from "../../database/driver.js";

export type Role = "reacter" | "reactant";

export interface Survey {
  /** One for each role that a model has: it can have both. */
  readonly uses: readonly { readonly model: Model; readonly role: Role; readonly softDeletes: boolean }[];
  /** The rows of the reacters, reactants and reactions tables together. */
  readonly rows: number;
}

async function checkLoveTables(source: ForeignDatabase, tables: LoveTables): Promise<void> {
  for (const name of LOVE_TABLES) {
    const columns = await source.columns(tables[name]);
    if (!columns) {
      throw badInput(
        `The database has no table ${tables[name]}. If it has another name, add --table ${name}=NAME.`,
      );
    }
    const missing = LOVE_COLUMNS[name].find((column) => !columns.includes(column));
    if (!missing) continue;
    const isOld = missing === "rate" || missing === "mass";
    const remedy = isOld
      ? "Upgrade to Laravel Love 8 first, with love:upgrade-v7-to-v8"
      : `Check --table ${name}`;
    throw badInput(`The table ${tables[name]} has no column ${missing}. ${remedy}.`);
  }
}

/** Gives the columns of the model's table. */
async function checkModel(source: ForeignDatabase, model: Model, role: Role): Promise<readonly string[]> {
  const { table, className, keyColumn, groupColumn } = model;
  const columns = await source.columns(table);
  if (!columns) throw badInput(`The database has no table ${table}. Check the --model for ${className}.`);
  const missing = [`love_${role}_id`, keyColumn, groupColumn].find(
    (it) => it && !columns.includes(it.toLowerCase()),
  );
  if (!missing) return columns;
  throw badInput(
    `The table ${table} has no column ${missing}. Check the --model for ${className}. Its columns are ${columns.join(", ")}.`,
  );
}

export async function survey(
  source: ForeignDatabase,
  tables: LoveTables,
  models: readonly Model[],
  deletedClasses: readonly string[],
): Promise<Survey> {
  await checkLoveTables(source, tables);
  const found = { reacter: new Set<string>(), reactant: new Set<string>() };
  let rows = 0;
  for (const role of ["reacter", "reactant"] as const) {
    const select = `SELECT type, COUNT(*) AS n FROM ${quoteName(tables[`love_${role}s`])} GROUP BY type ORDER BY type`;
    for await (const { type, n } of source.rows<{ type: string; n: number }>(select)) {
      found[role].add(plainClass(type));
      rows += n;
    }
  }
  for await (const { n } of source.rows<{ n: number }>(
    `SELECT COUNT(*) AS n FROM ${quoteName(tables.love_reactions)}`,
  )) {
    rows += n;
  }

  const classes = [...new Set([...found.reacter, ...found.reactant])];
  const covered = [...models.map(({ className }) => className), ...deletedClasses.map(plainClass)];
  const uncovered = classes.filter((name) => !covered.includes(name));
  if (uncovered.length > 0) {
    throw badInput(
      `There is no --model for ${uncovered.join(", ")}. The classes in this database are ${classes.join(", ")}. ` +
        `Give each a --model '${MODEL_SYNTAX}', or --deleted-model CLASS if its table is gone.`,
    );
  }
  const uses: Survey["uses"][number][] = [];
  for (const role of ["reacter", "reactant"] as const) {
    for (const model of models.filter(({ className }) => found[role].has(className))) {
      const columns = await checkModel(source, model, role);
      uses.push({ model, role, softDeletes: columns.includes("deleted_at") });
    }
  }
  return { uses, rows };
}
