/** Runs the application's own code on the schema: afterUp, beforeDown and its migrations. */
import type { QueryRunner } from "typeorm";
import { TABLE_NAMES, type Customize, type TableCallback, type TableHooks } from "../../config/config.js";
import type { Layout } from "../../storage/layout.js";
import type { SchemaAccess } from "../../database/schema-access.js";
import { FORMATS } from "../formats/index.js";
import { tableShapes } from "../formats/table-shapes.js";

export interface Hook {
  readonly setting: string;
  readonly callback: TableCallback;
}

/** afterUp goes from parent tables to their children, and beforeDown the other way. */
export function hooksOf(customize: Customize, list: keyof TableHooks): Hook[] {
  const byTable: Partial<Record<string, TableHooks>> = customize;
  return (list === "afterUp" ? TABLE_NAMES : TABLE_NAMES.toReversed()).flatMap((table) =>
    (byTable[table]?.[list] ?? []).map((callback, at) => ({
      setting: `customize.${table}.${list}[${at}]`,
      callback,
    })),
  );
}

export async function runCallback(
  access: SchemaAccess,
  runner: QueryRunner,
  layout: Layout,
  callback: TableCallback,
): Promise<void> {
  const tables = FORMATS.flatMap((format) => tableShapes(layout, format));
  const code = (on: QueryRunner): unknown => callback(on, layout.names);
  await (access.runApplicationCode ? access.runApplicationCode(runner, tables, code) : code(runner));
}
