import { createHash } from "node:crypto";
import { TABLE_NAMES, type ResolvedNames, type TableName } from "../config/config.js";
import { keyOptions, type TenantSettings } from "../config/settings.js";
import type { Dialect } from "../database/database.js";
import { driverOf } from "../database/drivers/index.js";
import { splitTableName, type StoredType } from "../database/shapes.js";
import { ExtraColumns } from "../domain/extra-columns.js";
import { DEFAULT_INFLUENCE } from "../domain/influence.js";
import { canonicalRef, type KeyType, type Ref } from "../domain/refs.js";
import { identifier, type Sql, type SqlValue } from "../database/sql.js";

/** The released formats make their key columns with this, so longer keys need a new format and not another number here. */
const STRING_KEY_COLUMN_LENGTH = 191;

/** A column's type before a tenant's settings are known. `keyOf` is the key type that they give that table. */
export type ColumnType =
  | Exclude<StoredType, { key: string } | { extra: object }>
  | { readonly keyOf: "reactants" | "reacters"; readonly copy?: true };

/** How one kind of key is checked, bound and selected. */
export class KeyColumn {
  constructor(
    readonly type: KeyType,
    private readonly role: "reactant" | "reacter",
    private readonly dialect: Dialect,
  ) {}

  canonical(ref: Ref): Ref {
    return canonicalRef(ref, this.type, this.role);
  }

  value(key: string): SqlValue {
    return this.type === "integer" ? BigInt(key) : key;
  }

  /** Always as text: a JavaScript number cannot hold every integer key. */
  select(column: Sql): Sql {
    return this.type === "integer" ? this.dialect.asText(column) : column;
  }
}

/** One tenant's tables: every name and column option, resolved once at start. */
export class Layout {
  readonly dialect: Dialect;
  readonly names: ResolvedNames;
  /** Quoted, for SQL templates. */
  readonly tables: Readonly<Record<TableName, Sql>>;
  readonly reactantKey: KeyColumn;
  readonly reacterKey: KeyColumn;
  readonly extra: Readonly<Record<"reactants" | "reacters" | "reactions", ExtraColumns>>;

  constructor(
    readonly tenant: Pick<TenantSettings, "name" | "database" | "tablePrefix" | "tables" | "customize"> &
      Partial<Pick<TenantSettings, "auth" | "influence">>,
  ) {
    const { name, tablePrefix, tables, customize } = tenant;
    const dialect = (this.dialect = driverOf(tenant.database).dialect);
    this.names = { tenant: name, tablePrefix, tables, table: (table) => dialect.quote(this.fullName(table)) };
    const quotedTables = TABLE_NAMES.map((table) => [table, identifier(tables[table])]);
    this.tables = Object.fromEntries(quotedTables) as Record<TableName, Sql>;
    this.reactantKey = new KeyColumn(keyOptions(customize.reactants).type, "reactant", dialect);
    this.reacterKey = new KeyColumn(keyOptions(customize.reacters).type, "reacter", dialect);
    this.extra = {
      reactants: new ExtraColumns("reactants", customize.reactants?.columns ?? {}, dialect.storesNul),
      reacters: new ExtraColumns("reacters", customize.reacters?.columns ?? {}, dialect.storesNul),
      reactions: new ExtraColumns("reactions", customize.reactions?.columns ?? {}, dialect.storesNul),
    };
  }

  /**
   * The name of an index or a foreign key. It starts with the table's, because SQLite's index names
   * and MySQL's foreign key names are shared by the whole database.
   */
  keyName(table: TableName, purpose: string): string {
    if (purpose === "key" && (table === "reactants" || table === "reacters")) {
      const { indexName } = keyOptions(this.tenant.customize[table]);
      // All tenants share this setting, so the named ones put their table prefix in front to keep the names apart.
      if (indexName)
        return this.shorten(this.tenant.name === null ? indexName : this.tenant.tablePrefix + indexName);
    }
    return this.shorten(`${splitTableName(this.fullName(table)).table}_${purpose}`);
  }

  storedType(type: ColumnType): StoredType {
    if (typeof type === "string" || "exact" in type) return type;
    const key = this.keyOf(type.keyOf).type;
    return key === "string" ? { exact: STRING_KEY_COLUMN_LENGTH } : { key, copy: type.copy ?? false };
  }

  keyOf(table: "reactants" | "reacters"): KeyColumn {
    return table === "reactants" ? this.reactantKey : this.reacterKey;
  }

  addedColumns(table: TableName): ExtraColumns["columns"] {
    return Object.hasOwn(this.extra, table) ? this.extra[table as keyof Layout["extra"]].columns : {};
  }

  /** The influence that a new reacter of this type gets. */
  startingInfluence(reacterType: string): number {
    return this.tenant.influence?.get(reacterType) ?? DEFAULT_INFLUENCE;
  }

  private fullName(table: TableName): string {
    if (Object.hasOwn(this.tenant.tables, table)) return this.tenant.tables[table];
    throw new Error(`Plaudit has no table "${table}". Its tables are ${TABLE_NAMES.join(", ")}.`);
  }

  private shorten(name: string): string {
    const { maxNameLength } = this.dialect;
    if (name.length <= maxNameLength) return name;
    const digest = createHash("sha256").update(name).digest("hex").slice(0, 12);
    return `${name.slice(0, maxNameLength - digest.length - 1)}_${digest}`;
  }
}
