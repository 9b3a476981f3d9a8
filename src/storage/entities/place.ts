/** Rankings read the aggregates by index alone, so counters and totals both repeat what places their reactant. */
import type { ReactantRecord } from "../../domain/model.js";
import { KEY, NAME } from "./entity.js";

export const PLACE_COLUMNS = {
  /** The reactant's type, or null while it is hidden. */
  ranked_type: { type: NAME, nullable: true },
  reactant_key: { type: { keyOf: "reactants", copy: true } },
  group_key: { type: KEY, nullable: true },
  created_at: { type: "bigint" },
} as const;

/** What every ranking index ends in: the order of ties, and the group to filter by. */
export const TIES = ["created_at", "reactant_key", "group_key"] as const;

export function placeRow({ hidden, type, key, group, createdAt }: ReactantRecord) {
  return { ranked_type: hidden ? null : type, reactant_key: key, group_key: group, created_at: createdAt };
}

export function samePlace(a: ReactantRecord, b: ReactantRecord): boolean {
  return a.hidden === b.hidden && a.group === b.group && a.createdAt === b.createdAt;
}
