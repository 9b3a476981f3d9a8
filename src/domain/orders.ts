/** Every ranking order: which two numbers it reads from a reactant, and the formula over them. */

/**
 * The two numbers that an order reads, `a` and `b`:
 * - `votes`: up and down;
 * - `sums`: count and weight in hundredths, or one reaction type's count and rates in hundredths.
 */
export type Measure = "votes" | "sums";

export interface Tally {
  readonly a: number;
  readonly b: number;
}

/** A tally and the number of reactants that have it. */
export interface TallyCount extends Tally {
  readonly members: number;
}

export interface Prior {
  readonly weight: number;
  readonly mean: number;
}

export interface Scoring {
  readonly prior: Prior;
  /** What turns `b` of `sums` into a weight: the reaction type's mass, or 1 for a total. */
  readonly mass: number;
}

export interface Order {
  /** For the schema. */
  readonly description: string;
  readonly measure: Measure;
  readonly reactionType: "refused" | "optional" | "required";
  /** The score depends on age, so equal tallies do not tie. Only HOT has the stored scores this needs. */
  readonly ages?: true;
  /** The ranking's own averages, for an order that pulls scores towards them. */
  prior?(tallies: readonly TallyCount[]): Prior;
  score(tally: Tally, scoring: Scoring, createdAt: number): number;
}

const WILSON_Z = 1.96;
const HOT_EPOCH_SECONDS = 1_134_028_003;
const HOT_SECONDS_PER_TENFOLD = 45_000;

/** HOT has seven decimals, and is stored as a whole number of this many parts. */
export const HOT_SCALE = 1e7;

export function scaledHotScore(weightHundredths: number, createdAt: number): number {
  const weight = weightHundredths / 100;
  const votes = Math.sign(weight) * Math.log10(Math.max(Math.abs(weight), 1));
  return (
    Math.round((votes + (createdAt / 1000 - HOT_EPOCH_SECONDS) / HOT_SECONDS_PER_TENFOLD) * HOT_SCALE) + 0
  );
}

/** To nine decimals. A score past a million has no more than that, and scaling it would lose digits. */
export function roundScore(score: number): number {
  return Math.abs(score) > 1e6 ? score : Math.round(score * 1e9) / 1e9 + 0;
}

function ratio(dividend: number, divisor: number): number {
  return divisor === 0 ? 0 : dividend / divisor;
}

function sumOver(tallies: readonly TallyCount[], value: (tally: Tally) => number): number {
  let sum = 0;
  for (const tally of tallies) sum += tally.members * value(tally);
  return sum;
}

function meanOver(tallies: readonly TallyCount[], value: (tally: Tally) => number): number {
  return ratio(
    sumOver(tallies, value),
    sumOver(tallies, () => 1),
  );
}

function pulledTowards(prior: Prior, sum: number, count: number): number {
  return ratio(prior.weight * prior.mean + sum, prior.weight + count);
}

function wilsonLowerBound(up: number, n: number): number {
  if (up === 0) return 0;
  const share = up / n;
  const z2 = WILSON_Z * WILSON_Z;
  const spread = WILSON_Z * Math.sqrt((share * (1 - share) + z2 / (4 * n)) / n);
  return (share + z2 / (2 * n) - spread) / (1 + z2 / n);
}

export const ORDERS = {
  BAYESIAN: {
    description: "The share of up votes, pulled towards the ranking's mean while votes are few.",
    measure: "votes",
    reactionType: "refused",
    prior: (tallies) => ({
      weight: meanOver(tallies, ({ a: up, b: down }) => up + down),
      mean: meanOver(tallies, ({ a: up, b: down }) => ratio(up, up + down)),
    }),
    score: ({ a: up, b: down }, { prior }) => pulledTowards(prior, up, up + down),
  },
  BAYESIAN_RATE: {
    description:
      "The mean rate of one reaction type, pulled towards the ranking's mean while reactions are few.",
    measure: "sums",
    reactionType: "required",
    prior: (tallies) => ({
      weight: meanOver(tallies, ({ a: count }) => count),
      mean: ratio(
        sumOver(tallies, ({ b: rates }) => rates) / 100,
        sumOver(tallies, ({ a: count }) => count),
      ),
    }),
    score: ({ a: count, b: rates }, { prior }) => pulledTowards(prior, rates / 100, count),
  },
  WILSON: {
    description: "The lower bound of the share of up votes, at 95% confidence.",
    measure: "votes",
    reactionType: "refused",
    score: ({ a: up, b: down }) => wilsonLowerBound(up, up + down),
  },
  HOT: {
    description:
      "The logarithm of the total weight, plus one for every 12.5 hours that the reactant is newer.",
    measure: "sums",
    reactionType: "refused",
    ages: true,
    score: ({ b: weight }, _scoring, createdAt) => scaledHotScore(weight, createdAt) / HOT_SCALE,
  },
  CONTROVERSIAL: {
    description: "Many votes, evenly split.",
    measure: "votes",
    reactionType: "refused",
    score: ({ a: up, b: down }) =>
      up === 0 || down === 0 ? 0 : (up + down) ** (Math.min(up, down) / Math.max(up, down)),
  },
  COUNT: {
    description: "The number of reactions.",
    measure: "sums",
    reactionType: "optional",
    score: ({ a: count }) => count,
  },
  WEIGHT: {
    description: "The sum of the reactions' weights.",
    measure: "sums",
    reactionType: "optional",
    score: ({ b }, { mass }) => (mass * b) / 100,
  },
} as const satisfies Record<string, Order>;

export type RankOrder = keyof typeof ORDERS;
