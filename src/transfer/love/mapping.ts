/** What the operator tells about a Laravel application: its models, and the Love tables that it renamed. */
import { badInput, quoted } from "../../domain/errors.js";
import { checkName } from "../../domain/refs.js";

/** Love's tables, and the columns that an import reads. */
export const LOVE_COLUMNS = {
  love_reacters: ["id", "type", "created_at"],
  love_reactants: ["id", "type", "created_at"],
  love_reaction_types: ["id", "name", "mass"],
  love_reactions: ["id", "reactant_id", "reacter_id", "reaction_type_id", "rate", "created_at"],
  love_reactant_reaction_counters: ["reactant_id", "reaction_type_id", "count", "weight"],
  love_reactant_reaction_totals: ["reactant_id", "count", "weight"],
};

export const LOVE_TABLES = Object.keys(LOVE_COLUMNS) as (keyof LoveTables)[];

export type LoveTables = Record<keyof typeof LOVE_COLUMNS, string>;

export interface Model {
  /** As Love stores it: the class, or its name in the morph map. */
  readonly className: string;
  readonly type: string;
  readonly table: string;
  readonly keyColumn: string;
  readonly groupColumn: string | undefined;
}

export const MODEL_SYNTAX = "CLASS=TYPE:TABLE.KEY_COLUMN[:GROUP_COLUMN]";

/** PHP takes `\App\User` for `App\User`, and some shells leave a backslash doubled. */
export function plainClass(name: string): string {
  return name.replace(/\\+/g, "\\").replace(/^\\/, "");
}

export function parseModels(texts: readonly string[]): Model[] {
  const models = texts.map((text): Model => {
    const [, className, type, table, keyColumn, groupColumn] =
      /^([^=]+)=([^:]+):([^:]+)\.([^:.]+)(?::([^:.]+))?$/.exec(text) ?? [];
    if (!className || !type || !table || !keyColumn) {
      throw badInput(
        `--model ${text} is not ${MODEL_SYNTAX}. Write it as 'App\\Models\\User=User:users.id'.`,
      );
    }
    return { className: plainClass(className), type: checkName(type, "type"), table, keyColumn, groupColumn };
  });
  const twice = models.find((model, at) => models.findIndex((it) => it.className === model.className) < at);
  if (twice) throw badInput(`--model gives ${twice.className} twice. Keep one.`);
  return models;
}

export function parseTables(texts: readonly string[]): LoveTables {
  const tables = Object.fromEntries(LOVE_TABLES.map((name) => [name, name])) as LoveTables;
  for (const text of texts) {
    const [, given, name] = /^([^=]+)=(.+)$/.exec(text) ?? [];
    const table = LOVE_TABLES.find((it) => it === given || it === `love_${given}`);
    if (!table || !name) {
      throw badInput(
        `--table ${quoted(text)} is not LOVE_NAME=NAME. Love's tables are ${LOVE_TABLES.join(", ")}.`,
      );
    }
    tables[table] = name;
  }
  return tables;
}
