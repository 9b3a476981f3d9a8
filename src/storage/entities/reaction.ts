/** A reaction is what one reacter gave one reactant, of one type, at a rate. Every count derives from these rows. */
import { sql } from "../../database/sql.js";
import type { StoredExtra } from "../../domain/extra-columns.js";
import type { ReactionRecord } from "../../domain/model.js";
import { defineEntity, type RowOf } from "./entity.js";

/** What is read to add reactions up. The indexes hold it, so that the rows need not be read. */
const SUMMED = ["rate_hundredths", "is_uncounted", "applied_influence"] as const;

export const REACTION = defineEntity({
  name: "Reaction",
  table: "reactions",
  columns: {
    id: { type: "bigint", primary: true },
    reacter_id: { type: "bigint" },
    reactant_id: { type: "bigint" },
    type_id: { type: "int" },
    rate_hundredths: { type: "int" },
    created_at: { type: "bigint" },
    /** Set while its reacter is discounted, or a scoped discount covers it. Whatever adds reactions up must leave it out. */
    is_uncounted: { type: "flag" },
    applied_influence: { type: "int" },
  },
  indices: {
    once: { columns: ["reacter_id", "reactant_id", "type_id"], unique: true },
    by_reactant: {
      columns: ["reactant_id", "created_at", "id", "type_id", ...SUMMED],
    },
    by_reacter: { columns: ["reacter_id", "created_at"] },
    by_time: { columns: ["type_id", "created_at", "reactant_id", ...SUMMED] },
  },
  relations: {
    reacter: { target: "reacters", column: "reacter_id" },
    reactant: { target: "reactants", column: "reactant_id" },
    type: { target: "reaction_types", column: "type_id" },
  },
});

/** True of a reaction `x` that counts. */
export const IS_COUNTED = sql`x.is_uncounted = 0`;

export type ReactionRow = RowOf<typeof REACTION>;

export function reactionRow(reaction: ReactionRecord): ReactionRow {
  return {
    id: reaction.id,
    reacter_id: reaction.reacterId,
    reactant_id: reaction.reactantId,
    type_id: reaction.typeId,
    rate_hundredths: reaction.rate,
    created_at: reaction.createdAt,
    is_uncounted: Number(reaction.uncounted),
    applied_influence: reaction.influence,
  };
}

export function reactionOf(row: ReactionRow, extra: StoredExtra): ReactionRecord {
  return {
    id: row.id,
    reacterId: row.reacter_id,
    reactantId: row.reactant_id,
    typeId: row.type_id,
    rate: row.rate_hundredths,
    influence: row.applied_influence,
    createdAt: row.created_at,
    uncounted: row.is_uncounted !== 0,
    extra,
  };
}
