/** The statements that define tables, in the words of each database. */
import { DEFAULT_STRING_LENGTH, encodeValue, type ColumnOptions } from "../domain/extra-columns.js";
import { splitTableName } from "../config/table-names.js";
import type { Layout } from "../storage/layout.js";
import { quoteName } from "./sql.js";
import type {
  ColumnShape,
  ForeignKeyShape,
  IndexShape,
  TableShape,
} from "../migrations/formats/table-shapes.js";

export type Vendor = "sqlite" | "mariadb" | "mysql";

/** Plain utf8mb4_bin ignores trailing spaces, and each vendor has its own name for the one that does not. */
const EXACT_COLLATION = { mariadb: "utf8mb4_nopad_bin", mysql: "utf8mb4_0900_bin" };
const UNICODE = "CHARACTER SET utf8mb4";
const INNODB = " ENGINE=InnoDB ROW_FORMAT=DYNAMIC";
const KEY_LENGTH = { uuid: 36, ulid: 26 };

const SQLITE_TYPES: Record<string, string> = {
  flag: "INTEGER",
  int: "INTEGER",
  bigint: "INTEGER",
  integer: "INTEGER",
  boolean: "INTEGER",
  float: "REAL",
};

function sqliteType({ type }: ColumnShape): string {
  if (typeof type === "string") return SQLITE_TYPES[type] ?? "TEXT";
  if ("exact" in type) return "TEXT";
  return SQLITE_TYPES["key" in type ? type.key : type.extra.type] ?? "TEXT";
}

function mysqlExtraType({ type, length = DEFAULT_STRING_LENGTH }: ColumnOptions): string {
  return {
    string: `VARCHAR(${length}) ${UNICODE}`,
    text: `MEDIUMTEXT ${UNICODE}`,
    json: `MEDIUMTEXT ${UNICODE}`,
    integer: "BIGINT",
    float: "DOUBLE",
    boolean: "TINYINT",
    datetime: "DATETIME(3)",
  }[type];
}

function mysqlType({ type }: ColumnShape, collation: string): string {
  if (typeof type === "string") {
    return { flag: "TINYINT", int: "INT", bigint: "BIGINT", longtext: `LONGTEXT ${UNICODE}` }[type];
  }
  const exact = `${UNICODE} COLLATE ${collation}`;
  if ("exact" in type) return `VARCHAR(${type.exact}) ${exact}`;
  if ("extra" in type) return mysqlExtraType(type.extra);
  if (type.key === "integer") return "BIGINT UNSIGNED";
  // A foreign key needs one collation on both sides, and the application's tables have the database's.
  return `CHAR(${KEY_LENGTH[type.key]})${type.copy ? ` ${exact}` : ""}`;
}

export class Ddl {
  readonly sqlite: boolean;

  /** `home` is the MySQL database that holds the tables with bare names. */
  constructor(
    private readonly vendor: Vendor,
    private readonly home: string,
  ) {
    this.sqlite = vendor === "sqlite";
  }

  /** TypeORM reads a SQLite table's definition back as text, and recognises only double quotes there. */
  name(name: string): string {
    return this.sqlite ? `"${name.replaceAll('"', '""')}"` : quoteName(name);
  }

  literal(value: string | number | null): string {
    if (typeof value !== "string") return value === null ? "NULL" : String(value);
    const escaped = this.sqlite ? value : value.replaceAll("\\", "\\\\");
    return `'${escaped.replaceAll("'", "''")}'`;
  }

  columnType(column: ColumnShape): string {
    return this.vendor === "sqlite" ? sqliteType(column) : mysqlType(column, EXACT_COLLATION[this.vendor]);
  }

  column(column: ColumnShape): string {
    const { name, type, nullable } = column;
    const extra = typeof type === "object" && "extra" in type ? type.extra : undefined;
    const initial = extra?.default === undefined ? column.initial : encodeValue(extra.default, extra);
    const fallback = initial === undefined ? "" : ` DEFAULT ${this.literal(initial)}`;
    return `${this.name(name)} ${this.columnType(column)} ${nullable ? "NULL" : "NOT NULL"}${fallback}`;
  }

  addColumns(table: string, columns: readonly ColumnShape[]): string[] {
    const clauses = columns.map((column) => `ADD COLUMN ${this.column(column)}`);
    return (this.sqlite ? clauses : [clauses.join(", ")]).map(
      (text) => `ALTER TABLE ${this.name(table)} ${text}`,
    );
  }

  renameColumn(table: string, from: string, to: ColumnShape): string {
    const clause = this.sqlite
      ? `RENAME COLUMN ${this.name(from)} TO ${this.name(to.name)}`
      : `CHANGE COLUMN ${this.name(from)} ${this.column(to)}`;
    return `ALTER TABLE ${this.name(table)} ${clause}`;
  }

  createIndex(table: string, index: IndexShape): string {
    const kind = index.unique ? "UNIQUE INDEX" : "INDEX";
    return `CREATE ${kind} ${this.name(index.name)} ON ${this.name(table)} ${this.indexColumns(index)}`;
  }

  /** On MySQL one statement, so that a table is never there without its indexes. */
  createTable(layout: Layout, shape: TableShape): string[] {
    const parts = [
      ...shape.columns.map((column) => this.column(column)),
      `PRIMARY KEY (${shape.primaryKey.map((column) => this.name(column)).join(", ")})`,
      ...(this.sqlite ? [] : shape.indexes).map(
        (index) => `${index.unique ? "UNIQUE " : ""}KEY ${this.name(index.name)} ${this.indexColumns(index)}`,
      ),
      ...shape.foreignKeys.map((key) => this.foreignKey(shape.name, key, layout.names.tables[key.parent])),
    ];
    const create = `CREATE TABLE ${this.name(shape.name)} (\n  ${parts.join(",\n  ")}\n)`;
    if (!this.sqlite) return [create + INNODB];
    return [
      shape.primaryKey.length > 1 ? `${create} WITHOUT ROWID` : create,
      ...shape.indexes.map((index) => this.createIndex(shape.name, index)),
    ];
  }

  /** The table as TypeORM makes it. */
  createMigrationsTable(table: string): string {
    const id = this.sqlite ? "INTEGER PRIMARY KEY AUTOINCREMENT" : "INT AUTO_INCREMENT PRIMARY KEY";
    const columns = [
      `${this.name("id")} ${id} NOT NULL`,
      this.column({ name: "timestamp", type: "bigint", nullable: false }),
      this.column({ name: "name", type: { exact: 255 }, nullable: false }),
    ];
    return `CREATE TABLE ${this.name(table)} (\n  ${columns.join(",\n  ")}\n)${this.sqlite ? "" : INNODB}`;
  }

  insert(table: string, rows: readonly Readonly<Record<string, string | number | null>>[]): string {
    const columns = Object.keys(rows[0] ?? {}).map((column) => this.name(column));
    const values = rows.map(
      (row) =>
        `(${Object.values(row)
          .map((value) => this.literal(value))
          .join(", ")})`,
    );
    return `INSERT INTO ${this.name(table)} (${columns.join(", ")}) VALUES ${values.join(", ")}`;
  }

  private foreignKey(child: string, { name, column }: ForeignKeyShape, parent: string): string {
    // MySQL looks for a parent with a bare name in the child's database.
    const elsewhere = splitTableName(child).database && !splitTableName(parent).database;
    return (
      `CONSTRAINT ${this.name(name)} FOREIGN KEY (${this.name(column)}) ` +
      `REFERENCES ${this.name(elsewhere ? `${this.home}.${parent}` : parent)} (${this.name("id")}) ` +
      "ON DELETE RESTRICT ON UPDATE RESTRICT"
    );
  }

  private indexColumns({ columns }: IndexShape): string {
    return `(${columns.map(({ name, descending }) => this.name(name) + (descending ? " DESC" : "")).join(", ")})`;
  }
}
