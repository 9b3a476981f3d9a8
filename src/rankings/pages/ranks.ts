/** Counts the rows that are ahead of others, for any number of them in one pass over the classes. */
import { firstFailing } from "./bisection.js";
import type { Position, Scoreboard } from "./scoreboard.js";
import { NO_CLASS, type ScoredBlock } from "./scored-block.js";

export interface Ranks {
  /** From 1, with no gaps. */
  readonly rank: number;
  /** Equal scores share it: 1, 2, 2, 4. */
  readonly sharedRank: number;
}

/**
 * Works out the ranks of some positions. A "level" is one of their distinct scores, highest first. Each block adds how many
 * of its rows score above each level, and how many tie with a level and win the tie.
 */
class RankCounter {
  /** The distinct scores of the positions, and for each the index of the first position that has it. */
  private readonly levels: Float64Array;
  private readonly firsts: number[] = [];
  /** The rows that are above a level, and not above the one before it. */
  private readonly above: Float64Array;
  /** The rows that tie with a position and are ahead of it, but not ahead of the one before it. */
  private readonly tiedAhead: Float64Array;

  constructor(
    private readonly scoreboard: Scoreboard,
    private readonly positions: readonly Position[],
  ) {
    positions.forEach(({ score }, at) => score !== positions[at - 1]?.score && this.firsts.push(at));
    this.levels = Float64Array.from(this.firsts, (at) => positions[at]!.score);
    this.firsts.push(positions.length);
    this.above = new Float64Array(this.levels.length + 1);
    this.tiedAhead = new Float64Array(positions.length);
  }

  add(block: ScoredBlock): void {
    const { levels, above } = this;
    if (block.count === 0) return;
    const top = this.levelOf(block.highest);
    if (top === levels.length || levels[top]! < block.lowest) return void (above[top]! += block.count);
    const { scores, sizes } = block;
    const [best, worst] = [levels[0]!, levels[levels.length - 1]!];
    above[0]! += block.countAbove(best);
    // By class, the level whose positions have some of its rows ahead of them and some behind.
    let divided: Int32Array | undefined;
    // Many classes can have one score, as when a formula gives 0 to all that is old.
    let [score, level, ties, firstBehind] = [NaN, 0, false, -1];
    for (let at = -1; (at = block.nextClassWithin(worst, best, at + 1)) >= 0;) {
      if (scores[at] !== score) {
        level = this.levelOf((score = scores[at]!));
        ties = levels[level] === score;
        if (ties) firstBehind = this.firstBehindAll(level, block);
      }
      above[ties ? level + 1 : level]! += sizes[at]!;
      if (!ties) continue;
      if (firstBehind >= 0) this.addTied(level, firstBehind, sizes[at]!);
      else (divided ??= new Int32Array(scores.length).fill(-1))[at] = level;
    }
    if (divided) this.addRowByRow(block, divided);
  }

  ranks(): Ranks[] {
    const ranks: Ranks[] = [];
    let better = 0;
    this.levels.forEach((_score, level) => {
      let ahead = (better += this.above[level]!);
      for (let at = this.firsts[level]!; at < this.firsts[level + 1]!; at++) {
        ranks.push({ rank: (ahead += this.tiedAhead[at]!) + 1, sharedRank: better + 1 });
      }
    });
    return ranks;
  }

  /** Of a level's positions, the first that loses a tie with some row. `compare` is negative if that row wins. */
  private firstBehind(level: number, compare: (position: Position) => number): number {
    const { firsts, positions } = this;
    return firstFailing(firsts[level]!, firsts[level + 1]!, (at) => compare(positions[at]!) >= 0);
  }

  /** The same for all the rows of a block. -1 if it differs between them. */
  private firstBehindAll(level: number, { oldest, newest }: ScoredBlock): number {
    const { members } = this.scoreboard;
    const first = this.firstBehind(level, (position) => members.compare(oldest, position));
    return first === this.firstBehind(level, (position) => members.compare(newest, position)) ? first : -1;
  }

  /**
   * The index of the first level that is not above the score. Levels fall. This runs for nearly every reactant, so it
   * bisects with no call and no branch, which is several times quicker than `firstFailing`.
   */
  private levelOf(score: number): number {
    const { levels } = this;
    let low = 0;
    for (let left = levels.length; left > 1; left -= left >> 1)
      low += (left >> 1) * +(levels[low + (left >> 1) - 1]! > score);
    return low + +(levels[low]! > score);
  }

  private addRowByRow({ classOf, start }: ScoredBlock, levelByClass: Int32Array): void {
    const { members } = this.scoreboard;
    let slot = 0;
    const compare = (position: Position): number => members.compareSlot(slot, position);
    for (let offset = 0; offset < classOf.length; offset++) {
      const level = classOf[offset] === NO_CLASS ? -1 : levelByClass[classOf[offset]!]!;
      slot = start + offset;
      if (level >= 0) this.addTied(level, this.firstBehind(level, compare), 1);
    }
  }

  private addTied(level: number, firstBehind: number, rows: number): void {
    if (firstBehind < this.firsts[level + 1]!) this.tiedAhead[firstBehind]! += rows;
  }
}

/** The positions must be in ranking order. */
export function ranksOf(scoreboard: Scoreboard, positions: readonly Position[]): Ranks[] {
  if (positions.length === 0) return [];
  const count = new RankCounter(scoreboard, positions);
  for (const block of scoreboard.blocks) count.add(block);
  return count.ranks();
}

/** The same for rows that follow each other with none between, of which only the first has to be counted. */
export function ranksOfRun(scoreboard: Scoreboard, rows: readonly Position[], startsAtTop: boolean): Ranks[] {
  const ranks = startsAtTop ? [{ rank: 1, sharedRank: 1 }] : ranksOf(scoreboard, rows.slice(0, 1));
  for (let at = 1; at < rows.length; at++) {
    const { rank, sharedRank } = ranks[at - 1]!;
    ranks.push({
      rank: rank + 1,
      sharedRank: rows[at]!.score === rows[at - 1]!.score ? sharedRank : rank + 1,
    });
  }
  return ranks;
}
