/**
 * A cursor holds a row's inputs, not its score. If a mean has moved since, the position is scored again and stays beside
 * the same rows. It is encrypted, as inputs are for staff only, and a forged time would have the whole ranking scored anew.
 */
import { undecryptableCursor } from "../../domain/cursors.js";
import type { Ref } from "../../domain/refs.js";
import type { Store } from "../../storage/store.js";
import type { TieBreak } from "../boards/members.js";
import { agesWithTime, isRandom, shufflesDaily, type Pinned, type Plan, type Scoring } from "../plan.js";
import type { RankingQuery } from "../query.js";
import type { Scoreboard } from "./scoreboard.js";

const MAX_CURSOR_LENGTH = 8192;

export interface Cursor extends TieBreak {
  /** Null if the ranking does not depend on them. */
  readonly pinned: Pinned | null;
  readonly inputs: readonly number[];
}

/** An owner's position among the owners. */
export interface OwnerCursor {
  readonly pinned: Pinned | null;
  readonly score: number;
  readonly id: number;
  readonly ref: Ref;
}

function scopeOf(query: RankingQuery, { formula, only }: Scoring): string {
  const { type, group, by, period, season, seed } = query;
  // A reader who blocks an author between two pages can go on from the same position.
  const where = { ...query.where, notOwners: undefined };
  const isBuiltIn = query.formula === null && query.expression === null;
  const scope = [type, group, isBuiltIn ? [by, only?.id] : formula.text, period, season, where];
  return JSON.stringify(isRandom(formula) ? [...scope, seed] : scope);
}

/** The indexes of the formula's inputs in the order of their labels, which no prior changes. */
function labelOrder({ formula: { inputs } }: Scoring): number[] {
  return [...inputs.keys()].sort((a, b) => (inputs[a]!.label < inputs[b]!.label ? -1 : 1));
}

/** The times that a cursor must keep, so that the next page is of the same ranking. */
export function timesToPin({ query, formula, asOf }: Plan, scoreboard: Scoreboard): Pinned | null {
  // The oldest reactant's date selects the same reactants as the exact bound, and does not change with every read.
  const createdSince = query.where.createdWithin ? scoreboard.oldest : null;
  const goesByTime =
    agesWithTime(formula) || shufflesDaily({ query, formula }) || query.season || query.where.createdWithin;
  return goesByTime ? { asOf, createdSince } : null;
}

export function encodeOwnerCursor(store: Store, plan: Plan, cursor: OwnerCursor): string {
  return store.cipher.rankingCursors.encrypt(`owners ${scopeOf(plan.query, plan)}`, JSON.stringify(cursor));
}

export function decodeOwnerCursor(
  store: Store,
  query: RankingQuery,
  scoring: Scoring,
  text: string,
): OwnerCursor {
  return decrypt(store, `owners ${scopeOf(query, scoring)}`, text) as OwnerCursor;
}

function decrypt({ cipher }: Store, scope: string, text: string): unknown {
  const json = text.length > MAX_CURSOR_LENGTH ? undefined : cipher.rankingCursors.decrypt(scope, text);
  if (json === undefined) throw undecryptableCursor(text);
  return JSON.parse(json);
}

export function encodeCursor(
  store: Store,
  query: RankingQuery,
  scoring: Scoring,
  { createdAt, key }: TieBreak,
  inputs: readonly number[],
  pinned: Pinned | null,
): string {
  // As text, since JSON has no infinity.
  const values = labelOrder(scoring).map((index) => String(inputs[index]));
  return store.cipher.rankingCursors.encrypt(
    scopeOf(query, scoring),
    JSON.stringify([pinned, createdAt, key, ...values]),
  );
}

export function decodeCursor(store: Store, query: RankingQuery, scoring: Scoring, text: string): Cursor {
  const [pinned, createdAt, key, ...values] = decrypt(store, scopeOf(query, scoring), text) as [
    Pinned | null,
    number,
    string,
    ...string[],
  ];
  const order = labelOrder(scoring);
  return { pinned, createdAt, key, inputs: order.map((_index, at) => Number(values[order.indexOf(at)])) };
}
