/** What a detector reports, and how it measures that against chance. */

/** Some reacters' votes on some owners' reactants, or on some reactants. The most involved come first. */
export interface Suspicion {
  readonly reacters: readonly number[];
  readonly owners: readonly number[];
  readonly reactants: readonly number[];
  readonly evidence: string;
}

/**
 * How unlikely so many hits are, if each try has that chance: their probability is at most e to the minus this.
 * It is the Chernoff bound, and 0 for no more hits than expected.
 */
export function surprise(hits: number, tries: number, chance: number): number {
  if (hits <= tries * chance) return 0;
  const term = (seen: number, share: number): number => seen && seen * Math.log(seen / (tries * share));
  return term(hits, chance) + term(tries - hits, 1 - chance);
}

/** About the logarithm of the number of ways to choose `some` of `all`. A group must be that much more of a surprise. */
export const choices = (some: number, all: number): number => some * Math.log((Math.E * all) / some);

/** A share that is never 0 or 1, however little it was counted from. */
export const shareOf = (part: number, whole: number): number => (part + 1) / (whole + 2);

export function byChance(expected: number): string {
  return `Chance would give ${expected < 1 ? "less than 1" : `about ${Math.round(expected)}`}.`;
}
