import { Catalog, toHundredths, matchName, type ReactionType } from "../domain/reaction-types.js";
import { PlauditError } from "../domain/errors.js";
import type { Clock } from "../domain/time.js";
import type { Database, Queryable } from "../database/database.js";
import type { Layout } from "./layout.js";
import { Records } from "./records.js";
import { sql, type Sql, type Write } from "../database/sql.js";
import { Veil } from "./veil.js";

/** The format that this program reads and writes. */
export const FORMAT = 2;

/** The store's one row. Whoever writes locks it first. */
export interface StoreState {
  format: number;
  /** The log's clock: every event, change and commit takes the next number. */
  sequence: number;
  lastEvent: number;
  /** The newest event that was trimmed from the log. */
  trimmedEvent: number;
  lastId: number;
  /** Rises when the reaction types change, or anything else that may show in any reactant. */
  typesVersion: number;
  /** The version of every reactant that is not registered, so that a deleted one's version does not fall. */
  lastDeletion: number;
  /** While totals are being brought up to a changed mass: the id of the last reactant that is done. */
  reweighAfter: number | null;
  /** The last time that a reaction was added or got another rate with no event to tell of it, as in an import. */
  lastSilentChange: number;
}

interface TypeRow {
  version: number;
  id: number | null;
  name: string;
  mass: number;
  counts_as_vote: number;
  reactant_types: string | null;
  min_rate_hundredths: number;
  max_rate_hundredths: number;
  exclusive_group: string | null;
  public_reacters: number;
}

/** One tenant's tables in one database, with its state row and its reaction types. */
export class Store {
  readonly records: Records;
  readonly selectState: Sql;
  private cached: Catalog | undefined;

  private constructor(
    /** Random, and the same for the store's whole life. It keeps cursors and messages to their own store. */
    readonly id: string,
    readonly veil: Veil,
    /** Event cursors that show their number were given out up to this one, and are taken no further. */
    readonly openCursorsThrough: number,
    readonly layout: Layout,
    readonly database: Database,
    readonly clock: Clock,
  ) {
    this.records = new Records(layout);
    this.selectState = sql`SELECT format, last_silent_change AS lastSilentChange, sequence, last_event AS lastEvent, trimmed_event AS trimmedEvent,
      last_id AS lastId, types_version AS typesVersion, last_deletion AS lastDeletion, reweighed_through AS reweighAfter
      FROM ${layout.tables.store} WHERE id = 1`;
  }

  static async open(layout: Layout, database: Database, clock: Clock): Promise<Store> {
    const row = onlyRow(
      await database.query<{ store_id: string; secret: string; open_cursors_through: number }>(
        sql`SELECT store_id, secret, open_cursors_through FROM ${layout.tables.store}`,
      ),
    );
    const store = new Store(
      row.store_id,
      new Veil(row.secret),
      row.open_cursors_through,
      layout,
      database,
      clock,
    );
    await store.catalog(database);
    return store;
  }

  async state(from: Queryable): Promise<StoreState> {
    return stateIn(await from.query<StoreState>(this.selectState));
  }

  saveState(state: StoreState): Write {
    return sql`UPDATE ${this.layout.tables.store} SET sequence = ${state.sequence}, last_event = ${state.lastEvent},
      trimmed_event = ${state.trimmedEvent}, last_id = ${state.lastId}, types_version = ${state.typesVersion},
      last_deletion = ${state.lastDeletion}, reweighed_through = ${state.reweighAfter},
      last_silent_change = ${state.lastSilentChange} WHERE id = 1`;
  }

  /** The reaction types. A caller that has read the state row passes its version, and usually saves a query. */
  async catalog(from: Queryable, version?: number): Promise<Catalog> {
    if (this.cached && this.cached.version === version) return this.cached;
    const { store, reaction_types } = this.layout.tables;
    const rows = await from.query<TypeRow>(
      sql`SELECT s.types_version AS version, t.* FROM ${store} s LEFT JOIN ${reaction_types} t ON 1 = 1 ORDER BY t.id`,
    );
    const read = onlyRow(rows).version;
    if (this.cached?.version !== read) this.cached = new Catalog(read, rows.flatMap(typeFromRow));
    return this.cached;
  }

  saveType(type: ReactionType): Write {
    const row = {
      id: type.id,
      name: type.name,
      match_name: matchName(type.name),
      mass: type.mass,
      counts_as_vote: Number(type.countsAsVote),
      reactant_types: type.reactantTypes && JSON.stringify(type.reactantTypes),
      min_rate_hundredths: toHundredths(type.minRate),
      max_rate_hundredths: toHundredths(type.maxRate),
      exclusive_group: type.exclusiveGroup,
      public_reacters: Number(type.publicReacters),
    };
    const table = this.layout.tables.reaction_types;
    return { kind: "insert", table, columns: Object.keys(row), keyColumns: 1, rows: [Object.values(row)] };
  }
}

/** The state in the rows of `selectState`. Every write comes by here, under the lock. */
export function stateIn(rows: readonly StoreState[] | undefined): StoreState {
  const state = onlyRow(rows);
  checkFormat(state);
  return state;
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

function typeFromRow(row: TypeRow): ReactionType[] {
  if (row.id === null) return [];
  return [
    {
      id: row.id,
      name: row.name,
      mass: row.mass,
      countsAsVote: row.counts_as_vote !== 0,
      reactantTypes: row.reactant_types === null ? null : (JSON.parse(row.reactant_types) as string[]),
      minRate: row.min_rate_hundredths / 100,
      maxRate: row.max_rate_hundredths / 100,
      exclusiveGroup: row.exclusive_group,
      publicReacters: row.public_reacters !== 0,
    },
  ];
}
