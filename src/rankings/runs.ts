/**
 * A run is a set of rows in ranking order that can be paged and counted. A ranking is one run, or a few
 * combined; these are the ones that need no database.
 */
import type { Tally } from "../domain/orders.js";
import { compareKeys, type KeyType } from "../domain/refs.js";

export interface Position extends Tally {
  readonly createdAt: number;
  readonly key: string;
}

export interface Ranked extends Position {
  readonly score: number;
}

/** 1 walks towards the bottom, and -1 towards the top. */
export type Direction = 1 | -1;

export interface Stretch {
  /** Left out itself, and need not be in the run. Undefined: the very end. */
  readonly from: Ranked | undefined;
  readonly limit: number;
  readonly direction: Direction;
  /** Rows that lie past this score are of no use to the caller, and may be left out. */
  readonly cutoff?: number;
}

export interface Counted {
  readonly size: number;
  /** How many rows come before each of the positions, which are in ranking order. */
  countBefore(positions: readonly Ranked[]): Promise<number[]>;
}

export interface Run extends Counted {
  /** The nearest first. */
  take(stretch: Stretch): Promise<Ranked[]>;
}

export type Compare = (a: Ranked, b: Ranked) => number;

export function rankingOrder(keyType: KeyType): Compare {
  return (a, b) => b.score - a.score || a.createdAt - b.createdAt || compareKeys(a.key, b.key, keyType);
}

/** The index of the first item that passes, in a list where all the later ones pass too. */
export function firstPassing<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle] as Item)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function nearest(rows: Ranked[], { limit, direction }: Stretch, compare: Compare): Ranked[] {
  return rows.sort((a, b) => direction * compare(a, b)).slice(0, limit);
}

/** Rows in memory, in any order. They are never sorted: one pass finds a page, or any number of ranks. */
export function listRun(rows: readonly Ranked[], compare: Compare): Run {
  return {
    size: rows.length,
    countBefore(positions) {
      const between = new Array<number>(positions.length + 1).fill(0);
      for (const row of rows) {
        const next = firstPassing(positions, (position) => compare(row, position) < 0);
        between[next] = (between[next] ?? 0) + 1;
      }
      let before = 0;
      return Promise.resolve(positions.map((_position, at) => (before += between[at] ?? 0)));
    },
    take(stretch) {
      const { from, limit, direction } = stretch;
      let kept: Ranked[] = [];
      let furthest: Ranked | undefined;
      for (const row of rows) {
        if (from && direction * compare(row, from) <= 0) continue;
        if (furthest && direction * compare(row, furthest) > 0) continue;
        if (kept.push(row) <= 2 * limit) continue;
        kept = nearest(kept, stretch, compare);
        furthest = kept.at(-1);
      }
      return Promise.resolve(nearest(kept, stretch, compare));
    },
  };
}

function combined(a: Counted, b: Counted, sign: 1 | -1): Counted {
  return {
    size: a.size + sign * b.size,
    async countBefore(positions) {
      const [ofA, ofB] = [await a.countBefore(positions), await b.countBefore(positions)];
      return ofA.map((count, at) => count + sign * (ofB[at] ?? 0));
    },
  };
}

export function difference(whole: Counted, part: Counted): Counted {
  return combined(whole, part, -1);
}

/** Two runs with no row in common. */
export function mergedRun(first: Run, second: Run, compare: Compare): Run {
  if (second.size === 0) return first;
  return {
    ...combined(first, second, 1),
    async take(stretch) {
      const rows = await first.take(stretch);
      const cutoff = rows[stretch.limit - 1]?.score;
      return nearest([...rows, ...(await second.take({ ...stretch, cutoff }))], stretch, compare);
    },
  };
}

const MAX_SKIPPING_LIMIT = 5000;

/** A run less some of its own rows. `excluded` is called only if they are needed. */
export function runWithout(
  whole: Run,
  excluded: { readonly size: number; rows(): readonly Ranked[] },
  compare: Compare,
): Run {
  const part: Counted = {
    size: excluded.size,
    countBefore: (positions) => listRun(excluded.rows(), compare).countBefore(positions),
  };
  let keys: Set<string> | undefined;
  return {
    ...difference(whole, part),
    async take(stretch) {
      const kept: Ranked[] = [];
      let { from, limit } = stretch;
      for (;;) {
        const rows = await whole.take({ ...stretch, from, limit });
        for (const row of rows) {
          keys ??= new Set(excluded.rows().map(({ key }) => key));
          if (!keys.has(row.key)) kept.push(row);
        }
        if (rows.length < limit || kept.length >= stretch.limit) return kept.slice(0, stretch.limit);
        [from, limit] = [rows.at(-1), Math.min(limit * 4, MAX_SKIPPING_LIMIT)];
      }
    },
  };
}
