/** A table as one tenant has it: the definition with its names, key types and added columns filled in. */
import type { TableName } from "../../config/config.js";
import type { ColumnOptions } from "../../domain/extra-columns.js";
import type { ColumnShape, IndexShape, TableShape } from "../../database/shapes.js";
import type { ColumnType, Layout } from "../../storage/layout.js";
import type { Format, TableDefinition } from "./format.js";

export const EXTENSIBLE_TABLES = ["reacters", "reactants", "reactions"] as const;

export type ExtensibleTable = (typeof EXTENSIBLE_TABLES)[number];

/** A table's shape, with what is needed to tell its keys apart from one format to the next. */
export interface FormatTable extends TableShape {
  readonly table: TableName;
  readonly indexes: readonly (IndexShape & { readonly purpose: string })[];
}

export function extraColumnShape(name: string, extra: ColumnOptions): ColumnShape {
  return { name, nullable: true, type: { extra } };
}

function columnShape(layout: Layout, marked: string, type: ColumnType): ColumnShape {
  return { name: marked.replace("?", ""), nullable: marked.endsWith("?"), type: layout.storedType(type) };
}

export function tableShape(layout: Layout, format: Format, table: TableName): FormatTable {
  const definition = format.tables[table];
  if (!definition) throw new Error(`Format ${format.number} has no table ${table}.`);
  const indexes = (byPurpose: TableDefinition["indexes"], unique: boolean): FormatTable["indexes"] =>
    Object.entries(byPurpose ?? {}).map(([purpose, columns]) => ({
      purpose,
      name: layout.keyName(table, purpose),
      unique,
      columns: columns.map((text) => ({
        name: text.replace(" DESC", ""),
        descending: text.endsWith(" DESC"),
      })),
    }));
  const extra = layout.addedColumns(table);
  return {
    table,
    name: layout.names.tables[table],
    columns: [
      ...Object.entries(definition.columns).map(([name, type]) => columnShape(layout, name, type)),
      ...Object.entries(extra).map(([name, options]) => extraColumnShape(name, options)),
    ],
    primaryKey: definition.primaryKey,
    indexes: [...indexes(definition.unique, true), ...indexes(definition.indexes, false)],
    foreignKeys: Object.entries(definition.foreignKeys ?? {}).map(([purpose, [column, parent]]) => ({
      name: layout.keyName(table, purpose),
      column,
      parent: layout.names.tables[parent],
    })),
  };
}

export function tableShapes(layout: Layout, format: Format): FormatTable[] {
  return Object.keys(format.tables).map((table) => tableShape(layout, format, table as TableName));
}
