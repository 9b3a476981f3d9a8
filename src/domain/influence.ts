/** Influence is how many times over a reacter's reactions weigh. Counts, mean rates and budgets ignore it. */
import { badInput } from "./errors.js";
import type { ReactionType } from "./reaction-types.js";

export const DEFAULT_INFLUENCE = 1;
export const MAX_INFLUENCE = 10_000;

export function checkInfluence(influence: number): number {
  if (Number.isInteger(influence) && influence >= 0 && influence <= MAX_INFLUENCE) return influence;
  if (typeof influence !== "number") throw badInput("influence must be a number.");
  throw badInput(`influence is ${influence}. Give a whole number from 0 to ${MAX_INFLUENCE}.`);
}

/**
 * A reaction's weight, in the unit of its rate. Leave `influence` out for a counter's `weightedRates`, which has it
 * already. Adding 0 turns -0 into 0.
 */
export function weightOf({ mass }: Pick<ReactionType, "mass">, rate: number, influence = 1): number {
  return mass * rate * influence + 0;
}
