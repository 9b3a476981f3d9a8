/** How a plan reads a board: where each input comes from, and which slots meet the ranking's conditions. */
import { HOUR_MS } from "../../domain/time.js";
import { tagsOf } from "../../storage/entities/reactant.js";
import type { Board } from "../boards/board.js";
import { blockOf, type Column, type TextColumn } from "../boards/column.js";
import type { Members } from "../boards/members.js";
import type { ReactionLayer } from "../boards/reaction-layer.js";
import { agesWithTime, type BoundInput, type Plan } from "../plan.js";

export interface InputColumn {
  readonly column: Column;
  /** Turns what the column holds into what the formula reads. */
  readonly convert: (stored: number) => number;
}

/** Keeps the slots whose value in the column passes. */
export interface Condition {
  readonly column: Column;
  readonly passes: (stored: number) => boolean;
}

function inputColumn(board: Board, { span, asOf }: Plan, { input, measure, type }: BoundInput): InputColumn {
  if (!measure) {
    const toAge = (createdAt: number): number => Math.max(0, asOf - createdAt) / HOUR_MS;
    return {
      column: board.members.createdAt,
      convert: input.kind === "age" ? toAge : (createdAt) => createdAt / 1000,
    };
  }
  const column = board.columnOf(measure, span);
  if (!("ofRates" in measure) || !measure.ofRates) return { column, convert: (stored) => stored };
  let factor = input.kind === "weightOf" ? (type?.mass ?? 0) : 1;
  if (measure.halfLifeMs)
    factor = 2 ** (((board.layerOf(measure, span) as ReactionLayer).reference - asOf) / measure.halfLifeMs);
  return { column, convert: (hundredths) => (factor * hundredths) / 100 + 0 };
}

/** Each distinct text is tested once. */
function textCondition(
  board: Board,
  { span }: Plan,
  id: "group" | "tags",
  test: (text: string | null) => boolean,
): Condition {
  const column = board.columnOf({ id }, span) as TextColumn;
  const verdicts = new Map<number, boolean>();
  return {
    column,
    passes(index) {
      let verdict = verdicts.get(index);
      if (verdict === undefined) verdicts.set(index, (verdict = test(column.texts[index] ?? null)));
      return verdict;
    },
  };
}

function conditionsOf(board: Board, plan: Plan): Condition[] {
  const { groups, tags, notTags, minCount = 0 } = plan.query.where;
  const conditions: Condition[] = [];
  if (plan.counted)
    conditions.push({
      column: board.columnOf(plan.counted, plan.span),
      passes: (count) => count >= minCount,
    });
  if (groups)
    conditions.push(textCondition(board, plan, "group", (group) => group !== null && groups.includes(group)));
  if (tags ?? notTags) {
    const fits = (own: readonly string[]): boolean =>
      (!tags || own.some((tag) => tags.includes(tag))) && !own.some((tag) => notTags?.includes(tag));
    conditions.push(textCondition(board, plan, "tags", (stored) => fits(tagsOf(stored))));
  }
  return conditions;
}

export class Reading {
  readonly members: Members;
  readonly inputs: readonly InputColumn[];
  readonly conditions: readonly Condition[];
  /** The slots of `where.keys`, and the blocks that they are in. */
  readonly chosen: { readonly slots: ReadonlySet<number>; readonly blocks: ReadonlySet<number> } | undefined;
  /** The plan's `asOf`, if scores depend on it. */
  readonly scoredAt: number | undefined;
  /** Equal for readings that can share their scores. Their times may differ, as each block notes its own. */
  readonly id: string;
  /** Differs once one of its columns has been evicted and loaded again. */
  readonly generation: number;
  private readonly columns: readonly Column[];

  /** `chosenIds` are the reactants that `where.keys` names. */
  constructor(
    board: Board,
    readonly plan: Plan,
    chosenIds: readonly number[] | undefined,
  ) {
    const { members } = board;
    this.members = members;
    this.inputs = plan.inputs.map((input) => inputColumn(board, plan, input));
    this.conditions = conditionsOf(board, plan);
    this.columns = [members.createdAt, ...[...this.inputs, ...this.conditions].map(({ column }) => column)];
    this.generation = Math.max(...this.columns.map(({ firstStamp }) => firstStamp));
    const slots = chosenIds?.flatMap((id) => members.slotOf(id) ?? []);
    this.chosen = slots && { slots: new Set(slots), blocks: new Set(slots.map(blockOf)) };
    this.scoredAt = agesWithTime(plan.formula) ? plan.asOf : undefined;
    const measureIds = plan.measures.map(({ id }) => id);
    this.id = JSON.stringify([
      plan.formula.text,
      plan.span.id,
      measureIds,
      plan.query.where,
      slots,
      plan.pinned && this.scoredAt,
    ]);
  }

  /** Rises whenever anything that it reads of the block changes. */
  stampOf(block: number): number {
    let stamp = 0;
    for (const column of this.columns) stamp = Math.max(stamp, column.stampOf(block));
    return stamp;
  }

  /** The same for what decides who is in the ranking. */
  membershipStampOf(block: number): number {
    return Math.max(
      this.members.createdAt.stampOf(block),
      ...this.conditions.map(({ column }) => column.stampOf(block)),
    );
  }

  /** The slots whose sums or facts changed after that stamp. Undefined if that is too long ago. */
  changedSince(stamp: number): Set<number> | undefined {
    const lists = this.inputs.map(({ column }) =>
      column === this.members.createdAt ? [] : column.changedSince(stamp),
    );
    return lists.every((slots) => slots !== undefined) ? new Set(lists.flat()) : undefined;
  }

  inputsOf(slot: number): number[] {
    return this.inputs.map(({ column, convert }) => convert(column.get(slot)));
  }
}
