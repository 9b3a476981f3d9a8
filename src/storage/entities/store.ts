/** The store's one row: what it is, and the counters that every write moves. Whoever writes locks it first. */
import { defineEntity, NAME, type RowOf } from "./entity.js";

/** These never change, or only in a migration. */
const FIXED_COLUMNS = {
  id: { type: "int", primary: true },
  /** Random. It keeps cursors and messages to their own store. */
  store_id: { type: NAME },
  /** The secret from which the keys are derived that hide the order of ids and cursors from outsiders. See cursor-cipher.ts. */
  secret: { type: { exact: 64 }, secret: true },
  /**
   * Format 1 gave out event cursors that show their number in the log. This is the log's last number at the upgrade.
   * Such a cursor is accepted only up to it, so that nobody can make one up for a later event.
   */
  open_cursors_through: { type: "bigint" },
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
  reweighed_through: { type: "bigint", nullable: true },
  last_silent_change: { type: "bigint" },
} as const;

export const STORE = defineEntity({
  name: "Store",
  table: "store",
  columns: {
    ...FIXED_COLUMNS,
    ...STATE_COLUMNS,
    /** The saved formulas as a JSON list, or null for none. They are read with the reaction types. */
    formulas: { type: "longtext", nullable: true },
  },
});

export type StoreRow = RowOf<typeof STORE>;
export type StateRow = Pick<StoreRow, keyof typeof STATE_COLUMNS>;

export const STATE_COLUMN_NAMES = Object.keys(STATE_COLUMNS) as (keyof StateRow)[];

export interface StoreState {
  format: number;
  /** The log's clock: every event, change and commit takes the next number. */
  sequence: number;
  lastEvent: number;
  /** The newest event that was trimmed from the log. */
  trimmedEvent: number;
  lastId: number;
  /** Rises when the reaction types or the formulas change, or anything else that may show in any reactant. */
  typesVersion: number;
  /** The version of every reactant that is not registered, so that a deleted one's version does not fall. */
  lastDeletion: number;
  /** While totals are being brought up to a changed mass: the id of the last reactant that is done. */
  reweighAfter: number | null;
  /** The last time that a reaction was added or got another rate with no event to tell of it, as in an import. */
  lastSilentChange: number;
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
    reweighAfter: row.reweighed_through,
    lastSilentChange: row.last_silent_change,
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
    reweighed_through: state.reweighAfter,
    last_silent_change: state.lastSilentChange,
  };
}
