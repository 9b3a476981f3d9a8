/** Finds the rows that come next after a position, or before it. It opens only the blocks that can hold one of them. */
import { firstFailing } from "./bisection.js";
import type { Position, Row, Scoreboard } from "./scoreboard.js";
import { NO_CLASS, type ScoredBlock } from "./scored-block.js";
import type { SlotSet } from "./slot-set.js";

/** The rows of up to this many classes are searched for natively. For more, one pass over the block is quicker. */
const FEW_CLASSES = 8;

/** The slots that a filter keeps: only these, or all but these. */
export type Selection = { readonly only: SlotSet } | { readonly except: SlotSet };

export interface Stretch {
  /** The position to start after. No reactant need be there. Without it, start at the top. */
  readonly from: Position | undefined;
  readonly limit: number;
  /** 1 walks towards the bottom, and -1 towards the top. */
  readonly direction: 1 | -1;
}

/** The nearest rows among those that it has been offered. */
class Shortlist {
  readonly rows: Row[] = [];
  /** No row whose score is further than this can make the list. */
  furthest: number;

  constructor(
    private readonly scoreboard: Scoreboard,
    private readonly stretch: Stretch,
  ) {
    this.furthest = -stretch.direction * Infinity;
  }

  /** Whether a row that is no nearer than this position could still make the list. */
  hasRoomFor(position: Position): boolean {
    const last = this.rows[this.stretch.limit - 1];
    return !last || this.stretch.direction * this.scoreboard.compare(position, last) < 0;
  }

  offer(slot: number, score: number): void {
    const { rows, scoreboard } = this;
    const { from, limit, direction } = this.stretch;
    const { members } = scoreboard;
    const last = rows[limit - 1];
    if (last && direction * (last.score - score || members.compareSlot(slot, last)) >= 0) return;
    if (from && direction * (from.score - score || members.compareSlot(slot, from)) <= 0) return;
    const index = firstFailing(
      0,
      rows.length,
      (at) => direction * (rows[at]!.score - score || members.compareSlot(slot, rows[at]!)) > 0,
    );
    rows.splice(index, 0, { slot, score, createdAt: members.createdAt.get(slot), key: members.keyOf(slot) });
    if (rows.length > limit) rows.pop();
    if (rows.length === limit) this.furthest = rows[limit - 1]!.score;
  }

  offerBlock(block: ScoredBlock, except: SlotSet): void {
    const { classOf, scores, start } = block;
    const { from, direction } = this.stretch;
    const nearest = from?.score ?? direction * Infinity;
    const classes = this.fewClassesOf(block, nearest);
    for (const itsClass of classes ?? []) {
      for (let at = classOf.indexOf(itsClass); at >= 0; at = classOf.indexOf(itsClass, at + 1))
        if (!except.has(start + at)) this.offer(start + at, scores[itsClass]!);
    }
    if (classes) return;
    // When most scores differ, as with HOT, newer reactants tend to score higher. Starting at the likelier end saves insertions.
    const backwards = block.classes > block.count / 2 === (direction === 1);
    for (let step = 0; step < classOf.length; step++) {
      const offset = backwards ? classOf.length - 1 - step : step;
      if (classOf[offset] === NO_CLASS) continue;
      const score = scores[classOf[offset]!]!;
      const isInReach = direction * (score - this.furthest) >= 0 && direction * (nearest - score) >= 0;
      if (isInReach && !except.has(start + offset)) this.offer(start + offset, score);
    }
  }

  /** The classes whose scores could make the list. Undefined if they are many. */
  private fewClassesOf(block: ScoredBlock, nearest: number): number[] | undefined {
    const [least, most] = [Math.min(nearest, this.furthest), Math.max(nearest, this.furthest)];
    const classes: number[] = [];
    for (let at = -1; (at = block.nextClassWithin(least, most, at + 1)) >= 0;)
      if (classes.push(at) > FEW_CLASSES) return undefined;
    return classes;
  }
}

/**
 * A bound for the block: none of its rows past `from` comes before this position, and at least one has its score.
 * Undefined if the block has no row past `from`.
 */
function nearestIn(
  { members }: Scoreboard,
  block: ScoredBlock,
  { from, direction }: Stretch,
): Position | undefined {
  if (block.count === 0) return undefined;
  const [near, far] = direction === 1 ? [block.oldest, block.newest] : [block.newest, block.oldest];
  // With scores times the direction, nearer is always higher.
  let nearest = direction === 1 ? block.highest : -block.lowest;
  const bound = from ? direction * from.score : Infinity;
  if (from && nearest >= bound) {
    if ((direction === 1 ? block.lowest : -block.highest) > bound) return undefined;
    const tiesCount = direction * members.compare(far, from) > 0;
    const { scores, sizes, classes } = block;
    // The usual case for a deep page: the position's own score comes again in this block.
    const tied = tiesCount ? scores.indexOf(from.score) : -1;
    if (sizes[tied]) return { score: from.score, createdAt: near.createdAt, key: near.key };
    nearest = -Infinity;
    for (let at = 0; at < classes; at++) {
      const score = direction * scores[at]!;
      // Joined without a branch, as the processor could predict neither half.
      if (+(score > nearest) & +(score <= bound) && sizes[at]! > 0 && (tiesCount || score < bound))
        nearest = score;
    }
  }
  return nearest === -Infinity
    ? undefined
    : { score: direction * nearest, createdAt: near.createdAt, key: near.key };
}

/** The nearest first. */
export function nearestRows(scoreboard: Scoreboard, selection: Selection, stretch: Stretch): Row[] {
  const shortlist = new Shortlist(scoreboard, stretch);
  const { limit, direction, from } = stretch;
  if (limit === 0) return [];
  if ("only" in selection) {
    for (const slot of selection.only.list) shortlist.offer(slot, scoreboard.scoreAt(slot)!);
    return shortlist.rows;
  }
  const candidates: { block: ScoredBlock; nearest: Position }[] = [];
  for (const block of scoreboard.blocks) {
    const nearest = nearestIn(scoreboard, block, stretch);
    if (nearest) candidates.push({ block, nearest });
  }
  candidates.sort((a, b) => direction * scoreboard.compare(a.nearest, b.nearest));
  const { except } = selection;
  // Each block whose nearest position is past `from` has a row with that score, so enough of them fill the list.
  const past = candidates.filter(({ nearest }) => !from || direction * scoreboard.compare(nearest, from) > 0);
  shortlist.furthest = past[limit - 1 + except.size]?.nearest.score ?? shortlist.furthest;
  for (const { block, nearest } of candidates) {
    if (!shortlist.hasRoomFor(nearest)) break;
    shortlist.offerBlock(block, except);
  }
  return shortlist.rows;
}
