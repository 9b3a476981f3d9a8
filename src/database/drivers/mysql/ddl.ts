import { DEFAULT_STRING_LENGTH, type ColumnOptions } from "../../../domain/extra-columns.js";
import { Ddl } from "../../ddl.js";
import {
  splitTableName,
  type ColumnShape,
  type IndexShape,
  type SqlType,
  type StoredType,
  type TableShape,
} from "../../shapes.js";
import { quoteName } from "../../sql.js";

/** Binary collations in which trailing spaces count. Plain utf8mb4_bin ignores them. */
const EXACT_COLLATION = { mariadb: "utf8mb4_nopad_bin", mysql: "utf8mb4_0900_bin" };
const INNODB = " ENGINE=InnoDB ROW_FORMAT=DYNAMIC";
const KEY_LENGTH = { uuid: 36, ulid: 26 };

/** Without `text`, a column of characters has the database's own character set and collation. */
type MysqlType = SqlType & { readonly text?: "unicode" | "exact" };

function extraType({ type, length = DEFAULT_STRING_LENGTH }: ColumnOptions): MysqlType {
  const types: Record<typeof type, MysqlType> = {
    string: { type: "varchar", length, text: "unicode" },
    text: { type: "mediumtext", text: "unicode" },
    json: { type: "mediumtext", text: "unicode" },
    integer: { type: "bigint" },
    float: { type: "double" },
    boolean: { type: "tinyint" },
    datetime: { type: "datetime", precision: 3 },
  };
  return types[type];
}

export function mysqlType(type: StoredType): MysqlType {
  if (type === "longtext") return { type, text: "unicode" };
  if (typeof type === "string") return { type: type === "flag" ? "tinyint" : type };
  if ("exact" in type) return { type: "varchar", length: type.exact, text: "exact" };
  if ("extra" in type) return extraType(type.extra);
  if (type.key === "integer") return { type: "bigint", unsigned: true };
  // A foreign key needs one collation on both sides, and the application's tables have the database's.
  return { type: "char", length: KEY_LENGTH[type.key], text: type.copy ? "exact" : undefined };
}

export class MysqlDdl extends Ddl {
  /** `home` is the database that holds the tables with bare names. */
  constructor(
    private readonly vendor: keyof typeof EXACT_COLLATION,
    private readonly home: string,
  ) {
    super();
  }

  name(name: string): string {
    return quoteName(name);
  }

  columnType(stored: StoredType): string {
    const { type, length, precision, unsigned, text } = mysqlType(stored);
    const size = length ?? precision;
    return [
      type.toUpperCase() + (size === undefined ? "" : `(${size})`),
      ...(unsigned ? ["UNSIGNED"] : []),
      ...(text ? ["CHARACTER SET utf8mb4"] : []),
      ...(text === "exact" ? [`COLLATE ${EXACT_COLLATION[this.vendor]}`] : []),
    ].join(" ");
  }

  /** One statement, so that a table is never there without its indexes. */
  createTable(shape: TableShape): string[] {
    const indexes = shape.indexes.map((index) => this.index(index));
    const foreignKeys = shape.foreignKeys.map((key) => {
      // MySQL looks for a parent with a bare name in the child's database.
      const elsewhere = splitTableName(shape.name).schema && !splitTableName(key.parent).schema;
      return this.foreignKey(elsewhere ? { ...key, parent: `${this.home}.${key.parent}` } : key);
    });
    return [
      this.table(shape.name, [...this.columnsAndPrimaryKey(shape), ...indexes, ...foreignKeys]) + INNODB,
    ];
  }

  createMigrationsTable(table: string): string {
    return this.table(table, this.migrationColumns("INT AUTO_INCREMENT PRIMARY KEY")) + INNODB;
  }

  dropIndex(table: string, name: string): string {
    return this.alter(table, `DROP INDEX ${this.name(name)}`);
  }

  /** One statement, so that a foreign key is never without the index that it needs. */
  override replaceIndexes(table: string, indexes: readonly IndexShape[]): string[] {
    const clauses = indexes.map((index) => `DROP INDEX ${this.name(index.name)}, ADD ${this.index(index)}`);
    return [this.alter(table, clauses.join(", "))];
  }

  widenColumn(table: string, column: ColumnShape): string[] {
    return [this.alter(table, `MODIFY COLUMN ${this.column(column)}`)];
  }

  override renameColumn(table: string, from: string, to: ColumnShape): string {
    return this.alter(table, `CHANGE COLUMN ${this.name(from)} ${this.column(to)}`);
  }

  renameTables(pairs: readonly (readonly [string, string])[]): string[] {
    return [`RENAME TABLE ${pairs.map(([from, to]) => `${this.name(from)} TO ${this.name(to)}`).join(", ")}`];
  }

  protected text(value: string): string {
    return `'${value.replaceAll("\\", "\\\\").replaceAll("'", "''")}'`;
  }

  private index(index: IndexShape): string {
    return `${index.unique ? "UNIQUE " : ""}KEY ${this.name(index.name)} ${this.indexColumns(index)}`;
  }
}
