/** The rows of the counters and totals tables, which are derived from a reactant's record. */
import { totalOf, type Counter, type ReactantRecord } from "../../domain/model.js";
import { scaledHotScore } from "../../domain/orders.js";
import type { Catalog } from "../../domain/reaction-types.js";
import type { Footprint } from "../../storage/event-log.js";
import type { SqlValue } from "../../database/sql.js";

export const PLACE_COLUMNS = ["ranked_type", "reactant_key", "group_key", "created_at"];
/** The columns that no reaction changes. */
export const FIXED_BY_PLACE = ["hot_unvoted", ...PLACE_COLUMNS];
export const COUNTER_COLUMNS = ["reactant_id", "type_id", "count", "rates_hundredths", ...PLACE_COLUMNS];
export const TOTAL_COLUMNS = [
  "reactant_id",
  "count",
  "weight_hundredths",
  "up",
  "down",
  "hot",
  "hot_unvoted",
  ...PLACE_COLUMNS,
];

// The key goes in as text, which both databases convert exactly for an integer column.
function place({ hidden, type, key, group, createdAt }: ReactantRecord): SqlValue[] {
  return [hidden ? null : type, key, group, createdAt];
}

export function samePlace(a: ReactantRecord, b: ReactantRecord): boolean {
  return a.hidden === b.hidden && a.group === b.group && a.createdAt === b.createdAt;
}

export function counterRow(reactant: ReactantRecord, { typeId, count, rates }: Counter): SqlValue[] {
  return [reactant.id, typeId, count, rates, ...place(reactant)];
}

export function totalRow(reactant: ReactantRecord, catalog: Catalog): SqlValue[] {
  const { count, weight, up, down, hot } = totalOf(reactant, catalog);
  return [
    reactant.id,
    count,
    weight,
    up,
    down,
    hot,
    scaledHotScore(0, reactant.createdAt),
    ...place(reactant),
  ];
}

export function footprintOf(reactant: ReactantRecord | undefined, catalog: Catalog): Footprint | null {
  if (!reactant || reactant.hidden) return null;
  const { up, down, count, weight, hot } = totalOf(reactant, catalog);
  const counters = reactant.counters.map(({ typeId, count, rates }) => [typeId, count, rates] as const);
  return [reactant.group, up, down, count, weight, hot, counters];
}
