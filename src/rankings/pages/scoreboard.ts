/** One ranking's scores over a whole board. It is kept between reads, and only the blocks that changed are scored again. */
import type { Formula } from "../../domain/formula/syntax.js";
import { addTo } from "../../domain/grouping.js";
import { blockOf, newestStamp, offsetOf } from "../boards/column.js";
import type { Scores } from "../boards/kept-scores.js";
import type { Members, TieBreak } from "../boards/members.js";
import { isCustomized } from "../query.js";
import type { BoardView } from "./board-view.js";
import { NO_CLASS, ScoredBlock } from "./scored-block.js";
import { Tallies } from "./tallies.js";

/** Votes leave unused tallies behind. They are cleared out once the number of tallies is this much more than doubled. */
const SPARE_TALLIES = 256;

/** Whether scores change with every vote, and many reactants have the same inputs. */
function sharesTallies({ means, inputs }: Formula): boolean {
  return (
    means.length > 0 &&
    !inputs.some(({ kind }) => ["age", "created", "decayed", "extra", "random"].includes(kind))
  );
}

/** A point in a ranking's order. No reactant need be there. */
export interface Position extends TieBreak {
  readonly score: number;
}

export interface Row extends Position {
  readonly slot: number;
}

export class Scoreboard implements Scores {
  readonly id: string;
  readonly members: Members;
  /** Its worth to the memory budget. Visitors can customize a ranking in endless ways, so those scores go first. */
  readonly rows: number;
  readonly isPersonal: boolean;
  readonly blocks: ScoredBlock[] = [];
  /** These are as of the last `finish`. */
  size = 0;
  means: readonly number[] = [];
  /** Whether a block has been made since the means were last applied. */
  private changed = true;
  /** Every block was fresh at this stamp. */
  private exactAt = 0;
  private blockBytes = 0;
  private tallies: Tallies | undefined;
  private maxTallies: number | undefined;

  constructor({ id, members, plan: { formula, query, isPersonal } }: BoardView) {
    this.id = id;
    this.members = members;
    this.isPersonal = isPersonal;
    this.rows = isCustomized(query) ? 0 : members.slots;
    if (sharesTallies(formula)) this.tallies = new Tallies(formula.inputs.length);
  }

  get bytes(): number {
    return this.blockBytes + (this.tallies?.bytes ?? 0);
  }

  /** Follows the latest votes one by one, which spares most of their blocks being made anew. */
  patch(view: BoardView): void {
    const byBlock = new Map<number, number[]>();
    for (const slot of view.changedSince(this.exactAt) ?? []) addTo(byBlock, blockOf(slot), slot);
    for (const [block, slots] of byBlock) this.blocks[block]?.patch(view, block, slots, this.tallies);
    this.changed ||= byBlock.size > 0;
  }

  staleBlocks(view: BoardView): number[] {
    const stale: number[] = [];
    for (let block = 0; block < this.members.blocks; block++)
      if (!this.blocks[block]?.isFresh(view, block)) stale.push(block);
    return stale;
  }

  /** The board may change between two calls, which leaves some blocks stale again. */
  rebuild(view: BoardView, block: number): void {
    if (this.blocks[block]?.isFresh(view, block)) return;
    const scored = new ScoredBlock(view, block, this.tallies);
    this.blockBytes += scored.bytes - (this.blocks[block]?.bytes ?? 0);
    this.blocks[block] = scored;
    this.changed = true;
  }

  /** Makes it exact, given all the blocks that are stale. It must then be read before the board changes. */
  finish(view: BoardView, stale: readonly number[]): void {
    for (const block of stale) this.rebuild(view, block);
    this.exactAt = newestStamp();
    if (!this.changed) return;
    this.changed = false;
    const { blocks } = this;
    const { formula } = view.plan;
    const size = (this.size = blocks.reduce((sum, { count }) => sum + count, 0));
    this.means = formula.means.map(
      (_mean, at) => size && blocks.reduce((sum, { terms }) => sum + terms[at]!, 0) / size,
    );
    const tallies = this.tidyTallies(formula);
    tallies?.score(formula, this.means);
    for (const block of formula.means.length > 0 ? blocks : []) {
      if (tallies) block.copyScores(tallies);
      else block.score(formula, this.means);
    }
  }

  /** When the oldest reactant in the ranking was made. */
  get oldest(): number {
    return this.blocks.reduce((time, block) => Math.min(time, block.oldest.createdAt), Infinity);
  }

  /** When the next reactant comes into the ranking or leaves it by closing. */
  get nextClosing(): number {
    return this.blocks.reduce((time, { steady }) => Math.min(time, steady[1]), Infinity);
  }

  /** Undefined if the slot's reactant is not in the ranking. */
  scoreAt(slot: number): number | undefined {
    const block = this.blocks[blockOf(slot)];
    const itsClass = block?.classOf[offsetOf(slot)] ?? NO_CLASS;
    return itsClass === NO_CLASS ? undefined : block?.scores[itsClass];
  }

  rowAt(slot: number | undefined): Row | undefined {
    const score = slot === undefined ? undefined : this.scoreAt(slot);
    return slot === undefined || score === undefined
      ? undefined
      : { slot, score, ...this.members.tieBreakOf(slot) };
  }

  /** Negative if `a` comes before `b`. */
  readonly compare = (a: Position, b: Position): number => b.score - a.score || this.members.compare(a, b);

  private tidyTallies({ inputs }: Formula): Tallies | undefined {
    if (this.tallies && this.tallies.size > (this.maxTallies ?? Infinity)) {
      this.tallies = new Tallies(inputs.length);
      for (const block of this.blocks) block.enterIn(this.tallies);
      this.maxTallies = undefined;
    }
    if (this.tallies) this.maxTallies ??= 2 * this.tallies.size + SPARE_TALLIES;
    return this.tallies;
  }
}
