/**
 * The tables of format 1. Released: a later change to them is a new migration.
 * Times are milliseconds since 1970, UTC. Rates and weights are whole hundredths. The writer hands out
 * every id while it holds the store's lock, so no column auto-increments.
 */
import type { TableName } from "../../config/config.js";

export type ColumnType =
  | "flag"
  | "int"
  | "bigint"
  | "longtext"
  /** Text compared byte for byte, of up to this many characters. */
  | { readonly exact: number }
  /** The configured key type. A `copy` only sorts, so it need not match the application's collation. */
  | { readonly keyOf: "reactants" | "reacters"; readonly copy?: true };

export interface TableDefinition {
  /** A name that ends in `?` is that of a nullable column. */
  readonly columns: Readonly<Record<string, ColumnType>>;
  readonly primaryKey: readonly string[];
  /** By purpose, as Layout.keyName takes it. A column may end in ` DESC`. */
  readonly unique?: Readonly<Record<string, readonly string[]>>;
  readonly indexes?: Readonly<Record<string, readonly string[]>>;
  /** By purpose: the column, and the table whose `id` it holds. They all RESTRICT. */
  readonly foreignKeys?: Readonly<Record<string, readonly [column: string, parent: TableName]>>;
}

const NAME = { exact: 64 };
const KEY = { exact: 191 };

// Rankings read aggregates by index alone, so these repeat what places a reactant.
// `ranked_type` is the reactant's type, or null while it is hidden.
const PLACE = {
  "ranked_type?": NAME,
  reactant_key: { keyOf: "reactants", copy: true },
  "group_key?": KEY,
  created_at: "bigint",
} as const;
const TIES = ["created_at", "reactant_key", "group_key"];

export const FIRST_TABLES = {
  store: {
    columns: {
      id: "int",
      store_id: NAME,
      sequence: "bigint",
      last_event: "bigint",
      trimmed_event: "bigint",
      last_id: "bigint",
      types_version: "bigint",
      last_deletion: "bigint",
      "reweigh_after?": "bigint",
      plaudit_manifest: "longtext",
    },
    primaryKey: ["id"],
  },
  reaction_types: {
    columns: {
      id: "int",
      name: NAME,
      match_name: { exact: 255 },
      mass: "int",
      counts_as_vote: "flag",
      "reactant_types?": "longtext",
      min_rate_hundredths: "int",
      max_rate_hundredths: "int",
      "exclusive_group?": NAME,
      public_reacters: "flag",
    },
    primaryKey: ["id"],
    unique: { name: ["match_name"] },
  },
  reacters: {
    columns: {
      id: "bigint",
      type: NAME,
      "reacter_key?": { keyOf: "reacters" },
      "alias?": KEY,
      retired: "flag",
    },
    primaryKey: ["id"],
    unique: { key: ["reacter_key", "type"], alias: ["alias"] },
    indexes: { type: ["type", "id"] },
  },
  reactants: {
    columns: {
      id: "bigint",
      type: NAME,
      reactant_key: { keyOf: "reactants" },
      "group_key?": KEY,
      hidden: "flag",
      automatic: "flag",
      created_at: "bigint",
    },
    primaryKey: ["id"],
    unique: { key: ["reactant_key", "type"] },
  },
  reactions: {
    columns: {
      id: "bigint",
      reacter_id: "bigint",
      reactant_id: "bigint",
      type_id: "int",
      rate_hundredths: "int",
      created_at: "bigint",
    },
    primaryKey: ["id"],
    unique: { once: ["reacter_id", "reactant_id", "type_id"] },
    indexes: {
      by_reactant: ["reactant_id", "created_at", "id", "type_id", "rate_hundredths"],
      by_reacter: ["reacter_id", "created_at"],
      by_time: ["type_id", "created_at", "reactant_id", "rate_hundredths"],
    },
    foreignKeys: {
      reacter_fk: ["reacter_id", "reacters"],
      reactant_fk: ["reactant_id", "reactants"],
      type_fk: ["type_id", "reaction_types"],
    },
  },
  reaction_counters: {
    columns: { reactant_id: "bigint", type_id: "int", count: "bigint", rates_hundredths: "bigint", ...PLACE },
    primaryKey: ["reactant_id", "type_id"],
    indexes: { sums: ["type_id", "ranked_type", "count", "rates_hundredths", ...TIES] },
    foreignKeys: { reactant_fk: ["reactant_id", "reactants"], type_fk: ["type_id", "reaction_types"] },
  },
  reaction_totals: {
    columns: {
      reactant_id: "bigint",
      count: "bigint",
      weight_hundredths: "bigint",
      up: "bigint",
      down: "bigint",
      hot: "bigint",
      // The HOT score at weight 0, which is where a reactant stands when a period holds none of its reactions.
      hot_unvoted: "bigint",
      version: "bigint",
      ...PLACE,
    },
    primaryKey: ["reactant_id"],
    indexes: {
      votes: ["ranked_type", "up", "down", ...TIES],
      sums: ["ranked_type", "count", "weight_hundredths", ...TIES],
      hot: ["ranked_type", "hot DESC", ...TIES],
      hot_unvoted: ["ranked_type", "hot_unvoted DESC", ...TIES],
      age: ["ranked_type", ...TIES],
      by_group: ["ranked_type", "group_key"],
    },
    foreignKeys: { reactant_fk: ["reactant_id", "reactants"] },
  },
  // No foreign keys: an event outlives its reaction. A row of kind COMMIT has only `detail`.
  events: {
    columns: {
      sequence: "bigint",
      kind: { exact: 16 },
      occurred_at: "bigint",
      "reaction_id?": "bigint",
      "reaction_type?": NAME,
      "reactant_type?": NAME,
      "reactant_key?": KEY,
      "group_key?": KEY,
      "reacter_id?": "bigint",
      "public_reacter?": "flag",
      "rate_hundredths?": "int",
      "previous_rate_hundredths?": "int",
      "weight_hundredths?": "int",
      "created_at?": "bigint",
      "detail?": "longtext",
    },
    primaryKey: ["sequence"],
  },
} as const satisfies Record<Exclude<TableName, "migrations">, TableDefinition>;
