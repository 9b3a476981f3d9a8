/** Finds the rows that come next after a position, or before it. It opens only the blocks that can hold one of them. */
import type { Position, Row, Scoreboard } from "./scoreboard.js";
import { NO_CLASS, type ScoredBlock } from "./scored-block.js";
import type { SlotSet } from "./slot-set.js";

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

  constructor(
    private readonly scoreboard: Scoreboard,
    private readonly stretch: Stretch,
  ) {}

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
    let [low, high] = [0, rows.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const other = rows[middle]!;
      if (direction * (other.score - score || members.compareSlot(slot, other)) > 0) low = middle + 1;
      else high = middle;
    }
    rows.splice(low, 0, { slot, score, createdAt: members.createdAt.get(slot), key: members.keyOf(slot) });
    if (rows.length > limit) rows.pop();
  }
}

/** No row of the block that lies past `from` is nearer than this. Undefined if it has none. */
function nearestIn(
  { members }: Scoreboard,
  block: ScoredBlock,
  { from, direction }: Stretch,
): Position | undefined {
  if (block.count === 0) return undefined;
  const [near, far] = direction === 1 ? [block.senior, block.junior] : [block.junior, block.senior];
  // With scores times the direction, nearer is always higher.
  let nearest = direction === 1 ? block.highest : -block.lowest;
  const bound = from ? direction * from.score : Infinity;
  if (from && nearest >= bound) {
    if ((direction === 1 ? block.lowest : -block.highest) > bound) return undefined;
    const tiesCount = direction * members.compare(far, from) > 0;
    const { scores } = block;
    nearest = -Infinity;
    for (let at = 0; at < block.classes; at++) {
      const score = direction * scores[at]!;
      if (score > nearest && (score < bound || (tiesCount && score === bound))) nearest = score;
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
  const bound = from ? direction * from.score : Infinity;
  for (const { block, nearest } of candidates) {
    if (!shortlist.hasRoomFor(nearest)) break;
    const { classOf, scores, start } = block;
    let least = direction * (shortlist.rows[limit - 1]?.score ?? -direction * Infinity);
    // Where every score differs, the newer are mostly the higher, and starting with the nearer ones keeps the list still.
    const backwards = block.classes > block.count / 2 === (direction === 1);
    for (let step = 0; step < classOf.length; step++) {
      const offset = backwards ? classOf.length - 1 - step : step;
      const itsClass = classOf[offset]!;
      if (itsClass === NO_CLASS) continue;
      const score = scores[itsClass]!;
      if (
        direction * score < least ||
        direction * score > bound ||
        (except.size > 0 && except.has(start + offset))
      )
        continue;
      shortlist.offer(start + offset, score);
      least = direction * (shortlist.rows[limit - 1]?.score ?? -direction * Infinity);
    }
  }
  return shortlist.rows;
}
