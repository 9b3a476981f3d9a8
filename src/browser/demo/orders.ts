/** The orders that the board offers, and how each is explained. */
import type { RankOrder } from "../client/schema-types.js";

export interface Order {
  readonly by: RankOrder;
  readonly reactionType?: string;
  readonly name: string;
  readonly explanation: string;
  /** The exact explanation, for those who ask. */
  readonly maths: string;
  /** Set where a score is on the same scale as the plain average: the top of that scale. */
  readonly scale?: number;
  /** The decimals of a score that has no scale. */
  readonly digits?: number;
}

export const ORDERS: readonly [Order, ...Order[]] = [
  {
    by: "BEST",
    name: "Best",
    explanation: "Best liked first. Vote, and watch them move.",
    maths: "The share of up votes, with five more counted on each side. A rating is part up and part down.",
    scale: 1,
  },
  {
    by: "WILSON",
    name: "Safest",
    explanation: "Well liked, with enough votes to be sure.",
    maths: "The lowest share of up votes that is still plausible, at 95% confidence.",
    scale: 1,
  },
  {
    by: "WEIGHT",
    name: "Top",
    explanation: "Up votes minus down votes.",
    maths: "The sum of the reactions’ weights: 1 for an up vote, and −1 for a down vote.",
    digits: 0,
  },
  {
    by: "HOT",
    name: "Hot",
    explanation: "Newer answers need fewer votes.",
    maths: "An answer needs ten times the net votes to match one 12.5 hours newer.",
    digits: 2,
  },
  {
    by: "CONTROVERSIAL",
    name: "Divisive",
    explanation: "Many votes, evenly split.",
    maths: "The number of votes, to the power of the smaller side over the larger.",
    digits: 2,
  },
  {
    by: "BAYESIAN_RATE",
    reactionType: "Star",
    name: "Stars",
    explanation: "Best rated first. One rating is not enough.",
    maths: "The mean rating, pulled towards the prior: the mean of all ratings here.",
    scale: 5,
  },
];
