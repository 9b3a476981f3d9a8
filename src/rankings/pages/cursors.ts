/**
 * A cursor holds a row's inputs, not its score, so a mean that has moved since then moves the position with its ties.
 * It is sealed, as inputs may be hidden columns, and a made-up time would have the whole ranking scored anew.
 */
import { notACursor, undecryptableCursor } from "../../domain/cursors.js";
import { type Ref } from "../../domain/refs.js";
import type { Store } from "../../storage/store.js";
import type { Seniority } from "../boards/members.js";
import { agesWithTime, type Pinned, type Plan, type Scoring } from "../plan.js";
import { isNarrowed, type RankingQuery } from "../query.js";

const MAX_CURSOR_LENGTH = 8192;

export interface Cursor extends Seniority {
  /** Null if the ranking does not depend on them. */
  readonly pinned: Pinned | null;
  readonly inputs: readonly number[];
}

/** An owner's place among the owners. */
export interface OwnerCursor {
  readonly pinned: Pinned | null;
  readonly score: number;
  readonly id: number;
  readonly ref: Ref;
}

function scopeOf(query: RankingQuery, { formula, only }: Scoring): string {
  const { type, group, by, period, season, where } = query;
  const isBuiltIn = query.formula === null && query.expression === null;
  return JSON.stringify([type, group, isBuiltIn ? [by, only?.id] : formula.text, period, season, where]);
}

/** The indexes of the formula's inputs in the order of their labels, which no prior changes. */
function labelOrder({ formula: { inputs } }: Scoring): number[] {
  return [...inputs.keys()].sort((a, b) => (inputs[a]!.label < inputs[b]!.label ? -1 : 1));
}

export function pinnedBy({ query, formula, asOf }: Plan, createdSince: number | null): Pinned | null {
  return agesWithTime(formula) || query.season || query.where.createdWithin ? { asOf, createdSince } : null;
}

export function closeOwnerCursor(store: Store, plan: Plan, cursor: OwnerCursor): string {
  return store.cipher.rankingCursors.encrypt(`owners ${scopeOf(plan.query, plan)}`, JSON.stringify(cursor));
}

export function openOwnerCursor(
  store: Store,
  query: RankingQuery,
  scoring: Scoring,
  text: string,
): OwnerCursor {
  const opened = unseal(store, `owners ${scopeOf(query, scoring)}`, text);
  if (opened === undefined) throw notACursor();
  return JSON.parse(opened) as OwnerCursor;
}

function unseal({ cipher }: Store, scope: string, text: string): string | undefined {
  return text.length > MAX_CURSOR_LENGTH ? undefined : cipher.rankingCursors.decrypt(scope, text);
}

export function encodeCursor(
  store: Store,
  plan: Plan,
  { createdAt, key }: Seniority,
  inputs: readonly number[],
  pinned: Pinned | null,
): string {
  const { query } = plan;
  // As text, since JSON has no infinity.
  const values = labelOrder(plan).map((index) => String(inputs[index]));
  return store.cipher.rankingCursors.encrypt(
    scopeOf(query, plan),
    JSON.stringify([pinned, createdAt, key, ...values]),
  );
}

export function decodeCursor(store: Store, query: RankingQuery, scoring: Scoring, text: string): Cursor {
  const opened = unseal(store, scopeOf(query, scoring), text);
  if (opened === undefined) throw undecryptableCursor(text);
  const [pinned, createdAt, key, ...values] = JSON.parse(opened) as [
    Pinned | null,
    number,
    string,
    ...string[],
  ];
  const order = labelOrder(scoring);
  return { pinned, createdAt, key, inputs: order.map((_index, at) => Number(values[order.indexOf(at)])) };
}
