/** What a store holds. Records are immutable: a change makes a new one. */
import type { StoredExtra } from "./extra-columns.js";
import { weightOf } from "./influence.js";
import { scaledHotScore } from "./orders.js";
import { voteOf, type Catalog } from "./reaction-types.js";
import { sameTags, type Ref } from "./refs.js";

export interface Counter {
  readonly typeId: number;
  readonly count: number;
  /** The sum of the rates, in hundredths. */
  readonly rates: number;
  /** The same two sums, with each reaction taken as many times as its influence. */
  readonly weightedCount: number;
  readonly weightedRates: number;
}

/** How many of a reactant's reactions of one type have one rate, which is in hundredths. */
export interface RateCount {
  readonly typeId: number;
  readonly rate: number;
  readonly count: number;
}

/** A reacter as the author of a reactant. */
export interface Owner extends Ref {
  readonly id: number;
}

export interface Total {
  readonly count: number;
  /** In hundredths. */
  readonly weight: number;
  readonly up: number;
  readonly down: number;
  /** The HOT score, times HOT_SCALE. */
  readonly hot: number;
}

export interface ReactantRecord extends Ref {
  readonly id: number;
  readonly group: string | null;
  readonly tags: readonly string[];
  readonly hidden: boolean;
  readonly createdAt: number;
  readonly owner: Owner | null;
  readonly closesAt: number | null;
  /** Until then it is sealed: only staff may learn how its reactions are divided. */
  readonly revealsAt: number | null;
  /** The version that others than staff get while it is sealed. Reactions do not raise it. */
  readonly sealedVersion: number | null;
  /** The reactant that it was merged into, which may be gone. Only a hidden reactant has one. */
  readonly mergedIntoId: number | null;
  /**
   * Whether any of its reactions has ever been uncounted. While it is false, none has to be left out of anybody's
   * list.
   */
  readonly hadUncounted: boolean;
  /**
   * Whether its first reaction registered it, and no admin has registered it since. If so, importing older reactions
   * moves its `createdAt` back.
   */
  readonly automatic: boolean;
  readonly extra: StoredExtra;
  readonly version: number;
  /** Only the types that it has reactions of. */
  readonly counters: readonly Counter[];
}

export interface ReacterRecord extends Ref {
  readonly id: number;
  /** A guest that was claimed or merged: it can react no more. */
  readonly retired: boolean;
  readonly banned: boolean;
  /** Their reactions are uncounted, or are being made so. */
  readonly discounted: boolean;
  /** What their new reactions get. Their older ones have it too, or are being given it, except on what has closed. */
  readonly influence: number;
  /** Null for a reacter who was registered while the store had format 1, which did not record the time. */
  readonly registeredAt: number | null;
  readonly extra: StoredExtra;
}

export interface ReactionRecord {
  readonly id: number;
  readonly reacterId: number;
  readonly reactantId: number;
  readonly typeId: number;
  /** In hundredths. */
  readonly rate: number;
  /** Its reacter's influence, as far as that applies to it. */
  readonly influence: number;
  readonly createdAt: number;
  /** It is in no aggregate, and only its reacter and staff see it. */
  readonly uncounted: boolean;
  readonly extra: StoredExtra;
}

/** What is needed of a reaction whose reacter and reactant are known. */
export type BriefReaction = Pick<ReactionRecord, "id" | "typeId" | "rate" | "uncounted">;

export type EventKind = "ADDED" | "REMOVED" | "RATE_CHANGED";

export function isClosed({ closesAt }: Pick<ReactantRecord, "closesAt">, now: number): boolean {
  return closesAt !== null && closesAt <= now;
}

export function isSealed({ revealsAt }: Pick<ReactantRecord, "revealsAt">, now: number): boolean {
  return revealsAt !== null && revealsAt > now;
}

/** Whether two versions of a reactant differ in nothing that an admin sets. */
export function sameSettings(
  a: Omit<ReactantRecord, "version">,
  b: Omit<ReactantRecord, "version">,
): boolean {
  return (
    a.hidden === b.hidden &&
    a.group === b.group &&
    a.createdAt === b.createdAt &&
    sameTags(a.tags, b.tags) &&
    a.owner?.id === b.owner?.id &&
    a.closesAt === b.closesAt &&
    a.revealsAt === b.revealsAt &&
    a.extra === b.extra
  );
}

export function totalOf(reactant: Pick<ReactantRecord, "counters" | "createdAt">, catalog: Catalog): Total {
  let [count, weight, up, down] = [0, 0, 0, 0];
  for (const counter of reactant.counters) {
    const type = catalog.withId(counter.typeId);
    if (!type) continue;
    count += counter.count;
    weight += weightOf(type, counter.weightedRates);
    const vote = voteOf(type);
    if (vote === "up") up += counter.weightedCount;
    if (vote === "down") down += counter.weightedCount;
  }
  return { count, weight, up, down, hot: scaledHotScore(weight, reactant.createdAt) };
}

export function counterOf(counters: readonly Counter[], typeId: number): Counter | undefined {
  return counters.find((counter) => counter.typeId === typeId);
}

/** A number of reactions that are alike. It is negative for those that are taken away. */
export interface ReactionCount extends RateCount {
  readonly influence: number;
}

export function addToCounters(counters: readonly Counter[], added: ReactionCount): readonly Counter[] {
  const { typeId, rate, influence, count } = added;
  const before = counterOf(counters, typeId);
  const others = counters.filter((counter) => counter !== before);
  const after = {
    typeId,
    count: (before?.count ?? 0) + count,
    rates: (before?.rates ?? 0) + count * rate,
    weightedCount: (before?.weightedCount ?? 0) + count * influence,
    weightedRates: (before?.weightedRates ?? 0) + count * rate * influence,
  };
  return after.count > 0 ? [...others, after] : others;
}
