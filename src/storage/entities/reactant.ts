/** A reactant is something that receives reactions, named by the application's own type and key. */
import type { StoredExtra } from "../../domain/extra-columns.js";
import type { Counter, ReactantRecord } from "../../domain/model.js";
import { defineEntity, KEY, NAME, type RowOf } from "./entity.js";

export const REACTANT = defineEntity({
  name: "Reactant",
  table: "reactants",
  columns: {
    id: { type: "bigint", primary: true },
    type: { type: NAME },
    reactant_key: { type: { keyOf: "reactants" } },
    group_key: { type: KEY, nullable: true },
    hidden: { type: "flag" },
    automatic: { type: "flag" },
    created_at: { type: "bigint" },
  },
  indices: { key: { columns: ["reactant_key", "type"], unique: true } },
  relations: {
    reactions: { target: "reactions", inverseOf: "reactant" },
    counters: { target: "reaction_counters", inverseOf: "reactant" },
    total: { target: "reaction_totals", inverseOf: "reactant", only: true },
  },
});

export type ReactantRow = RowOf<typeof REACTANT>;

export function reactantRow({
  id,
  type,
  key,
  group,
  hidden,
  automatic,
  createdAt,
}: ReactantRecord): ReactantRow {
  return {
    id,
    type,
    reactant_key: key,
    group_key: group,
    hidden: Number(hidden),
    automatic: Number(automatic),
    created_at: createdAt,
  };
}

/** The version and the counters are stored in the aggregate tables. */
export function reactantOf(
  row: ReactantRow,
  extra: StoredExtra,
  version: number,
  counters: readonly Counter[],
): ReactantRecord {
  return {
    id: row.id,
    type: row.type,
    key: row.reactant_key,
    group: row.group_key,
    hidden: row.hidden !== 0,
    createdAt: row.created_at,
    automatic: row.automatic !== 0,
    extra,
    version,
    counters,
  };
}
