/** Describes tables for a driver to create. Every name is resolved, and nothing is specific to one database. */
import type { ColumnOptions } from "../domain/extra-columns.js";
import type { KeyType } from "../domain/refs.js";

export type StoredType =
  | "flag"
  | "int"
  | "bigint"
  | "longtext"
  /** Text compared byte for byte, of up to this many characters. */
  | { readonly exact: number }
  /**
   * A reactant's or reacter's key of a type other than string. `copy` marks a column that repeats another table's
   * key. No foreign key of the application points at a copy, so it need not have the application's collation.
   */
  | { readonly key: Exclude<KeyType, "string">; readonly copy: boolean }
  /** A column that an installation added. */
  | { readonly extra: ColumnOptions };

/** A type in one database's words, as TypeORM takes it. */
export interface SqlType {
  readonly type:
    | "boolean"
    | "tinyint"
    | "smallint"
    | "int"
    | "integer"
    | "bigint"
    | "real"
    | "double"
    | "double precision"
    | "uuid"
    | "char"
    | "varchar"
    | "text"
    | "mediumtext"
    | "longtext"
    | "datetime"
    | "timestamp";
  readonly length?: number;
  readonly precision?: number;
  readonly unsigned?: boolean;
}

export interface ColumnShape {
  readonly name: string;
  readonly type: StoredType;
  readonly nullable: boolean;
  /** The value that existing rows get when the column is added. */
  readonly initial?: string | number;
}

export interface IndexShape {
  readonly name: string;
  readonly unique: boolean;
  readonly columns: readonly { readonly name: string; readonly descending: boolean }[];
}

export interface ForeignKeyShape {
  readonly name: string;
  readonly column: string;
  /** The full name of the table whose `id` it holds. */
  readonly parent: string;
}

export interface TableShape {
  /** The full name, unquoted. */
  readonly name: string;
  readonly columns: readonly ColumnShape[];
  readonly primaryKey: readonly string[];
  readonly indexes: readonly IndexShape[];
  readonly foreignKeys: readonly ForeignKeyShape[];
}

export function splitTableName(full: string): { schema: string | undefined; table: string } {
  const dot = full.indexOf(".");
  return { schema: dot < 0 ? undefined : full.slice(0, dot), table: full.slice(dot + 1) };
}
