import type { TableName } from "../config/config.js";
import type { Database, Queryable } from "../database/database.js";
import { Sql, sql, type Write } from "../database/sql.js";
import { PlauditError } from "../domain/errors.js";
import type { SavedFormula } from "../domain/formula/saved.js";
import { Catalog, type ReactionType } from "../domain/reaction-types.js";
import { ScopedDiscounts } from "../domain/scoped-discounts.js";
import type { Clock } from "../domain/time.js";
import type { Entity, EntityDefinition, RowOf } from "./entities/entity.js";
import type { IndexOf } from "./entities/index.js";
import {
  REACTION_TYPE,
  reactionTypeOf,
  reactionTypeRow,
  type ReactionTypeRow,
} from "./entities/reaction-type.js";
import { scopedDiscountOf } from "./entities/scoped-discount.js";
import {
  STATE_COLUMN_NAMES,
  stateOf,
  stateRow,
  type StateRow,
  type StoreRow,
  type StoreState,
} from "./entities/store.js";
import type { Layout } from "./layout.js";
import { Records } from "./records.js";
import { Repositories } from "./repositories.js";
import { CursorCipher } from "./cursor-cipher.js";

/** The format that this program reads and writes, which is the one that the entities describe. */
export const FORMAT = 3;

/** One tenant's tables in one database, with its state row and its reaction types. */
export class Store {
  /** Random, and the same for the store's whole life. */
  readonly id: string;
  readonly cipher: CursorCipher;
  readonly records: Records;
  readonly selectState: Sql;
  private readonly updateState: string;
  private cached: Catalog | undefined;
  private cachedDiscounts = { version: 0, discounts: ScopedDiscounts.of([]) };

  private constructor(
    row: StoreRow,
    readonly layout: Layout,
    readonly database: Database,
    readonly repositories: Repositories,
    readonly clock: Clock,
  ) {
    this.id = row.store_id;
    this.cipher = new CursorCipher(row.secret);
    this.records = new Records(layout);
    const table = layout.tables.store.text;
    this.selectState = new Sql(`SELECT ${STATE_COLUMN_NAMES.join()} FROM ${table} WHERE id = 1`);
    this.updateState = `UPDATE ${table} SET ${STATE_COLUMN_NAMES.map((name) => `${name} = ?`).join()} WHERE id = 1`;
  }

  static async open(layout: Layout, database: Database, clock: Clock): Promise<Store> {
    const repositories = await Repositories.register(layout, database);
    const rows = await repositories
      .of("store", database)
      .createQueryBuilder("s")
      .addSelect("s.secret")
      .getMany();
    const store = new Store(onlyRow(rows), layout, database, repositories, clock);
    await store.catalog(database);
    return store;
  }

  async state(from: Queryable): Promise<StoreState> {
    return stateIn(await from.query<StateRow>(this.selectState));
  }

  saveState(state: StoreState): Write {
    const row = stateRow(state);
    return new Sql(
      this.updateState,
      STATE_COLUMN_NAMES.map((name) => row[name]),
    );
  }

  /** How many reaction types there were when this process last read them. */
  get reactionTypeCount(): number {
    return this.cached?.all.length ?? 0;
  }

  /** The reaction types. A caller that has read the state row passes its version, and usually saves a query. */
  async catalog(from: Queryable, knownVersion?: number): Promise<Catalog> {
    const version = knownVersion ?? (await this.state(from)).typesVersion;
    if (this.cached?.version === version) return this.cached;
    // One statement, so that the version is that of these very types.
    const rows = await this.repositories
      .of("store", from)
      .createQueryBuilder("s")
      .select(["s.id", "s.types_version", "s.formulas", "s.had_public_type"])
      .leftJoinAndMapMany("s.types", REACTION_TYPE.name, "t", "1 = 1")
      .orderBy("t.id")
      .getMany();
    const {
      types_version: read,
      types,
      formulas,
      had_public_type,
    } = onlyRow(rows) as StoreRow & { types: ReactionTypeRow[] };
    if (this.cached?.version !== read)
      this.cached = new Catalog(
        read,
        types.map(reactionTypeOf),
        JSON.parse(formulas ?? "[]") as SavedFormula[],
        had_public_type !== 0,
      );
    return this.cached;
  }

  /** The scoped discounts, for the holder of the write lock. They are read only when their version has changed. */
  async scopedDiscounts(from: Queryable, version: number): Promise<ScopedDiscounts> {
    if (this.cachedDiscounts.version === version) return this.cachedDiscounts.discounts;
    const rows = await this.repositories.of("scoped_discounts", from).find();
    const discounts = ScopedDiscounts.of(rows.map(scopedDiscountOf));
    this.cachedDiscounts = { version, discounts };
    return discounts;
  }

  saveType(type: ReactionType): Write {
    return this.upsert(REACTION_TYPE, [reactionTypeRow(type)]);
  }

  markHadPublicType(): Write {
    return sql`UPDATE ${this.layout.tables.store} SET had_public_type = 1 WHERE id = 1`;
  }

  saveFormulas(formulas: readonly SavedFormula[]): Write {
    return sql`UPDATE ${this.layout.tables.store} SET formulas = ${JSON.stringify(formulas)} WHERE id = 1`;
  }

  /** Inserts the rows, or overwrites those with the same primary key, except in the `unchanged` columns. */
  upsert<Of extends EntityDefinition>(
    entity: Entity<Of>,
    rows: readonly RowOf<Of>[],
    unchanged?: readonly string[],
  ): Extract<Write, { kind: "insert" }> {
    return {
      kind: "insert",
      table: this.layout.tables[entity.table],
      columns: entity.columnNames,
      keyColumns: entity.primaryKey.length,
      unchanged,
      rows: rows.map((row) => entity.valuesOf(row)),
    };
  }

  /** Follows the table's alias in a statement, to make the database use that index. */
  useIndex<Table extends TableName>(table: Table, purpose: IndexOf<Table>): Sql {
    return this.database.dialect.useIndex(this.layout.keyName(table, purpose));
  }
}

/** The state in the rows of `selectState`. Every write comes by here, under the lock. */
export function stateIn(rows: readonly StateRow[] | undefined): StoreState {
  const row = onlyRow(rows);
  checkFormat(row);
  return stateOf(row);
}

export function checkFormat({ format }: Pick<StoreState, "format">): void {
  if (format === FORMAT) return;
  throw new PlauditError(
    "UNAVAILABLE",
    `The store now has format ${format}, and this server knows format ${FORMAT}. An operator must upgrade it.`,
  );
}

/** The first row of a query that starts from the state row. */
export function onlyRow<Row>(rows: readonly Row[] | undefined): Row {
  const row = rows?.[0];
  if (row === undefined) throw new Error("The store table has lost its one row. Restore it from a backup.");
  return row;
}
