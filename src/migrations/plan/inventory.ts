/** What a database holds, read in a few statements however many tenants live there. */
import type { QueryRunner } from "typeorm";
import type { DatabaseAddress } from "../../database/address.js";
import { splitTableName } from "../../config/table-names.js";
import { chunksOf } from "../../domain/chunks.js";
import { Ddl } from "../../database/ddl.js";
import { MANIFEST_COLUMN, parseManifest, type Manifest } from "../manifest.js";

/** SQLite allows 500. */
const SELECTS_PER_UNION = 200;

/** A table with a manifest column. With neither `manifest` nor `problem`, it has no row yet. */
export interface FoundStore {
  readonly table: string;
  readonly manifest?: Manifest;
  readonly problem?: string;
}

interface NameRow {
  schema_name: string;
  name: string;
}

export async function ddlFor(runner: QueryRunner, address: DatabaseAddress): Promise<Ddl> {
  if (address.kind === "sqlite") return new Ddl("sqlite", "");
  const [server] = (await runner.query("SELECT VERSION() AS version")) as { version: string }[];
  return new Ddl(/mariadb/i.test(server?.version ?? "") ? "mariadb" : "mysql", address.database);
}

export class Catalog {
  stores: readonly FoundStore[] = [];
  private readonly home: string;
  private readonly schemas = new Set<string>();
  private tables = new Set<string>();

  private constructor(
    readonly runner: QueryRunner,
    readonly ddl: Ddl,
    readonly address: DatabaseAddress,
  ) {
    this.home = address.kind === "mysql" ? address.database : "main";
  }

  /** Looks in the address's own database and in `otherDatabases`, on the same server. */
  static async read(
    runner: QueryRunner,
    address: DatabaseAddress,
    otherDatabases: readonly string[],
  ): Promise<Catalog> {
    const catalog = new Catalog(runner, await ddlFor(runner, address), address);
    for (const schema of [catalog.home, ...otherDatabases]) catalog.schemas.add(schema);
    await catalog.readStores();
    await catalog.readTables();
    return catalog;
  }

  databaseOf(table: string): string {
    return splitTableName(table).database ?? this.home;
  }

  qualified(table: string): string {
    return `${this.databaseOf(table)}.${splitTableName(table).table}`;
  }

  /** Equal for two names that some server would take for one table. */
  place(table: string): string {
    return this.qualified(table).toLowerCase();
  }

  /** A view counts, as it takes the name too. */
  hasTable(table: string): boolean {
    return this.tables.has(this.place(table));
  }

  storeAt(table: string): FoundStore | undefined {
    const place = this.place(table);
    return this.stores.find((store) => this.place(store.table) === place);
  }

  async missingDatabases(): Promise<string[]> {
    if (this.schemas.size === 1) return [];
    const rows = await this.select<NameRow>(["SELECT schema_name AS name FROM information_schema.schemata"]);
    const present = new Set(rows.map(({ name }) => name.toLowerCase()));
    return [...this.schemas].filter((schema) => !present.has(schema.toLowerCase()));
  }

  /** The places of the keys whose names a whole database shares: SQLite's indexes, MySQL's foreign keys. */
  sharedKeyNames(): Promise<Set<string>> {
    return this.places(
      "SELECT 'main' AS schema_name, name FROM sqlite_master WHERE type = 'index'",
      `SELECT constraint_schema AS schema_name, constraint_name AS name
       FROM information_schema.referential_constraints WHERE constraint_schema = `,
    );
  }

  /** For each of the migrations tables, the names that it lists, oldest first. */
  async appliedMigrations(tables: readonly string[]): Promise<Map<string, string[]>> {
    const rows = await this.select<{ at: number; id: number; name: string }>(
      tables.map((table, at) => `SELECT ${at} AS at, id, name FROM ${this.ddl.name(table)}`),
    );
    const lists = tables.map((): string[] => []);
    for (const { at, name } of rows.sort((a, b) => a.id - b.id)) lists[at]?.push(name);
    return new Map(tables.map((table, at) => [table, lists[at] ?? []]));
  }

  private async readStores(): Promise<void> {
    const found = await this.names(
      `SELECT 'main' AS schema_name, name FROM sqlite_master AS candidate
       WHERE type = 'table' AND sql LIKE '%${MANIFEST_COLUMN}%'
       AND EXISTS (SELECT 1 FROM pragma_table_info(candidate.name) WHERE name = '${MANIFEST_COLUMN}')`,
      `SELECT table_schema AS schema_name, table_name AS name FROM information_schema.columns
       WHERE column_name = '${MANIFEST_COLUMN}' AND table_schema = `,
    );
    const tables = found.map((row) =>
      row.schema_name === this.home ? row.name : `${row.schema_name}.${row.name}`,
    );
    const rows = await this.select<{ at: number; text: string }>(
      tables.map(
        (table, at) => `SELECT ${at} AS at, ${MANIFEST_COLUMN} AS text FROM ${this.ddl.name(table)}`,
      ),
    );
    const parsed = new Map(rows.map(({ at, text }) => [at, parseManifest(text)]));
    this.stores = tables.map((table, at) => ({ table, ...parsed.get(at) }));
  }

  private async readTables(): Promise<void> {
    const recorded = this.stores.flatMap(({ manifest }) => [manifest?.tables, manifest?.renaming?.to.tables]);
    const elsewhere = recorded.flatMap((tables) => Object.values(tables ?? {}));
    this.tables = await this.places(
      "SELECT 'main' AS schema_name, name FROM sqlite_master WHERE type IN ('table', 'view')",
      "SELECT table_schema AS schema_name, table_name AS name FROM information_schema.tables WHERE table_schema = ",
      new Set([...this.schemas, ...elsewhere.map((table) => this.databaseOf(table))]),
    );
  }

  private async places(onSqlite: string, onMysql: string, schemas = this.schemas): Promise<Set<string>> {
    const rows = await this.names(onSqlite, onMysql, schemas);
    return new Set(rows.map((row) => `${row.schema_name}.${row.name}`.toLowerCase()));
  }

  /** `onMysql` ends in a comparison: only with `=` does MariaDB leave the other databases unopened. */
  private names(onSqlite: string, onMysql: string, schemas = this.schemas): Promise<NameRow[]> {
    return this.select(
      this.ddl.sqlite ? [onSqlite] : [...schemas].map((schema) => onMysql + this.ddl.literal(schema)),
    );
  }

  private async select<Row>(selects: readonly string[]): Promise<Row[]> {
    const results: Row[][] = [];
    for (const chunk of chunksOf(selects, SELECTS_PER_UNION)) {
      results.push((await this.runner.query(chunk.join(" UNION ALL "))) as Row[]);
    }
    return results.flat();
  }
}
