/** What a commit record says of one reactant: enough to keep a ranking exact without reading its rows. */
import { isNumeric } from "../domain/formula/saved.js";
import type { ReactantRecord } from "../domain/model.js";
import { storedTags } from "./entities/reactant.js";
import type { Layout } from "./layout.js";

/** Rates are in hundredths. These are tuples because one change is logged for each vote. */
export type LoggedCounter = readonly [
  typeId: number,
  count: number,
  rates: number,
  weightedCount: number,
  weightedRates: number,
];

/** A counted reaction that was added or removed. The count and the rates are negative for one that was removed. */
export type ReactionChange = readonly [
  typeId: number,
  count: number,
  rates: number,
  createdAt: number,
  reacterId: number,
  influence: number,
];

/** All that rankings know of a reactant. `numbers` has the added columns that a formula can read. */
export type RankInputs = readonly [
  group: string | null,
  createdAt: number,
  counters: readonly LoggedCounter[],
  tags: string | null,
  numbers: Readonly<Record<string, number>>,
  ownerId: number | null,
  closesAt: number | null,
  revealsAt: number | null,
];

/**
 * What the reactant was before the commit. "new": not registered, so it had no reactions. "ranked": visible, in
 * `formerGroup`. "unranked": hidden, or its aggregates were wrong, so rankings cannot build on what they hold of it.
 */
export type FormerState = "new" | "ranked" | "unranked";

/**
 * `now` is null if the reactant is now hidden or deleted. `secretUntil` is set if it is sealed and only its reactions
 * changed: until that time, no push may show outsiders that the change was made.
 */
export type ReactantChange = readonly [
  id: number,
  type: string,
  key: string,
  was: FormerState,
  now: RankInputs | null,
  changes: readonly ReactionChange[],
  formerGroup: string | null,
  secretUntil?: number,
];

export function rankInputsOf(layout: Layout, reactant: ReactantRecord | undefined): RankInputs | null {
  if (!reactant || reactant.hidden) return null;
  const { names, columns } = layout.extra.reactants;
  const numbers: Record<string, number> = {};
  for (const name of names)
    if (isNumeric(columns[name]?.type)) numbers[name] = Number(reactant.extra[name] ?? 0);
  const counters = reactant.counters.map((it): LoggedCounter => [
    it.typeId,
    it.count,
    it.rates,
    it.weightedCount,
    it.weightedRates,
  ]);
  const { group, createdAt, tags, owner, closesAt, revealsAt } = reactant;
  return [group, createdAt, counters, storedTags(tags), numbers, owner?.id ?? null, closesAt, revealsAt];
}
