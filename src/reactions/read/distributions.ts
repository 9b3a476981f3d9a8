/** Reads how many of a counter's reactions have each rate. The cost grows with the distinct rates, not with the reactions. */
import { sql } from "../../database/sql.js";
import { PlauditError } from "../../domain/errors.js";
import { UNSTORED_RATE } from "../../storage/entities/reaction-rate.js";
import type { Reads } from "./reads.js";
import type { CounterView } from "./views.js";

/** The most rates that one request may read. A counter has at most 9,999, so any single one fits. */
export const MAX_RATES = 10_000;

export type Distribution = { rate: number; count: number }[];

export type CounterKey = readonly [reactantId: number, typeId: number];

export function tooManyRates(): PlauditError {
  return new PlauditError(
    "LIMIT_EXCEEDED",
    `The distributions have more than ${MAX_RATES} rates together. Ask for fewer at once.`,
  );
}

/** Undefined where the counter alone does not tell. */
export function evidentDistribution({ type, count }: CounterView): Distribution | undefined {
  if (count === 0) return [];
  return type.minRate === type.maxRate ? [{ rate: type.minRate, count }] : undefined;
}

export function counterKeyOf({ reactant, type }: CounterView): CounterKey {
  return [reactant.rowId ?? 0, type.id];
}

/** One for each key, lowest rate first. One statement, so that each adds up to its counter at one instant. */
export async function readDistributions(
  { store, source }: Reads,
  keys: readonly CounterKey[],
): Promise<Distribution[]> {
  const { reaction_counters, reaction_rates } = store.layout.tables;
  const rows = await source.query<{
    id: number;
    typeId: number;
    total: number;
    rate: number | null;
    count: number;
  }>(
    sql`SELECT c.reactant_id AS id, c.type_id AS typeId, c.count AS total, d.rate_hundredths AS rate, d.count
      FROM ${reaction_counters} c LEFT JOIN ${reaction_rates} d ON d.reactant_id = c.reactant_id AND d.type_id = c.type_id
      WHERE ${store.database.dialect.pairIn(sql`c.reactant_id`, sql`c.type_id`, keys)} LIMIT ${MAX_RATES + 1}`,
  );
  if (rows.length > MAX_RATES) throw tooManyRates();
  const byKey = new Map<string, Distribution>();
  for (const { id, typeId, total, rate, count } of rows) {
    const key = [id, typeId].join();
    if (!byKey.has(key)) byKey.set(key, [{ rate: UNSTORED_RATE / 100, count: total }]);
    if (rate === null) continue;
    const distribution = byKey.get(key)!;
    distribution[0]!.count -= count;
    distribution.push({ rate: rate / 100, count });
  }
  return keys.map((key) =>
    (byKey.get(key.join()) ?? []).filter(({ count }) => count > 0).sort((a, b) => a.rate - b.rate),
  );
}
