/** The store's one row: what it is, and the counters that every write moves. Whoever writes locks it first. */
import { defineEntity, NAME, type RowOf } from "./entity.js";

/** These never change, or only in a migration. */
const FIXED_COLUMNS = {
  id: { type: "int", primary: true },
  /** Random. It keeps cursors and messages to their own store. */
  store_id: { type: NAME },
  /** The secret from which the keys are derived that hide the order of ids and cursors from outsiders. See cursor-cipher.ts. */
  secret: { type: { exact: 64 }, secret: true },
  /** The names, key types and added columns that the store was made with, as JSON. */
  plaudit_manifest: { type: "longtext" },
} as const;

/** StoreState says what each means. */
const STATE_COLUMNS = {
  format: { type: "int" },
  sequence: { type: "bigint" },
  last_event: { type: "bigint" },
  trimmed_event: { type: "bigint" },
  last_id: { type: "bigint" },
  types_version: { type: "bigint" },
  last_deletion: { type: "bigint" },
  last_silent_change: { type: "bigint" },
  discounts_version: { type: "bigint" },
  tombstone_keys: { type: "longtext", nullable: true, secret: true },
  sealed_until: { type: "bigint", nullable: true },
} as const;

export const STORE = defineEntity({
  name: "Store",
  table: "store",
  columns: {
    ...FIXED_COLUMNS,
    ...STATE_COLUMNS,
    /** The saved formulas as a JSON list, or null for none. They are read with the reaction types. */
    formulas: { type: "longtext", nullable: true },
    /** Whether any reaction type has ever had public reacters. It is read with the types too. */
    had_public_type: { type: "flag" },
  },
});

export type StoreRow = RowOf<typeof STORE>;
export type StateRow = Pick<StoreRow, keyof typeof STATE_COLUMNS>;

export const STATE_COLUMN_NAMES = Object.keys(STATE_COLUMNS) as (keyof StateRow)[];

export interface StoreState {
  format: number;
  /** The last number used in the log. Every event, change to a reactant and commit takes the next. */
  sequence: number;
  lastEvent: number;
  /** The newest event that was trimmed from the log. */
  trimmedEvent: number;
  lastId: number;
  /** Rises when the reaction types or the formulas change, or anything else that may show in any reactant. */
  typesVersion: number;
  /** The version of every reactant that is not registered, so that a deleted one's version does not fall. */
  lastDeletion: number;
  /** The last time that a reaction was added or got another rate with no event to tell of it, as in an import. */
  lastSilentChange: number;
  /** Rises when the scoped discounts change. It is 0 if there has never been one. */
  discountsVersion: number;
  /** The keys that tombstones are hashed with. The first makes new ones. Empty until there is a tombstone. */
  tombstoneKeys: readonly string[];
  /** No reactant is sealed from this time on, so reads need not look for any. It is 0 if none ever was. */
  sealedUntil: number;
}

export function stateOf(row: StateRow): StoreState {
  return {
    format: row.format,
    sequence: row.sequence,
    lastEvent: row.last_event,
    trimmedEvent: row.trimmed_event,
    lastId: row.last_id,
    typesVersion: row.types_version,
    lastDeletion: row.last_deletion,
    lastSilentChange: row.last_silent_change,
    discountsVersion: row.discounts_version,
    tombstoneKeys: row.tombstone_keys?.split(" ") ?? [],
    sealedUntil: row.sealed_until ?? 0,
  };
}

export function stateRow(state: StoreState): StateRow {
  return {
    format: state.format,
    sequence: state.sequence,
    last_event: state.lastEvent,
    trimmed_event: state.trimmedEvent,
    last_id: state.lastId,
    types_version: state.typesVersion,
    last_deletion: state.lastDeletion,
    last_silent_change: state.lastSilentChange,
    discounts_version: state.discountsVersion,
    tombstone_keys: state.tombstoneKeys.join(" ") || null,
    sealed_until: state.sealedUntil || null,
  };
}
