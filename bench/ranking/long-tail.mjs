/**
 * One ranking with a long tail: ten votes a reactant on average, three in ten with none, a few with a hundred
 * thousand. Only the aggregates are stored, as an all-time ranking reads nothing else.
 */
import { counterRow, REACTION_COUNTER } from "../../dist/storage/entities/reaction-counter.js";
import { REACTION_TOTAL, totalRow } from "../../dist/storage/entities/reaction-total.js";
import { seededRandom } from "../rig/figures.mjs";
import { REACTANT_COLUMNS, seed } from "../rig/seeding.mjs";

const SPAN_MS = 5 * 365 * 86_400_000;
const STAR_ID = 3;

/** A function from 0, 1, 2 and so on, in that order, to the same records in every run. */
function records(count, start) {
  const random = seededRandom();
  return (n) => {
    const votes = Math.floor(3.2 * (random() ** (-1 / 1.3) - 1));
    const up = Math.min(votes, Math.round(votes * (0.45 + 0.6 * random())));
    const stars = Math.floor((votes * random()) / 8);
    const counters = [
      { typeId: 1, count: up, rates: up * 100 },
      { typeId: 2, count: votes - up, rates: (votes - up) * 100 },
      { typeId: STAR_ID, count: stars, rates: Math.round(stars * (2 + 3 * random())) * 100 },
    ]
      .filter((counter) => counter.count > 0)
      .map((it) => ({ ...it, weightedCount: it.count, weightedRates: it.rates }));
    const createdAt = start + Math.floor((SPAN_MS * n) / count);
    return {
      id: n + 1,
      type: "Post",
      key: String(n),
      group: null,
      hidden: false,
      createdAt,
      counters,
      version: 0,
    };
  };
}

export function seedLongTail(database, count) {
  const start = Date.now() - SPAN_MS;
  return seed(database, async (tenant, insert) => {
    await tenant.writes.saveReactionType({ name: "Star", mass: 0, minRate: 1, maxRate: 5 });
    const catalog = await tenant.primary.reads.catalog();
    const fill = (table, columns, rowsOf) => {
      const recordOf = records(count, start);
      return insert(table, columns, count, (n) => rowsOf(recordOf(n)));
    };
    await fill("reactants", REACTANT_COLUMNS, ({ id, key, createdAt }) => [
      [id, "Post", key, null, 0, 0, createdAt],
    ]);
    await fill("reaction_totals", REACTION_TOTAL.columnNames, (it) => [
      REACTION_TOTAL.valuesOf(totalRow(it, catalog)),
    ]);
    await fill("reaction_counters", REACTION_COUNTER.columnNames, (it) =>
      it.counters.map((counter) => REACTION_COUNTER.valuesOf(counterRow(it.id, counter))),
    );
  });
}
