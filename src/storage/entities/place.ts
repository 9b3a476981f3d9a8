/** Counters and totals repeat what places their reactant, so that a ranking is read with no join. */
import type { ReactantRecord } from "../../domain/model.js";
import { KEY, NAME } from "./entity.js";

export const PLACE_COLUMNS = {
  /** The reactant's type, or null while it is hidden. */
  ranked_type: { type: NAME, nullable: true },
  reactant_key: { type: { keyOf: "reactants", copy: true } },
  group_key: { type: KEY, nullable: true },
  created_at: { type: "bigint" },
} as const;

export function placeRow({ hidden, type, key, group, createdAt }: ReactantRecord) {
  return { ranked_type: hidden ? null : type, reactant_key: key, group_key: group, created_at: createdAt };
}

export function samePlace(a: ReactantRecord, b: ReactantRecord): boolean {
  return a.hidden === b.hidden && a.group === b.group && a.createdAt === b.createdAt;
}
