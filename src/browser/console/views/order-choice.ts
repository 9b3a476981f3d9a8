/** The controls that choose an order. They keep it in the address, as `order` and `reactionType`. */
import { html, nothing, type TemplateResult } from "lit";
import { changeParams, type Params } from "../address.js";
import { choicesOf, select, type Choice } from "../fields.js";
import type { ChoicesQuery, RankingInput, RankOrder } from "../schema-types.js";

const ORDERS: Record<RankOrder, string> = {
  BEST: "Best",
  BAYESIAN: "Bayesian",
  WILSON: "Wilson",
  WEIGHT: "Weight",
  COUNT: "Count",
  GRAVITY: "Gravity",
  TRENDING: "Trending",
  HOT: "Hot",
  NEWEST: "Newest",
  CONTROVERSIAL: "Controversial",
  BAYESIAN_RATE: "Bayesian rate",
  RANDOM: "Random",
};
/** Comes before a saved formula's name in the address, since that name may also be a built-in order's. */
const SAVED = "formula:";

export const savedOrder = (name: string): string => SAVED + name;

/** The reaction types that the order can be limited to. Those of a rate order have a range, and ratings come first. */
function reactionTypesFor(order: string, reactantType: string, { reactionTypes }: ChoicesQuery): Choice[] {
  const accepted = reactionTypes.filter(({ reactantTypes }) => reactantTypes?.includes(reactantType) ?? true);
  if (order === "WEIGHT" || order === "COUNT")
    return [["", "All"], ...choicesOf(accepted.map(({ name }) => name))];
  if (order !== "BAYESIAN_RATE") return [];
  const ranged = accepted.filter(({ minRate, maxRate }) => minRate < maxRate);
  return choicesOf(ranged.sort((a, b) => Math.abs(a.mass) - Math.abs(b.mass)).map(({ name }) => name));
}

/** The order that the address names for reactants of this type, and its controls. */
export function chooseOrder(
  params: Params,
  reactantType: string,
  choices: ChoicesQuery,
): { input: Partial<RankingInput>; controls: TemplateResult } {
  const { order = params.owners ? "WEIGHT" : "BEST" } = params;
  const reactionTypes = reactionTypesFor(order, reactantType, choices);
  const reactionType = reactionTypes[0] && (params.reactionType ?? reactionTypes[0][0]);

  const canRankByRate = reactionTypesFor("BAYESIAN_RATE", reactantType, choices).length > 0;
  const orders = [
    ...Object.entries(ORDERS).filter(([name]) => name !== "BAYESIAN_RATE" || canRankByRate),
    ...choices.formulas.map(({ name }): Choice => [savedOrder(name), `Formula: ${name}`]),
  ];
  const set = (changes: Params): void =>
    changeParams({ reactionType: undefined, after: undefined, ...changes });
  return {
    input: order.startsWith(SAVED)
      ? { formula: order.slice(SAVED.length) }
      : { by: order as RankOrder, reactionType: reactionType || undefined },
    controls: html`${select("Order", orders, order, (order) => set({ order }))}
    ${reactionType === undefined ? nothing : select("Reaction type", reactionTypes, reactionType, (reactionType) => set({ reactionType }))}`,
  };
}
