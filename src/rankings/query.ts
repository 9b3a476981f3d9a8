import { badInput } from "../domain/errors.js";
import { ORDERS, type Order, type Prior, type RankOrder } from "../domain/orders.js";
import { checkGroup, checkName } from "../domain/refs.js";
import { PERIOD_MS, type Period } from "../domain/time.js";

export interface RankingInput {
  /** The reactants' type. */
  type: string;
  /** Omitted: every reactant of the type. */
  group?: string | null;
  /** Default: BAYESIAN. */
  by?: RankOrder;
  reactionType?: string | null;
  period?: Period | null;
  prior?: { weight?: number | null; mean?: number | null } | null;
}

/** A RankingInput that has been checked. */
export interface RankingQuery {
  readonly type: string;
  readonly group: string | null;
  readonly by: RankOrder;
  readonly order: Order;
  readonly reactionType: string | null;
  readonly period: Period | null;
  readonly prior: Partial<Prior>;
}

const MAX_PRIOR_WEIGHT = 1e9;

function checkPriorValue(value: number | null | undefined, field: string, max: number): number | undefined {
  if (value === null || value === undefined) return undefined;
  if (value >= 0 && value <= max) return value;
  throw badInput(`prior.${field} is ${value}. Give a number from 0 to ${max}.`);
}

export function checkRanking(input: RankingInput): RankingQuery {
  const { by = "BAYESIAN", group = null, reactionType = null, period = null, prior } = input;
  if (!Object.hasOwn(ORDERS, by))
    throw badInput(`The order must be one of ${Object.keys(ORDERS).join(", ")}.`);
  if (period !== null && !Object.hasOwn(PERIOD_MS, period)) {
    throw badInput(`The period must be one of ${Object.keys(PERIOD_MS).join(", ")}.`);
  }
  const order: Order = ORDERS[by];
  if (order.reactionType === "required" && reactionType === null) {
    throw badInput(`${by} ranks by the rates of one reaction type. Name it with reactionType.`);
  }
  if (order.reactionType === "refused" && reactionType !== null) {
    throw badInput(`reactionType does not apply to ${by}. Leave it out, or choose another order.`);
  }
  if (prior && !order.prior)
    throw badInput(`prior does not apply to ${by}. Leave it out, or choose a Bayesian order.`);
  return {
    type: checkName(input.type, "reactant type"),
    group: group === null ? null : checkGroup(group),
    by,
    order,
    reactionType: reactionType === null ? null : checkName(reactionType, "reaction type name"),
    period,
    prior: {
      weight: checkPriorValue(prior?.weight, "weight", MAX_PRIOR_WEIGHT),
      mean: checkPriorValue(prior?.mean, "mean", order.measure === "votes" ? 1 : 99.99),
    },
  };
}

/** One string per set of reactants that can be ranked: a type, or a group within it. */
export function scopeId(type: string, group: string | null): string {
  return `${type}\n${group ?? ""}`;
}
