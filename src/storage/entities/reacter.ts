/** A reacter is somebody who reacts, named by the application's own type and key. */
import type { StoredExtra } from "../../domain/extra-columns.js";
import type { ReacterRecord } from "../../domain/model.js";
import { ERASED_TYPE } from "../../domain/refs.js";
import { defineEntity, KEY, NAME, type RowOf } from "./entity.js";

export const REACTER = defineEntity({
  name: "Reacter",
  table: "reacters",
  columns: {
    id: { type: "bigint", primary: true },
    type: { type: NAME },
    /** Null once it was erased. The type is then empty, and `alias` stands in for the key. */
    reacter_key: { type: { keyOf: "reacters" }, nullable: true },
    alias: { type: KEY, nullable: true },
    retired: { type: "flag" },
    // These have long names, as an application may well have added a column named `banned` or `registered_at`.
    writes_banned: { type: "flag" },
    reactions_discounted: { type: "flag" },
    reacter_since: { type: "bigint", nullable: true },
    reacter_influence: { type: "int" },
  },
  indices: {
    key: { columns: ["reacter_key", "type"], unique: true },
    alias: { columns: ["alias"], unique: true },
    type: { columns: ["type", "id"] },
  },
  relations: { reactions: { target: "reactions", inverseOf: "reacter" } },
});

export type ReacterRow = RowOf<typeof REACTER>;

export function reacterRow(reacter: ReacterRecord): ReacterRow {
  const isErased = reacter.type === ERASED_TYPE;
  return {
    id: reacter.id,
    type: reacter.type,
    reacter_key: isErased ? null : reacter.key,
    alias: isErased ? reacter.key : null,
    retired: Number(reacter.retired),
    writes_banned: Number(reacter.banned),
    reactions_discounted: Number(reacter.discounted),
    reacter_since: reacter.registeredAt,
    reacter_influence: reacter.influence,
  };
}

export function reacterOf(row: ReacterRow, extra: StoredExtra): ReacterRecord {
  return {
    id: row.id,
    type: row.type,
    key: row.reacter_key ?? row.alias ?? "",
    retired: row.retired !== 0,
    banned: row.writes_banned !== 0,
    discounted: row.reactions_discounted !== 0,
    registeredAt: row.reacter_since,
    influence: row.reacter_influence,
    extra,
  };
}
