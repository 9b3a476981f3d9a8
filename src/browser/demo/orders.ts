/** The orders that the board offers, and how each is explained. */
import type { RankOrder } from "../client/schema-types.js";

export interface Order {
  readonly by: RankOrder;
  readonly reactionType?: string;
  readonly name: string;
  readonly explanation: string;
  /** Set where a score is on the same scale as the plain average: the top of that scale. */
  readonly scale?: number;
  readonly digits: number;
}

export const ORDERS: readonly [Order, ...Order[]] = [
  {
    by: "BAYESIAN",
    name: "Bayesian",
    explanation: "The share of up votes, pulled towards the prior.",
    scale: 1,
    digits: 3,
  },
  {
    by: "WILSON",
    name: "Wilson",
    explanation: "The lowest share of up votes that is still plausible, at 95% confidence.",
    scale: 1,
    digits: 3,
  },
  { by: "WEIGHT", name: "Top", explanation: "Up votes minus down votes.", digits: 0 },
  {
    by: "HOT",
    name: "Hot",
    explanation: "Votes against age: an answer needs ten times the net votes to match one 12.5 hours newer.",
    digits: 2,
  },
  {
    by: "CONTROVERSIAL",
    name: "Controversial",
    explanation: "Many votes, evenly split.",
    digits: 2,
  },
  {
    by: "BAYESIAN_RATE",
    reactionType: "Star",
    name: "Stars",
    explanation: "The mean star rating, pulled towards the prior.",
    scale: 5,
    digits: 2,
  },
];
