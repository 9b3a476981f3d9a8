/** What a reactant will look like once the server has accepted the viewer's change. */
import type { Counter, Reactant, RateUpdate } from "./types.js";

export interface Change {
  readonly type: string;
  /** Null removes the reaction. Undefined keeps its rate, or gives a new one the rate 1. */
  readonly rate: number | null | undefined | RateUpdate;
}

/** Names match as on the server: whatever their letter case, composition and emoji selector. */
export function matchName(name: string): string {
  return name.replaceAll("\uFE0F", "").toLowerCase().normalize();
}

/** The counter of one reaction type. Undefined if the reactant does not accept that type. */
export function findCounter(reactant: Reactant, type: string): Counter | undefined {
  return reactant.counters.find((counter) => matchName(counter.type.name) === matchName(type));
}

/** The rate nearest to `wanted` that the type accepts. */
export function allowedRate({ type: { minRate, maxRate, rateStep } }: Counter, wanted: number): number {
  const rate = Math.min(Math.max(wanted, minRate), maxRate);
  return rateStep ? toHundredth(minRate + Math.round((rate - minRate) / rateStep) * rateStep) : rate;
}

function toHundredth(value: number): number {
  // Adding 0 turns -0 into 0.
  return Math.round(value * 100) / 100 + 0;
}

function withViewerRate(counter: Counter, rate: number | null, sealed: boolean): Counter {
  if (rate === counter.viewerRate) return counter;
  if (sealed) return { ...counter, viewerHasReacted: rate !== null, viewerRate: rate };
  const gained = (rate ?? 0) - (counter.viewerRate ?? 0);
  const count = counter.count + Number(rate !== null) - Number(counter.viewerHasReacted);
  return {
    type: counter.type,
    count,
    weight: toHundredth(counter.weight + counter.type.mass * gained),
    meanRate: count > 0 ? toHundredth((counter.meanRate ?? 0) * counter.count + gained) / count : null,
    viewerHasReacted: rate !== null,
    viewerRate: rate,
  };
}

/** Unless the rate is a function, a state that already has the change stays as it is. */
export function applyChange(reactant: Reactant, change: Change): Reactant {
  const target = findCounter(reactant, change.type);
  if (!target) return reactant;
  const given = typeof change.rate === "function" ? change.rate(target.viewerRate) : change.rate;
  const rate = given === undefined ? (target.viewerRate ?? 1) : given;
  const replacedGroup = rate === null ? null : target.type.exclusiveGroup;

  const counters = reactant.counters.map((counter) => {
    if (counter === target) return withViewerRate(counter, rate, reactant.sealed);
    const replaced = replacedGroup !== null && counter.type.exclusiveGroup === replacedGroup;
    return replaced ? withViewerRate(counter, null, reactant.sealed) : counter;
  });
  const sum = (field: "count" | "weight"): number =>
    toHundredth(counters.reduce((total, counter) => total + counter[field], 0));
  return { ...reactant, counters, total: { count: sum("count"), weight: sum("weight") } };
}
