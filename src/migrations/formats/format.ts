/**
 * What a format is made of. Each one is frozen once it is released, so it describes its tables itself and takes
 * nothing from the entities, which go on changing.
 */
import type { TableName } from "../../config/config.js";
import type { ColumnType, Layout } from "../../storage/layout.js";
import type { Ddl } from "../../database/ddl.js";

export interface TableDefinition {
  /** A name that ends in `?` is that of a nullable column. */
  readonly columns: Readonly<Record<string, ColumnType>>;
  readonly primaryKey: readonly string[];
  /** By purpose, as Layout.keyName takes it. A column may end in ` DESC`. */
  readonly unique?: Readonly<Record<string, readonly string[]>>;
  readonly indexes?: Readonly<Record<string, readonly string[]>>;
  /** By purpose: the column, and the table whose `id` it holds. They all RESTRICT. */
  readonly foreignKeys?: Readonly<Record<string, readonly [column: string, parent: TableName]>>;
}

/** On MySQL a step that is cut short runs again from its start, less the schema statements that took effect. */
export interface FormatStep {
  readonly title: string;
  readonly statements: readonly string[];
}

export interface Format {
  readonly number: number;
  /** The tables as they are once it is in place, each after those that it refers to. */
  readonly tables: Readonly<Partial<Record<TableName, TableDefinition>>>;
  /** The way here from the format before. The first step must stop that format's servers from writing. */
  steps(ddl: Ddl, layout: Layout): FormatStep[];
}
