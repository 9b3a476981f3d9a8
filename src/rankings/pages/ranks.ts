/** Counts the rows that are ahead of others, for any number of them in one pass over the classes. */
import type { Position, Scoreboard } from "./scoreboard.js";
import { NO_CLASS, type ScoredBlock } from "./scored-block.js";

export interface Ranks {
  /** From 1, with no gaps. */
  readonly rank: number;
  /** Equal scores share it: 1, 2, 2, 4. */
  readonly sharedRank: number;
}

/** The index of the first level that is not above the score. Levels fall. */
function levelOf(levels: Float64Array, score: number): number {
  let [low, high] = [0, levels.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (levels[middle]! > score) low = middle + 1;
    else high = middle;
  }
  return low;
}

class Count {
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
    const top = levelOf(levels, block.highest);
    if (top === levels.length || levels[top]! < block.lowest) return void (above[top]! += block.count);
    const { scores, sizes, classOf, start, senior, junior } = block;
    const { members } = this.scoreboard;
    // By class, the level whose positions have some of its rows ahead of them and some behind.
    let divided: Int32Array | undefined;
    for (let at = 0; at < block.classes; at++) {
      const level = levelOf(levels, scores[at]!);
      const ties = level < levels.length && levels[level] === scores[at];
      above[ties ? level + 1 : level]! += sizes[at]!;
      if (!ties) continue;
      const first = this.firstBehind(level, (position) => members.compare(senior, position));
      if (first === this.firstBehind(level, (position) => members.compare(junior, position)))
        this.addTied(level, first, sizes[at]!);
      else (divided ??= new Int32Array(scores.length).fill(-1))[at] = level;
    }
    for (let offset = 0; divided && offset < classOf.length; offset++) {
      const level = classOf[offset] === NO_CLASS ? -1 : divided[classOf[offset]!]!;
      if (level >= 0)
        this.addTied(
          level,
          this.firstBehind(level, (position) => members.compareSlot(start + offset, position)),
          1,
        );
    }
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
    let [low, high] = [this.firsts[level]!, this.firsts[level + 1]!];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (compare(this.positions[middle]!) >= 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private addTied(level: number, firstBehind: number, rows: number): void {
    if (firstBehind < this.firsts[level + 1]!) this.tiedAhead[firstBehind]! += rows;
  }
}

/** The positions must be in ranking order. */
export function ranksOf(scoreboard: Scoreboard, positions: readonly Position[]): Ranks[] {
  if (positions.length === 0) return [];
  const count = new Count(scoreboard, positions);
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
