/** A table as one tenant has it: the definition with its names, key types and added columns filled in. */
import type { TableName } from "../../config/config.js";
import type { ColumnOptions } from "../../domain/extra-columns.js";
import type { KeyType } from "../../domain/refs.js";
import type { Layout } from "../../storage/layout.js";
import type { ColumnType, Format, TableDefinition } from "./format.js";

export const EXTENSIBLE_TABLES = ["reacters", "reactants", "reactions"] as const;

export type ExtensibleTable = (typeof EXTENSIBLE_TABLES)[number];

export interface ColumnShape {
  readonly name: string;
  readonly nullable: boolean;
  /** What the rows that are there get when the column is added. */
  readonly initial?: string | number;
  readonly type:
    | Exclude<ColumnType, { keyOf: string }>
    | { readonly key: Exclude<KeyType, "string">; readonly copy: boolean }
    | { readonly extra: ColumnOptions };
}

export interface IndexShape {
  readonly purpose: string;
  readonly name: string;
  readonly unique: boolean;
  readonly columns: readonly { readonly name: string; readonly descending: boolean }[];
}

export interface ForeignKeyShape {
  readonly name: string;
  readonly column: string;
  readonly parent: TableName;
}

export interface TableShape {
  readonly table: TableName;
  /** The full name, unquoted. */
  readonly name: string;
  readonly columns: readonly ColumnShape[];
  readonly primaryKey: readonly string[];
  readonly indexes: readonly IndexShape[];
  readonly foreignKeys: readonly ForeignKeyShape[];
}

const STRING_KEY = { exact: 191 };

export function extraColumnShape(name: string, extra: ColumnOptions): ColumnShape {
  return { name, nullable: true, type: { extra } };
}

function columnShape(layout: Layout, marked: string, type: ColumnType): ColumnShape {
  const column = { name: marked.replace("?", ""), nullable: marked.endsWith("?") };
  if (typeof type === "string" || "exact" in type) return { ...column, type };
  const key = (type.keyOf === "reactants" ? layout.reactantKey : layout.reacterKey).type;
  return { ...column, type: key === "string" ? STRING_KEY : { key, copy: type.copy ?? false } };
}

export function tableShape(layout: Layout, format: Format, table: TableName): TableShape {
  const definition = format.tables[table];
  if (!definition) throw new Error(`Format ${format.number} has no table ${table}.`);
  const indexes = (byPurpose: TableDefinition["indexes"], unique: boolean): IndexShape[] =>
    Object.entries(byPurpose ?? {}).map(([purpose, columns]) => ({
      purpose,
      name: layout.keyName(table, purpose),
      unique,
      columns: columns.map((text) => ({
        name: text.replace(" DESC", ""),
        descending: text.endsWith(" DESC"),
      })),
    }));
  const extra = table in layout.extra ? layout.extra[table as ExtensibleTable].columns : {};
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
      parent,
    })),
  };
}

export function tableShapes(layout: Layout, format: Format): TableShape[] {
  return Object.keys(format.tables).map((table) => tableShape(layout, format, table as TableName));
}
