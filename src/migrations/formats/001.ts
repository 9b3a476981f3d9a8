/**
 * Format 1: the tables and the first rows that every store starts from. Released, and never to be edited.
 * Times are milliseconds since 1970, UTC. Rates and weights are whole hundredths. The writer hands out
 * every id while it holds the store's lock, so no column auto-increments.
 */
import { randomBytes } from "node:crypto";
import type { Format } from "./format.js";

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
} as const;

/** Its tables are made from their definitions, so it has no steps. */
export const FORMAT_1: Format = { number: 1, tables: FIRST_TABLES, steps: () => [] };

const VOTE = {
  counts_as_vote: 1,
  min_rate_hundredths: 100,
  max_rate_hundredths: 100,
  exclusive_group: "vote",
  public_reacters: 0,
};

export const FIRST_TYPES = [
  { id: 1, name: "Like", match_name: "like", mass: 1, ...VOTE },
  { id: 2, name: "Dislike", match_name: "dislike", mass: -1, ...VOTE },
];

export function firstStoreRow(manifest: string): Record<string, string | number> {
  return {
    id: 1,
    store_id: randomBytes(9).toString("base64url"),
    sequence: 0,
    last_event: 0,
    trimmed_event: 0,
    last_id: 0,
    types_version: 0,
    last_deletion: 0,
    plaudit_manifest: manifest,
  };
}
