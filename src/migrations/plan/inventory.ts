/** What a database holds, read in a few statements however many tenants live there. */
import type { QueryRunner } from "typeorm";
import { SELECTS_PER_UNION } from "../../database/database.js";
import type { Ddl } from "../../database/ddl.js";
import { driverOf, type DatabaseAddress } from "../../database/drivers/index.js";
import type { NameInSchema, SchemaAccess } from "../../database/schema-access.js";
import { splitTableName } from "../../database/shapes.js";
import { chunksOf } from "../../domain/chunks.js";
import { MANIFEST_COLUMN, parseManifest, type Manifest } from "../manifest.js";

/** A table with a manifest column. With neither `manifest` nor `problem`, it has no row yet. */
export interface FoundStore {
  readonly table: string;
  readonly manifest?: Manifest;
  readonly problem?: string;
}

function identitiesOf(names: readonly NameInSchema[]): Set<string> {
  return new Set(names.map((row) => `${row.schema_name}.${row.name}`.toLowerCase()));
}

export class Inventory {
  stores: readonly FoundStore[] = [];
  private readonly home: string;
  private readonly schemas = new Set<string>();
  private tables = new Set<string>();

  readonly runner: QueryRunner;
  readonly ddl: Ddl;

  private constructor(
    readonly access: SchemaAccess,
    readonly address: DatabaseAddress,
  ) {
    ({ runner: this.runner, ddl: this.ddl } = access);
    this.home = driverOf(address).homeSchema;
  }

  /** Looks in the address's own schema and in `otherSchemas`, on the same server. */
  static async read(
    access: SchemaAccess,
    address: DatabaseAddress,
    otherSchemas: readonly string[],
  ): Promise<Inventory> {
    const inventory = new Inventory(access, address);
    for (const schema of [inventory.home, ...otherSchemas]) inventory.schemas.add(schema);
    await inventory.readStores();
    await inventory.readTables();
    return inventory;
  }

  schemaOf(table: string): string {
    return splitTableName(table).schema ?? this.home;
  }

  qualified(table: string): string {
    return `${this.schemaOf(table)}.${splitTableName(table).table}`;
  }

  /**
   * A text that identifies a table or a key: its name with its schema, in lower case, because some servers ignore
   * case.
   */
  identityOf(table: string): string {
    return this.qualified(table).toLowerCase();
  }

  /** It is true of a view too, because a new table cannot have a view's name either. */
  hasTable(table: string): boolean {
    return this.tables.has(this.identityOf(table));
  }

  storeAt(table: string): FoundStore | undefined {
    const identity = this.identityOf(table);
    return this.stores.find((store) => this.identityOf(store.table) === identity);
  }

  async missingSchemas(): Promise<string[]> {
    const present = new Set((await this.access.schemaNames()).map((name) => name.toLowerCase()));
    return [...this.schemas].filter((schema) => !present.has(schema.toLowerCase()));
  }

  /** The identities of the keys whose names a whole schema shares. */
  async sharedKeyNames(): Promise<Set<string>> {
    return identitiesOf(await this.access.sharedKeyNames([...this.schemas]));
  }

  /** For each of the migrations tables, the names that it lists, oldest first. An undefined one lists none. */
  async migrationsIn(tables: readonly (string | undefined)[]): Promise<string[][]> {
    const rows = await this.select<{ at: number; id: number; name: string }>(
      tables.flatMap((table, at) =>
        table ? `SELECT ${at} AS at, id, name FROM ${this.ddl.name(table)}` : [],
      ),
    );
    const lists = tables.map((): string[] => []);
    for (const { at, name } of rows.sort((a, b) => a.id - b.id)) lists[at]?.push(name);
    return lists;
  }

  private async readStores(): Promise<void> {
    const found = await this.access.tablesWithColumn(MANIFEST_COLUMN, [...this.schemas]);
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
    const schemas = new Set([...this.schemas, ...elsewhere.map((table) => this.schemaOf(table))]);
    this.tables = identitiesOf(await this.access.tables([...schemas]));
  }

  private async select<Row>(selects: readonly string[]): Promise<Row[]> {
    const results: Row[][] = [];
    for (const chunk of chunksOf(selects, SELECTS_PER_UNION)) {
      results.push((await this.runner.query(chunk.join(" UNION ALL "))) as Row[]);
    }
    return results.flat();
  }
}
