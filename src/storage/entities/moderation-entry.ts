/**
 * An entry records one thing that staff did. It names reacters by id alone, so erasing one erases the key here too,
 * and it has no foreign keys, as it outlives what it is about.
 */
import { sql, type Sql } from "../../database/sql.js";
import type { Change, Moderation, ModerationAction } from "../../domain/moderation.js";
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
    actor: { type: "longtext", nullable: true },
    /** Its `change`, as JSON. That word is reserved in MySQL. */
    changed_values: { type: "longtext", nullable: true },
    undone_at: { type: "bigint", nullable: true },
  },
  indices: { by_time: { columns: ["occurred_at", "id"] } },
});

export type ModerationRow = RowOf<typeof MODERATION_ENTRY>;

/** An imported entry has null, or a negative id, for a reacter who was gone by then. */
export type StoredModeration = Moderation<number | null>;

export function moderationRow(id: number, entry: StoredModeration): ModerationRow {
  const { action, occurredAt, reason, banned, discounted, reacters, reactants, reactionType } = entry;
  const detail = {
    banned,
    discounted,
    reacters,
    owners: entry.owners.length > 0 ? entry.owners : undefined,
    reactants: reactants.map(({ type, key }) => ({ type, key })),
    reactionType,
  };
  return {
    id,
    action,
    occurred_at: occurredAt,
    reason,
    detail: JSON.stringify(detail),
    actor: entry.actor,
    changed_values: entry.change && JSON.stringify(entry.change),
    undone_at: entry.undoneAt,
  };
}

export function moderationOf(row: ModerationRow): StoredModeration {
  const { action, occurred_at, reason, detail, actor, changed_values } = row;
  return {
    owners: [],
    ...(JSON.parse(detail) as Omit<StoredModeration, "owners">),
    undoneAt: row.undone_at,
    action: action as ModerationAction,
    occurredAt: occurred_at,
    reason,
    actor,
    change: changed_values === null ? null : (JSON.parse(changed_values) as Change),
  };
}

/** True of every entry `m` that names that reacter, and of a few others. No index serves it. */
export function mayName(reacterId: number): Sql {
  return sql`m.detail LIKE ${`%${reacterId}%`}`;
}
