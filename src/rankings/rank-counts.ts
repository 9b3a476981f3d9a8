/**
 * Counts the rows before any number of positions in one round trip. Each count starts where the last one ended,
 * so together they pass over an index entry about once.
 */
import { queryUnion } from "../database/database.js";
import { allOf, sql, type Sql } from "../database/sql.js";
import type { RankIndex } from "./rank-index.js";
import type { Ranked } from "./runs.js";

/** Positions with one score, in ranking order. */
export interface Level {
  readonly score: number;
  readonly positions: readonly Ranked[];
}

export interface LevelToCount extends Level {
  /** The rows above it that are known without counting. Undefined: all those above the level before. */
  readonly startAt: number | undefined;
  /** Selects the other rows above it. */
  readonly above?: Sql;
  /** Together these select the rows with its score, each once. */
  readonly ties: readonly Sql[];
}

export function levelsOf(positions: readonly Ranked[]): Level[] {
  const levels: { score: number; positions: Ranked[] }[] = [];
  for (const position of positions) {
    const last = levels.at(-1);
    if (last?.score === position.score) last.positions.push(position);
    else levels.push({ score: position.score, positions: [position] });
  }
  return levels;
}

export async function countLevels(index: RankIndex, levels: readonly LevelToCount[]): Promise<number[]> {
  const stretches = levels.flatMap(({ above, ties, positions }) => [
    above ? [above] : [],
    ...positions.map((position, at) => {
      const previous = positions[at - 1];
      return ties.map((tie) =>
        allOf(tie, previous && index.tieBound(">=", previous), index.tieBound("<", position)),
      );
    }),
  ]);
  const selects = stretches.flatMap((conditions, stretch) =>
    conditions.map(
      (where) => sql`SELECT ${stretch} AS stretch, COUNT(*) AS count ${index.from} AND ${where}`,
    ),
  );
  const counts = stretches.map(() => 0);
  for (const { stretch, count } of await queryUnion<{ stretch: number; count: number }>(
    index.scope.snapshot,
    selects,
  )) {
    counts[stretch] = (counts[stretch] ?? 0) + count;
  }

  let [next, above] = [0, 0];
  return levels.flatMap(({ startAt, positions }) => {
    above = (startAt ?? above) + (counts[next++] ?? 0);
    let before = above;
    return positions.map(() => (before += counts[next++] ?? 0));
  });
}
