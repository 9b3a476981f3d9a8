/** Brings a store's added columns into line with the settings, as far as that loses nothing. */
import { SetupError } from "../../domain/errors.js";
import { DEFAULT_STRING_LENGTH, type ColumnOptions } from "../../domain/extra-columns.js";
import type { Layout } from "../../storage/layout.js";
import type { Ddl } from "../../database/ddl.js";
import { FORMATS } from "../formats/index.js";
import { columnsOf, type Manifest } from "../manifest.js";
import { runAll } from "../../database/schema-access.js";
import type { Step } from "../run/steps.js";
import {
  EXTENSIBLE_TABLES,
  extraColumnShape,
  tableShape,
  type ExtensibleTable,
} from "../formats/table-shapes.js";
import { command, storeOf } from "../wording.js";

/** Databases ignore letter case in column names. */
export function checkColumnNames(layout: Layout): void {
  const shapes = FORMATS.flatMap((format) =>
    EXTENSIBLE_TABLES.map((table) => tableShape(layout, format, table)),
  );
  for (const { table, columns } of shapes) {
    const seen = new Map<string, string>();
    for (const { name } of columns) {
      if (name.length > layout.dialect.maxNameLength) {
        throw new SetupError(
          `Bad setting customize.${table}.columns.${name}: this database allows a name ${layout.dialect.maxNameLength} characters. Choose a shorter one.`,
        );
      }
      const other = seen.get(name.toLowerCase());
      if (other) {
        throw new SetupError(
          `Bad setting customize.${table}.columns.${name}: the table already has a column ${other}. Choose another name.`,
        );
      }
      seen.set(name.toLowerCase(), name);
    }
  }
}

function lengthOf({ type, length = DEFAULT_STRING_LENGTH }: ColumnOptions): number {
  return type === "string" ? length : 0;
}

function describe(column: ColumnOptions): string {
  return column.type === "string" ? `a string of length ${lengthOf(column)}` : column.type;
}

function own(columns: Readonly<Record<string, ColumnOptions>>, name: string): ColumnOptions | undefined {
  return Object.hasOwn(columns, name) ? columns[name] : undefined;
}

/** One step for each column that differs. A column that the settings lack is dropped only with `force`. */
export function columnSteps(ddl: Ddl, layout: Layout, start: Manifest, force: boolean): Step[] {
  const { name: tenant } = layout.tenant;
  const steps: Step[] = [];
  let manifest = start;
  const change = (
    verb: string,
    table: ExtensibleTable,
    name: string,
    statements: readonly string[],
    column?: ColumnOptions,
  ): void => {
    const others = Object.entries(manifest.columns[table]).filter(([other]) => other !== name);
    const columns = Object.fromEntries(column ? [...others, [name, column]] : others);
    manifest = { ...manifest, columns: { ...manifest.columns, [table]: columns } };
    steps.push({
      title: `${verb} column ${table}.${name}`,
      run: (runner) => runAll(runner, statements),
      manifest,
    });
  };

  for (const table of EXTENSIBLE_TABLES) {
    const wanted = columnsOf(layout, table);
    for (const name of Object.keys(start.columns[table])) {
      if (own(wanted, name)) continue;
      if (!force) {
        throw new SetupError(
          `${storeOf(tenant)} has the column customize.${table}.columns.${name}, which the settings lack. Put it ` +
            `back (with hidden: true it is never returned), or drop it and its data with ${command("migrate --force", tenant)}.`,
        );
      }
      change("drop", table, name, [ddl.dropColumn(start.tables[table], name)]);
    }
    for (const [name, column] of Object.entries(wanted)) {
      const recorded = own(start.columns[table], name);
      const shape = extraColumnShape(name, column);
      if (!recorded) {
        change("add", table, name, ddl.addColumns(start.tables[table], [shape]), column);
      } else if (recorded.type !== column.type || lengthOf(recorded) > lengthOf(column)) {
        throw new SetupError(
          `${storeOf(tenant)} has customize.${table}.columns.${name} as ${describe(recorded)}, and the settings ` +
            `say ${describe(column)}, which may not hold its data. Restore the setting, and add a column with a new name.`,
        );
      } else if (lengthOf(recorded) < lengthOf(column) || recorded.default !== column.default) {
        change("change", table, name, ddl.widenColumn(start.tables[table], shape), column);
      }
    }
  }
  return steps;
}
