/** Runs whose index is already in ranking order: rows that all tie, and HOT, whose scores never go stale. */
import { HOT_SCALE, type TallyCount } from "../domain/orders.js";
import { allOf, sql, type Sql } from "../database/sql.js";
import { membersOf } from "./histogram.js";
import { countLevels, levelsOf } from "./rank-counts.js";
import type { RankIndex } from "./rank-index.js";
import { nearest, type Compare, type Position, type Ranked, type Run } from "./runs.js";
import { HOT_BAND } from "./tally-cache.js";

/** `size` rows that all have one score. */
export function tiedRun(index: RankIndex, size: number, score: number): Run {
  return {
    size,
    countBefore(positions) {
      const levels = levelsOf(positions).map((level) => ({
        ...level,
        startAt: level.score < score ? size : 0,
        ties: level.score === score ? [allOf()] : [],
      }));
      return countLevels(index, levels);
    },
    async take({ from, limit, direction, cutoff }) {
      const passed = from !== undefined && direction * (score - from.score) > 0;
      if (passed || (cutoff !== undefined && direction * (cutoff - score) > 0)) return [];
      const bound = allOf(from?.score === score && index.past(from, direction));
      return (await index.rows([index.select(bound, limit, direction)])).map((row) => ({ ...row, score }));
    },
  };
}

export interface HotRows {
  readonly index: RankIndex;
  readonly column: Sql;
  readonly size: number;
  /** The number of rows in each band of scores. With them, a rank is counted within one band. */
  readonly bands?: readonly TallyCount[];
}

export function hotRun(
  { index, column, size, bands }: HotRows,
  scoreRow: (position: Position) => Ranked,
  compare: Compare,
): Run {
  const scaled = (score: number): number => Math.round(score * HOT_SCALE);
  return {
    size,
    countBefore(positions) {
      // The rows with a stored score above this have been counted.
      let ceiling = Infinity;
      const levels = levelsOf(positions).map((level) => {
        const stored = scaled(level.score);
        const band = Math.floor(stored / HOT_BAND);
        const top = bands ? (band + 1) * HOT_BAND - 1 : Number.MAX_SAFE_INTEGER;
        const startAt = top < ceiling ? membersOf(bands?.filter(({ a }) => a > band) ?? []) : undefined;
        const above = sql`${column} > ${stored} AND ${column} <= ${Math.min(top, ceiling)}`;
        ceiling = stored;
        return { ...level, startAt, above, ties: [sql`${column} = ${stored}`] };
      });
      return countLevels(index, levels);
    },
    async take(stretch) {
      const { from, limit, direction } = stretch;
      const [beyond, way] = direction === 1 ? [sql`<`, sql`DESC`] : [sql`>`, sql`ASC`];
      const stored = from && scaled(from.score);
      const past = allOf(stored !== undefined && sql`${column} ${beyond} ${stored}`);
      const selects = [index.select(past, limit, direction, sql`${column} ${way},`)];
      if (from) {
        const tied = sql`${column} = ${scaled(from.score)} AND ${index.past(from, direction)}`;
        selects.push(index.select(tied, limit, direction));
      }
      return nearest((await index.rows(selects)).map(scoreRow), stretch, compare);
    },
  };
}
