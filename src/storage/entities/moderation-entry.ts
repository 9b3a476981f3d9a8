/**
 * An entry records one thing that an admin did. It names reacters by id alone, so erasing one erases the key here too,
 * and it has no foreign keys, as it outlives what it is about.
 */
import type { Moderation, ModerationAction } from "../../domain/moderation.js";
import { defineEntity, type RowOf } from "./entity.js";

export const MODERATION_ENTRY = defineEntity({
  name: "ModerationEntry",
  table: "moderation_log",
  columns: {
    id: { type: "bigint", primary: true },
    action: { type: { exact: 32 } },
    occurred_at: { type: "bigint" },
    reason: { type: "longtext", nullable: true },
    /** The rest of the entry, as JSON. */
    detail: { type: "longtext" },
  },
  indices: { by_time: { columns: ["occurred_at", "id"] } },
});

export type ModerationRow = RowOf<typeof MODERATION_ENTRY>;

/** An imported entry has null for a reacter who had been erased. */
export type StoredModeration = Moderation<number | null>;

export function moderationRow(id: number, entry: StoredModeration): ModerationRow {
  const { action, occurredAt, reason, banned, discounted, reacters, reactants, reactionType } = entry;
  const detail = {
    banned,
    discounted,
    reacters,
    reactants: reactants.map(({ type, key }) => ({ type, key })),
    reactionType,
  };
  return { id, action, occurred_at: occurredAt, reason, detail: JSON.stringify(detail) };
}

export function moderationOf({ action, occurred_at, reason, detail }: ModerationRow): StoredModeration {
  return {
    ...(JSON.parse(detail) as StoredModeration),
    action: action as ModerationAction,
    occurredAt: occurred_at,
    reason,
  };
}
