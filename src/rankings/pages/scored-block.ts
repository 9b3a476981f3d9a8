/**
 * One block of a board, scored by one formula. Reactants with equal inputs form a class, which is scored once. Most have
 * few reactions, so classes are few, and a mean that moves with every vote needs only them to be scored again.
 */
import { evaluate, finiteOrZero, scoreOf, scoresOf } from "../../domain/formula/evaluate.js";
import type { Formula } from "../../domain/formula/syntax.js";
import { ARRAY_BYTES, BLOCK_SIZE } from "../boards/column.js";
import type { TieBreak } from "../boards/members.js";
import type { BoardView } from "./board-view.js";
import type { Tallies } from "./tallies.js";

/** The class of a slot that is not in the ranking. */
export const NO_CLASS = 0xffff;

const HASH_BITS = 12;
const MIXER = 0x9e3779b1;
/** A reactant that gets a vote moves to a class of its own, until these run out and the block is made anew. */
const SPARE_CLASSES = 32;

// Work space, which every block uses in turn.
const picked = new Uint16Array(BLOCK_SIZE);
const examples = new Uint16Array(BLOCK_SIZE);
const classSizes = new Uint16Array(BLOCK_SIZE);
const hashes = new Int32Array(BLOCK_SIZE);
const dates = new Float64Array(BLOCK_SIZE);
const tested = new Float64Array(BLOCK_SIZE);
const inputValues: Float64Array[] = [];
const classByHash = new Uint16Array(2 ** HASH_BITS);

/** Fills `picked` with the offsets that meet the conditions, and gives their number. `dates` is then of this block. */
function pick({ members, plan, conditions, chosen }: BoardView, block: number, size: number): number {
  if (chosen && !chosen.blocks.has(block)) return 0;
  const [since, until] = plan.created;
  const createdAt = members.createdAt.copyBlock(block, size, dates);
  let count = 0;
  for (let offset = 0; offset < size; offset++) {
    const isChosen = !chosen || chosen.slots.has(block * BLOCK_SIZE + offset);
    if (createdAt[offset]! >= since && createdAt[offset]! < until && isChosen) picked[count++] = offset;
  }
  for (const { column, passes } of conditions) {
    const values = column.copyBlock(block, size, tested);
    let kept = 0;
    for (let at = 0; at < count; at++) if (passes(values[picked[at]!]!)) picked[kept++] = picked[at]!;
    count = kept;
  }
  return count;
}

/** The stretch of time around the plan's in which none of the block's reactants comes into the ranking or leaves it by closing. */
function steadyStretch(
  { plan, conditions }: BoardView,
  block: number,
  size: number,
): [since: number, until: number] {
  let [since, until] = [-Infinity, Infinity];
  for (const { column } of conditions.filter(({ holdsTimes }) => holdsTimes)) {
    for (const time of column.copyBlock(block, size, tested).subarray(0, size)) {
      if (time > plan.now) until = Math.min(until, time);
      else since = Math.max(since, time);
    }
  }
  return [since, until];
}

function areEqual(columns: readonly Float64Array[], a: number, b: number): boolean {
  for (const values of columns) if (values[a] !== values[b]) return false;
  return true;
}

/** Sorts the picked offsets into classes, and gives their number. Each has an offset in `examples`, and its size in `classSizes`. */
function classify(columns: readonly Float64Array[], count: number, classOf: Uint16Array): number {
  hashes.fill(0, 0, count);
  for (const values of columns) {
    const halves = new Int32Array(values.buffer);
    for (let at = 0; at < count; at++) {
      const low = 2 * picked[at]!;
      const hash = Math.imul(hashes[at]! ^ halves[low]! ^ halves[low + 1]!, MIXER);
      hashes[at] = hash ^ (hash >>> 16);
    }
  }
  classByHash.fill(NO_CLASS);
  let classes = 0;
  for (let at = 0; at < count; at++) {
    const offset = picked[at]!;
    let bucket = Math.imul(hashes[at]!, MIXER) >>> (32 - HASH_BITS);
    while (classByHash[bucket] !== NO_CLASS && !areEqual(columns, examples[classByHash[bucket]!]!, offset)) {
      bucket = (bucket + 1) & (classByHash.length - 1);
    }
    if (classByHash[bucket] === NO_CLASS) {
      examples[classes] = offset;
      classSizes[classes] = 0;
      classByHash[bucket] = classes++;
    }
    classSizes[(classOf[offset] = classByHash[bucket]!)]!++;
  }
  return classes;
}

export class ScoredBlock {
  /** The first slot, and the number of reactants in the ranking. */
  readonly start: number;
  readonly count: number;
  /** By a slot's offset. It is empty if nobody here is in the ranking. */
  readonly classOf: Uint16Array;
  /** By class. Those from `classes` on are spare, and one before that may have lost all its reactants. */
  readonly sizes: Uint16Array;
  readonly scores: Float64Array;
  classes: number;
  /** The lowest and highest score that one of its reactants has. */
  lowest = Infinity;
  highest = -Infinity;
  /** The oldest of its reactants wins every tie within the block, and the newest loses every one. */
  readonly oldest: TieBreak = { createdAt: Infinity, key: "" };
  readonly newest: TieBreak = { createdAt: -Infinity, key: "" };
  /** What it adds to each of the formula's means. */
  terms: readonly number[] = [];
  readonly bytes: number;
  readonly steady: readonly [since: number, until: number];
  /** By input, then by class. They are kept only while means can change the scores. */
  private inputs: Float64Array[];
  /** By class, its index in the scoreboard's tallies, if that has any. */
  private readonly tallyOf: Uint32Array;
  private stamp: number;
  private readonly generation: number;
  private readonly scoredAt: number | undefined;
  private readonly since: number;

  constructor(view: BoardView, block: number, tallies: Tallies | undefined) {
    const { members, plan } = view;
    this.start = block * BLOCK_SIZE;
    this.stamp = view.stampOf(block);
    this.generation = view.generation;
    this.scoredAt = view.scoredAt;
    [this.since] = plan.created;
    const size = Math.min(BLOCK_SIZE, members.slots - this.start);
    this.steady = steadyStretch(view, block, size);
    const count = (this.count = pick(view, block, size));
    const stored = view.inputs.map(({ column }, input) =>
      column.copyBlock(block, size, (inputValues[input] ??= new Float64Array(BLOCK_SIZE))),
    );
    this.classOf = new Uint16Array(count > 0 ? size : 0).fill(NO_CLASS);
    const classes = (this.classes = classify(stored, count, this.classOf));
    const room = classes + Math.min(count, SPARE_CLASSES);
    this.sizes = new Uint16Array(room);
    this.sizes.set(classSizes.subarray(0, classes));
    this.scores = new Float64Array(room);
    this.inputs = view.inputs.map(({ convert }, input) => {
      const values = stored[input]!;
      // Without means the inputs are not kept, so they are converted in place. That is safe, as examples[at] >= at.
      const converted = plan.formula.means.length > 0 ? new Float64Array(room) : values;
      for (let at = 0; at < classes; at++) converted[at] = convert(values[examples[at]!]!);
      return converted;
    });

    let [oldest, newest] = [picked[0]!, picked[0]!];
    const compare = (a: number, b: number): number =>
      dates[a]! - dates[b]! || members.compareSlot(this.start + a, members.tieBreakOf(this.start + b));
    for (let at = 1; at < count; at++) {
      const offset = picked[at]!;
      if (compare(offset, newest) > 0) newest = offset;
      else if (compare(offset, oldest) < 0) oldest = offset;
    }
    if (count > 0)
      [this.oldest, this.newest] = [
        members.tieBreakOf(this.start + oldest),
        members.tieBreakOf(this.start + newest),
      ];

    this.tallyOf = new Uint32Array(tallies ? room : 0);
    if (tallies) this.enterIn(tallies);
    const { formula } = plan;
    this.addUpTerms(formula);
    if (formula.means.length === 0) {
      this.score(formula, []);
      this.inputs = [];
    }
    this.bytes = [this.classOf, this.sizes, this.scores, this.tallyOf, ...this.inputs].reduce(
      (sum, array) => sum + ARRAY_BYTES + array.byteLength,
      ARRAY_BYTES,
    );
  }

  isFresh(view: BoardView, block: number): boolean {
    return this.stamp === view.stampOf(block) && this.isOfSameTime(view);
  }

  /** Follows a change to the inputs of these slots, and no others. It stays stale if more has changed, or it has no room. */
  patch(view: BoardView, block: number, slots: readonly number[], tallies: Tallies | undefined): void {
    const moved = slots.filter((slot) => (this.classOf[slot - this.start] ?? NO_CLASS) !== NO_CLASS);
    const hasRoom = this.classes + moved.length <= this.scores.length;
    if (!hasRoom || view.membershipStampOf(block) > this.stamp || !this.isOfSameTime(view)) return;
    const { formula } = view.plan;
    for (const slot of moved) {
      const [own, values] = [this.classes++, view.inputsOf(slot)];
      this.sizes[this.classOf[slot - this.start]!]!--;
      this.classOf[slot - this.start] = own;
      this.sizes[own] = 1;
      this.inputs.forEach((column, input) => (column[own] = values[input]!));
      if (tallies) this.tallyOf[own] = tallies.indexOf(this.inputs, own);
      if (formula.means.length === 0) this.scores[own] = scoreOf(formula.score, values, []);
    }
    if (formula.means.length === 0) this.findBounds();
    this.addUpTerms(formula);
    this.stamp = view.stampOf(block);
  }

  score({ score }: Formula, means: readonly number[]): void {
    scoresOf(score, { size: this.classes, inputs: this.inputs, means }, this.scores);
    this.findBounds();
  }

  enterIn(tallies: Tallies): void {
    for (let at = 0; at < this.classes; at++) this.tallyOf[at] = tallies.indexOf(this.inputs, at);
  }

  /** In place of `score`, for a block that is entered in the tallies. */
  copyScores({ scores: byTally }: Tallies): void {
    const { scores, tallyOf, classes } = this;
    for (let at = 0; at < classes; at++) scores[at] = byTally[tallyOf[at]!]!;
    this.findBounds();
  }

  countAbove(score: number): number {
    const { scores, sizes, classes } = this;
    let count = 0;
    // A product, as the processor could not predict a branch here.
    for (let at = 0; at < classes; at++) count += sizes[at]! * +(scores[at]! > score);
    return count;
  }

  /** The first class from `from` on that has reactants, and a score from `least` to `most`. Otherwise -1. */
  nextClassWithin(least: number, most: number, from: number): number {
    const { scores, sizes, classes } = this;
    // A native search is three times as quick, and one score is what a single rank asks for.
    const start = least === most && scores[from] !== least ? scores.indexOf(least, from) : from;
    for (let at = start; at >= 0 && at < classes; at++)
      if (+(scores[at]! >= least) & +(scores[at]! <= most) && sizes[at]! > 0) return at;
    return -1;
  }

  private findBounds(): void {
    const { scores, sizes, classes } = this;
    let lowest = Infinity;
    let highest = -Infinity;
    for (let at = 0; at < classes; at++) {
      const score = scores[at]!;
      if (score < lowest && sizes[at]! > 0) lowest = score;
      if (score > highest && sizes[at]! > 0) highest = score;
    }
    this.lowest = lowest;
    this.highest = highest;
  }

  private addUpTerms({ means }: Formula): void {
    const { sizes, inputs, classes } = this;
    this.terms = means.map(({ term }) => {
      const values = evaluate(term, { size: classes, inputs, means: [] });
      let sum = 0;
      for (let at = 0; at < classes; at++) sum += sizes[at]! * finiteOrZero(values[at]!);
      return sum;
    });
  }

  /** Whether it was made from the same columns, for times that give its reactants the same scores. */
  private isOfSameTime({ plan, generation, scoredAt }: BoardView): boolean {
    if (plan.now < this.steady[0] || plan.now >= this.steady[1]) return false;
    const since = plan.created[0];
    // A lower bound on the dates rises with the clock, and matters only once it has passed one of these reactants.
    const sameReactants = since === this.since || (since > this.since && since <= this.oldest.createdAt);
    return (
      sameReactants && this.generation === generation && (this.count === 0 || this.scoredAt === scoredAt)
    );
  }
}
