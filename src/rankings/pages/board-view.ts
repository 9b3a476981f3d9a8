/** How a plan reads a board: where each input comes from, and which slots meet the ranking's conditions. */
import { HOUR_MS } from "../../domain/time.js";
import { tagsOf } from "../../storage/entities/reactant.js";
import type { Columns } from "../boards/board-columns.js";
import { blockOf, type ReadableColumn, type TextColumn } from "../boards/column.js";
import { isSum, partOf, type Measure, type Sum } from "../boards/measures.js";
import type { OwnerColumn } from "../boards/owner-column.js";
import type { Members } from "../boards/members.js";
import { SealedSum, type SealColumn } from "../boards/seals.js";
import { agesWithTime, type BoundInput, type Plan } from "../plan.js";
import { RandomColumn } from "./random-column.js";
import { Remainder } from "./remainder.js";
import { ScopedPart, type SlotsInScope } from "./scoped-part.js";

export interface InputColumn {
  readonly column: ReadableColumn;
  /** Turns what the column holds into what the formula reads. */
  readonly convert: (stored: number) => number;
}

/** Keeps the slots whose value in the column passes. */
export interface Condition {
  readonly column: ReadableColumn;
  readonly passes: (stored: number) => boolean;
  /** The values are times, and the verdict on one changes when the clock reaches it. */
  readonly holdsTimes?: true;
}

/** What a decayed column's values are multiplied by to be those of that time. For any other column it is 1. */
function decayUntil(board: Columns, { span }: Plan, sum: Sum, time: number): number {
  if (!sum.halfLifeMs) return 1;
  return 2 ** ((board.referenceOf(sum, span) - time) / sum.halfLifeMs);
}

function sealsOf(board: Columns, { hasSeals, span }: Plan): SealColumn | undefined {
  return hasSeals ? (board.columnOf({ id: "reveals" }, span) as SealColumn) : undefined;
}

/** A measure as the ranking counts it. Every sum is read through here, so that a sealed reactant's is always 0. */
function columnOf(board: Columns, plan: Plan, measure: Measure): ReadableColumn {
  const [column, seals] = [previewedColumn(board, plan, measure), sealsOf(board, plan)];
  return seals && isSum(measure) ? new SealedSum(column, seals) : column;
}

/** In a preview, a sum is less what the reacters in `without` gave. */
function previewedColumn(board: Columns, plan: Plan, measure: Measure): ReadableColumn {
  const { span, named, asOf } = plan;
  const whole = board.columnOf(measure, span);
  if (!named.without || !isSum(measure)) return whole;
  const part = partOf(measure, named.without);
  const scale = decayUntil(board, plan, part, asOf) / decayUntil(board, plan, measure, asOf);
  const [given, scope] = [board.columnOf(part, span), slotsInScope(board, plan)];
  return new Remainder(whole, scope ? new ScopedPart(given, scope) : given, scale);
}

function slotsInScope(board: Columns, plan: Plan): SlotsInScope | undefined {
  const { withoutOnly } = plan.named;
  return (
    withoutOnly && {
      slots: new Set(withoutOnly.reactants.flatMap((id) => board.members.slotOf(id) ?? [])),
      ownerIds: new Set(withoutOnly.owners),
      owners: withoutOnly.owners.length > 0 ? ownersOf(board, plan) : undefined,
    }
  );
}

function inputColumn(board: Columns, plan: Plan, { input, measure }: BoundInput): InputColumn {
  const { asOf } = plan;
  if (input.kind === "random")
    return { column: new RandomColumn(board.members, plan.seed!), convert: (value) => value };
  if (!measure) {
    const toAge = (createdAt: number): number => Math.max(0, asOf - createdAt) / HOUR_MS;
    return {
      column: board.members.createdAt,
      convert: input.kind === "age" ? toAge : (createdAt) => createdAt / 1000,
    };
  }
  const column = columnOf(board, plan, measure);
  if (!isSum(measure)) return { column, convert: (stored) => stored };
  const decay = decayUntil(board, plan, measure, asOf);
  return { column, convert: (stored) => (decay * stored) / measure.scale + 0 };
}

/** Each distinct text is tested once. */
function textCondition(
  board: Columns,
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

function conditionsOf(board: Columns, plan: Plan): Condition[] {
  const { groups, tags, notTags, owner, notOwners, open, minCount = 0 } = plan.query.where;
  const conditions: Condition[] = [];
  if (plan.counted)
    conditions.push({
      column: columnOf(board, plan, plan.counted),
      passes: (count) => count >= minCount,
    });
  if (groups)
    conditions.push(textCondition(board, plan, "group", (group) => group !== null && groups.includes(group)));
  if (tags ?? notTags) {
    const fits = (own: readonly string[]): boolean =>
      (!tags || own.some((tag) => tags.includes(tag))) && !own.some((tag) => notTags?.includes(tag));
    conditions.push(textCondition(board, plan, "tags", (stored) => fits(tagsOf(stored))));
  }
  if (owner) {
    const column = ownersOf(board, plan);
    conditions.push({ column, passes: (index) => column.ids[index] === plan.named.owner });
  }
  if (notOwners) {
    const column = ownersOf(board, plan);
    conditions.push({ column, passes: (index) => !plan.named.notOwners.has(column.ids[index]!) });
  }
  if (open !== undefined) {
    const column = board.columnOf({ id: "closes" }, plan.span);
    conditions.push({ column, passes: (time) => (time === 0 || time > plan.now) === open, holdsTimes: true });
  }
  return conditions;
}

function ownersOf(board: Columns, { span }: Plan): OwnerColumn {
  return board.columnOf({ id: "owner" }, span) as OwnerColumn;
}

export class BoardView {
  readonly members: Members;
  readonly inputs: readonly InputColumn[];
  readonly conditions: readonly Condition[];
  /** Undefined while nothing in the store is sealed. */
  readonly seals: SealColumn | undefined;
  /** The slots of `where.keys`, and the blocks that they are in. */
  readonly chosen: { readonly slots: ReadonlySet<number>; readonly blocks: ReadonlySet<number> } | undefined;
  /** The plan's `asOf`, if scores depend on it. */
  readonly scoredAt: number | undefined;
  /** Equal for views that can share their scores. */
  readonly id: string;
  /** Differs once one of its columns has been evicted and loaded again. */
  readonly generation: number;
  private readonly columns: readonly ReadableColumn[];

  constructor(
    private readonly board: Columns,
    readonly plan: Plan,
  ) {
    const { members } = board;
    this.members = members;
    this.seals = sealsOf(board, plan);
    this.seals?.lift(plan.now);
    this.inputs = plan.inputs.map((input) => inputColumn(board, plan, input));
    this.conditions = conditionsOf(board, plan);
    this.columns = [members.createdAt, ...[...this.inputs, ...this.conditions].map(({ column }) => column)];
    this.generation = Math.max(...this.columns.map(({ firstStamp }) => firstStamp));
    const slots = plan.named.reactants?.flatMap((id) => members.slotOf(id) ?? []);
    this.chosen = slots && { slots: new Set(slots), blocks: new Set(slots.map(blockOf)) };
    this.scoredAt = agesWithTime(plan.formula) ? plan.asOf : undefined;
    this.id = slots ? plan.id + slots.join() : plan.id;
  }

  get owners(): OwnerColumn {
    return ownersOf(this.board, this.plan);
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
