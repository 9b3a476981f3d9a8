/**
 * Ranks tallies instead of rows. Reactants with equal tallies have equal scores, and tallies are few: scoring
 * them says how many rows lie above any score, and which tallies a page is made of. Only those rows are read.
 */
import { chunksOf } from "../domain/chunks.js";
import type { TallyCount } from "../domain/orders.js";
import { allOf, sql, type Sql } from "../database/sql.js";
import { countLevels, levelsOf } from "./rank-counts.js";
import type { RankIndex } from "./rank-index.js";
import {
  nearest,
  type Compare,
  type Direction,
  type Position,
  type Ranked,
  type Run,
  type Stretch,
} from "./runs.js";

/** A tally with more rows than this gets a statement of its own, which the index answers in order. */
const LARGE_TALLY = 200;
const TALLIES_PER_STATEMENT = 200;

export interface Scorer {
  tally(tally: TallyCount): number;
  row(this: void, position: Position): Ranked;
}

export class TallyRun implements Run {
  readonly size: number;
  private readonly scores: Float64Array;

  constructor(
    private readonly index: RankIndex,
    private readonly tallies: readonly TallyCount[],
    private readonly scorer: Scorer,
    private readonly compare: Compare,
  ) {
    this.scores = new Float64Array(tallies.length);
    let [at, size] = [0, 0];
    for (const tally of tallies) {
      this.scores[at++] = scorer.tally(tally);
      size += tally.members;
    }
    this.size = size;
  }

  countBefore(positions: readonly Ranked[]): Promise<number[]> {
    const levels = levelsOf(positions).map((level) => {
      const { above, tied } = this.split(level.score);
      return { ...level, startAt: above, ties: this.conditions(tied) };
    });
    return countLevels(this.index, levels);
  }

  async take(stretch: Stretch): Promise<Ranked[]> {
    const { from, limit, direction } = stretch;
    const tied = from ? this.split(from.score).tied : [];
    const rows = await this.read([tied], limit, direction, from && this.index.past(from, direction));
    if (rows.length < limit) {
      const wanted = limit - rows.length;
      rows.push(...(await this.read(this.nextTallies(from?.score, wanted, direction), wanted, direction)));
    }
    return nearest(rows, stretch, this.compare);
  }

  /** The tallies past a score that hold the next `wanted` rows: those needed whole, then the last score's. */
  private nextTallies(past: number | undefined, wanted: number, direction: Direction): TallyCount[][] {
    const { tallies, scores } = this;
    // As distances along the walk, so that both directions read alike.
    const start = past === undefined ? -Infinity : -direction * past;
    const nearestFirst: { distance: number; tally: TallyCount }[] = [];
    let reach = Infinity;
    // Scores tend to rise with the tallies. Starting from the near end, most are soon out of reach.
    for (let at = direction === 1 ? tallies.length - 1 : 0; at >= 0 && at < tallies.length; at -= direction) {
      const distance = -direction * (scores[at] as number);
      if (distance <= start || distance > reach) continue;
      const length = nearestFirst.push({ distance, tally: tallies[at] as TallyCount });
      // Every tally has a member, so `wanted` tallies are enough. Doubling keeps the sorts rare.
      if (length >= wanted && (length & (length - 1)) === 0) {
        reach = nearestFirst.sort((a, b) => a.distance - b.distance)[wanted - 1]?.distance ?? reach;
      }
    }
    nearestFirst.sort((a, b) => a.distance - b.distance);
    let members = 0;
    const last = nearestFirst.find(({ tally }) => (members += tally.members) >= wanted)?.distance ?? Infinity;
    const at = (passes: (distance: number) => boolean): TallyCount[] =>
      nearestFirst.filter(({ distance }) => passes(distance)).map(({ tally }) => tally);
    return [at((distance) => distance < last), at((distance) => distance === last)];
  }

  /** Up to `limit` rows from each statement. A set must tie, or hold no more rows than that. */
  private async read(
    sets: readonly TallyCount[][],
    limit: number,
    direction: Direction,
    bound?: Sql,
  ): Promise<Ranked[]> {
    const selects = sets
      .flatMap((tallies) => this.conditions(tallies))
      .map((condition) => this.index.select(allOf(condition, bound), limit, direction));
    return (await this.index.rows(selects)).map(this.scorer.row);
  }

  /** The number of rows above a score, and the tallies that have it. */
  private split(score: number): { above: number; tied: TallyCount[] } {
    const { tallies, scores } = this;
    const tied: TallyCount[] = [];
    let above = 0;
    for (let at = 0; at < tallies.length; at++) {
      if ((scores[at] as number) > score) above += (tallies[at] as TallyCount).members;
      else if (scores[at] === score) tied.push(tallies[at] as TallyCount);
    }
    return { above, tied };
  }

  private conditions(tallies: readonly TallyCount[]): Sql[] {
    const { a, b } = this.index.tally;
    const { dialect } = this.index.scope.store.database;
    const alone = (tally: TallyCount): boolean => tallies.length === 1 || tally.members > LARGE_TALLY;
    const pairs = tallies.filter((tally) => !alone(tally)).map((tally) => [tally.a, tally.b] as const);
    return [
      ...tallies.filter(alone).map((tally) => sql`${a} = ${tally.a} AND ${b} = ${tally.b}`),
      ...Array.from(chunksOf(pairs, TALLIES_PER_STATEMENT), (chunk) => dialect.pairIn(a, b, chunk)),
    ];
  }
}
