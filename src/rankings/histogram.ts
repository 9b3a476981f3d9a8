import type { Tally, TallyCount } from "../domain/orders.js";
import { firstPassing } from "./runs.js";

/** How many reactants have each tally. Kept sorted, so that every process sums a prior in the same order. */
export class Histogram {
  private readonly counts: TallyCount[];

  /** A tally may be given more than once. */
  constructor(tallies: Iterable<Tally & { readonly members?: number }>) {
    const merged = new Map<string, { a: number; b: number; members: number }>();
    for (const { a, b, members = 1 } of tallies) {
      const count = merged.get(`${a} ${b}`);
      if (count) count.members += members;
      else merged.set(`${a} ${b}`, { a, b, members });
    }
    this.counts = [...merged.values()].sort((x, y) => x.a - y.a || x.b - y.b);
  }

  /** A copy, which later changes leave alone. */
  tallies(): TallyCount[] {
    return this.counts.slice();
  }

  /** False if there was no such reactant to take away, which means that the histogram is wrong. */
  add({ a, b }: Tally, change: 1 | -1): boolean {
    const at = firstPassing(this.counts, (count) => (count.a - a || count.b - b) >= 0);
    const there = this.counts[at];
    const had = there?.a === a && there.b === b ? there.members : 0;
    const members = had + change;
    if (members > 0) this.counts.splice(at, had > 0 ? 1 : 0, { a, b, members });
    else if (members === 0) this.counts.splice(at, 1);
    return members >= 0;
  }
}

export function membersOf(tallies: readonly TallyCount[]): number {
  let members = 0;
  for (const tally of tallies) members += tally.members;
  return members;
}
