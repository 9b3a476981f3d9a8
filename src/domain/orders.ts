/** The built-in orders. Each is a formula, as an admin could write it. */
import type { ReactionType } from "./reaction-types.js";

export interface Prior {
  readonly weight: number;
  readonly mean: number;
}

/** What an order's formula takes from the request: the prior as formula text, and the reaction type if one is named. */
interface Parts extends Record<keyof Prior, string> {
  readonly type: ReactionType | undefined;
}

export interface Order {
  /** What the GraphQL schema says of the order. */
  readonly description: string;
  readonly reactionType: "refused" | "optional" | "required";
  /** The ranking's own averages, for an order that pulls scores towards them. */
  prior?(type: Parts["type"]): Record<keyof Prior, string>;
  formula(parts: Parts): string;
}

const HOT_EPOCH_SECONDS = 1_134_028_003;
const HOT_SECONDS_PER_TENFOLD = 45_000;

/** HOT has seven decimals, and is stored as a whole number of this many parts. */
const HOT_SCALE = 1e7;

/** The HOT score as the totals table stores it, for applications to sort by. Adding 0 turns -0 into 0. */
export function scaledHotScore(weightHundredths: number, createdAt: number): number {
  const weight = weightHundredths / 100;
  const votes = Math.sign(weight) * Math.log10(Math.max(Math.abs(weight), 1));
  return (
    Math.round((votes + (createdAt / 1000 - HOT_EPOCH_SECONDS) / HOT_SECONDS_PER_TENFOLD) * HOT_SCALE) + 0
  );
}

/**
 * Rounds to nine decimals. A score beyond a million is left as it is: it has no more decimals than that, and scaling
 * it would lose digits. Adding 0 turns -0 into 0.
 */
export function roundScore(score: number): number {
  return Math.abs(score) > 1e6 ? score : Math.round(score * 1e9) / 1e9 + 0;
}

/** Whether a reaction of this type says how good something is by its rate alone, as stars do. */
export function isRating({ mass, minRate, maxRate }: ReactionType): boolean {
  return mass === 0 && minRate < maxRate;
}

/** An input of one reaction type, such as `countOf("Star")`. */
function ofType(input: string, type: Parts["type"]): string {
  return `${input}("${type?.name.replace(/["\\]/g, "\\$&")}")`;
}

/** Keeps a mean between 5% and 95% of its scale. At either end, one vote would score as much as a hundred like it. */
function offTheEnds(mean: string, low = 0, high = 1): string {
  const margin = (high - low) / 20;
  return `min(max(${mean}, ${roundScore(low + margin)}), ${roundScore(high - margin)})`;
}

const VOTES = "(up + down)";
const SHARE = `(up / ${VOTES})`;
const Z = "1.96";
const Z_SQUARED = `(${Z} * ${Z})`;

export const ORDERS = {
  BEST: {
    description:
      "The share of votes, ratings and other reactions in favour, pulled towards a half while they are few.",
    reactionType: "refused",
    formula: () => "(for + 5) / (for + against + 10)",
  },
  BAYESIAN: {
    description: "The share of up votes, pulled towards the ranking's mean while votes are few.",
    reactionType: "refused",
    // Dividing by the share of reactants that have a vote gives the mean over those alone.
    prior: () => ({
      weight: `(mean${VOTES} / mean(up || down))`,
      mean: offTheEnds(`mean${SHARE} / mean(up || down)`),
    }),
    formula: ({ weight, mean }) => `(${weight} * ${mean} + up) / (${weight} + ${VOTES})`,
  },
  BAYESIAN_RATE: {
    description:
      "The mean rate of one reaction type, pulled towards the ranking's mean while reactions are few.",
    reactionType: "required",
    prior(type) {
      const [count, rates] = [ofType("countOf", type), ofType("ratesOf", type)];
      return {
        weight: `(mean(${count}) / mean(${count} > 0))`,
        mean: offTheEnds(`mean(${rates}) / mean(${count})`, type?.minRate, type?.maxRate),
      };
    },
    formula: ({ weight, mean, type }) =>
      `(${weight} * ${mean} + ${ofType("ratesOf", type)}) / (${weight} + ${ofType("countOf", type)})`,
  },
  WILSON: {
    description:
      "The lower bound of the share of up votes, at 95% confidence. Below 0 with down votes alone.",
    reactionType: "refused",
    formula() {
      const spread = `${Z} * sqrt((${SHARE} * (1 - ${SHARE}) + ${Z_SQUARED} / (4 * ${VOTES})) / ${VOTES})`;
      return `up == 0 ? -down / (down + ${Z_SQUARED}) : (${SHARE} + ${Z_SQUARED} / (2 * ${VOTES}) - ${spread}) / (1 + ${Z_SQUARED} / ${VOTES})`;
    },
  },
  HOT: {
    description:
      "The logarithm of the total weight, plus one for every 12.5 hours that the reactant is newer.",
    reactionType: "refused",
    formula() {
      const hot = `sign(weight) * log10(max(abs(weight), 1)) + (created - ${HOT_EPOCH_SECONDS}) / ${HOT_SECONDS_PER_TENFOLD}`;
      return `floor((${hot}) * ${HOT_SCALE} + 0.5) / ${HOT_SCALE}`;
    },
  },
  CONTROVERSIAL: {
    description: "Many votes, evenly split.",
    reactionType: "refused",
    formula: () => `up && down ? ${VOTES} ** (min(up, down) / max(up, down)) : 0`,
  },
  COUNT: {
    description: "The number of reactions.",
    reactionType: "optional",
    formula: ({ type }) => (type ? ofType("countOf", type) : "count"),
  },
  WEIGHT: {
    description: "The sum of the reactions' weights.",
    reactionType: "optional",
    formula: ({ type }) => (type ? ofType("weightOf", type) : "weight"),
  },
  NEWEST: { description: "The newest first.", reactionType: "refused", formula: () => "created" },
  GRAVITY: {
    description: "The weight, pulled down by the reactant's age, as on Hacker News.",
    reactionType: "refused",
    formula: () => "sign(weight) * abs(weight) ** 0.8 / (age + 2) ** 1.8",
  },
  TRENDING: {
    description: "The reactions' weights, each halved for every day of its own age.",
    reactionType: "refused",
    formula: () => "decayed(24)",
  },
  RANDOM: {
    description: "A shuffle that is fixed by `seed`. With no seed it changes daily.",
    reactionType: "refused",
    formula: () => "random()",
  },
} as const satisfies Record<string, Order>;

export type RankOrder = keyof typeof ORDERS;
