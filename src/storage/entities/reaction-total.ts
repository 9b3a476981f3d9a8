/** A total sums all of a reactant's reactions. Every registered reactant has one. */
import { totalOf, type ReactantRecord } from "../../domain/model.js";
import type { Catalog } from "../../domain/reaction-types.js";
import { defineEntity, KEY, NAME, type RowOf } from "./entity.js";

/** The columns that follow from the reactant's counters and its date. */
export const SUM_COLUMNS = {
  count: { type: "bigint" },
  weight_hundredths: { type: "bigint" },
  up: { type: "bigint" },
  down: { type: "bigint" },
  hot: { type: "bigint" },
} as const;

/** Copies from the reactant's row, so that a ranking is loaded without a join. No reaction changes them. */
export const COPIED_COLUMNS = {
  /** The reactant's type, or null while it is hidden. */
  ranked_type: { type: NAME, nullable: true },
  reactant_key: { type: { keyOf: "reactants", copy: true } },
  group_key: { type: KEY, nullable: true },
  created_at: { type: "bigint" },
} as const;

export const REACTION_TOTAL = defineEntity({
  name: "ReactionTotal",
  table: "reaction_totals",
  columns: {
    reactant_id: { type: "bigint", primary: true },
    ...SUM_COLUMNS,
    /** The reactant's version. It is kept here because every reaction changes this row anyway. */
    version: { type: "bigint" },
    ...COPIED_COLUMNS,
  },
  indices: {
    age: { columns: ["ranked_type", "created_at", "reactant_key", "group_key"] },
    by_group: { columns: ["ranked_type", "group_key"] },
  },
  relations: { reactant: { target: "reactants", column: "reactant_id", oneToOne: true } },
});

export type TotalRow = RowOf<typeof REACTION_TOTAL>;

/** Whether two versions of a reactant give its total the same copied columns. */
export function sameCopies(a: ReactantRecord, b: ReactantRecord): boolean {
  return a.hidden === b.hidden && a.group === b.group && a.createdAt === b.createdAt;
}

export function totalRow(reactant: ReactantRecord, catalog: Catalog): TotalRow {
  const { count, weight, up, down, hot } = totalOf(reactant, catalog);
  return {
    reactant_id: reactant.id,
    count,
    weight_hundredths: weight,
    up,
    down,
    hot,
    version: reactant.version,
    ranked_type: reactant.hidden ? null : reactant.type,
    reactant_key: reactant.key,
    group_key: reactant.group,
    created_at: reactant.createdAt,
  };
}
