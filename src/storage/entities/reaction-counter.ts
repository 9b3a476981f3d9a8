/** A counter sums a reactant's reactions of one type. It exists only while there are any. */
import type { Counter } from "../../domain/model.js";
import { defineEntity, type RowOf } from "./entity.js";

export const REACTION_COUNTER = defineEntity({
  name: "ReactionCounter",
  table: "reaction_counters",
  columns: {
    reactant_id: { type: "bigint", primary: true },
    type_id: { type: "int", primary: true },
    count: { type: "bigint" },
    rates_hundredths: { type: "bigint" },
    weighted_count: { type: "bigint" },
    weighted_rates_hundredths: { type: "bigint" },
  },
  indices: { by_type: { columns: ["type_id"] } },
  relations: {
    reactant: { target: "reactants", column: "reactant_id" },
    type: { target: "reaction_types", column: "type_id" },
  },
});

export type CounterRow = RowOf<typeof REACTION_COUNTER>;

export function counterRow(reactantId: number, counter: Counter): CounterRow {
  return {
    reactant_id: reactantId,
    type_id: counter.typeId,
    count: counter.count,
    rates_hundredths: counter.rates,
    weighted_count: counter.weightedCount,
    weighted_rates_hundredths: counter.weightedRates,
  };
}
