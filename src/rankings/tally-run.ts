/**
 * Ranks tallies instead of rows. Reactants with equal tallies have equal scores, and tallies are few: scoring
 * them says how many rows lie above any score, and which tallies a page is made of. Only those rows are read.
 */
import type { TallyCount } from "../domain/orders.js";
import { allOf, chunksOf, sql, type Sql } from "../storage/sql.js";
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
    let size = 0;
    tallies.forEach((tally, at) => {
      this.scores[at] = scorer.tally(tally);
      size += tally.members;
    });
    this.size = size;
  }

  countBefore(positions: readonly Ranked[]): Promise<number[]> {
    const levels = levelsOf(positions).map((level) => ({
      ...level,
      startAt: membersOf(this.scoring((score) => score > level.score)),
      ties: this.conditions(this.scoring((score) => score === level.score)),
    }));
    return countLevels(this.index, levels);
  }

  async take(stretch: Stretch): Promise<Ranked[]> {
    const { from, limit, direction } = stretch;
    const tied = from ? this.scoring((score) => score === from.score) : [];
    const rows = await this.read([tied], limit, direction, from && this.index.past(from, direction));
    if (rows.length < limit) {
      const wanted = limit - rows.length;
      rows.push(...(await this.read(this.nextTallies(from?.score, wanted, direction), wanted, direction)));
    }
    return nearest(rows, stretch, this.compare);
  }

  /** The tallies past a score that hold the next `wanted` rows: those needed whole, then the last score's. */
  private nextTallies(past: number | undefined, wanted: number, direction: Direction): TallyCount[][] {
    // As distances along the walk, so that both directions read alike.
    const start = past === undefined ? -Infinity : -direction * past;
    const nearestFirst: { distance: number; tally: TallyCount }[] = [];
    let reach = Infinity;
    this.tallies.forEach((tally, at) => {
      const distance = -direction * (this.scores[at] ?? 0);
      if (distance <= start || distance > reach) return;
      nearestFirst.push({ distance, tally });
      // Every tally has a member, so `wanted` tallies are enough. Doubling keeps the sorts rare.
      const { length } = nearestFirst;
      if (length >= wanted && (length & (length - 1)) === 0) {
        reach = nearestFirst.sort((a, b) => a.distance - b.distance)[wanted - 1]?.distance ?? reach;
      }
    });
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

  private scoring(passes: (score: number) => boolean): TallyCount[] {
    return this.tallies.filter((_tally, at) => passes(this.scores[at] ?? 0));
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

export function membersOf(tallies: readonly TallyCount[]): number {
  return tallies.reduce((sum, { members }) => sum + members, 0);
}
