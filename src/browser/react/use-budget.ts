import type { Budget, BudgetQuery } from "../client/index.js";
import { useLive, type LiveOptions, type LiveState, type Watch } from "./use-live.js";

export interface LiveBudget extends LiveState {
  readonly budget: Budget | undefined;
}

const watch: Watch<BudgetQuery, Budget> = (client, query, listener, onError) =>
  client.watchBudget(query, listener, onError);

/** What the viewer can still give of one reaction type, on the reactants of one type and group. */
export function useBudget(query: BudgetQuery, { initial }: LiveOptions<Budget> = {}): LiveBudget {
  const { value: budget, loading, error } = useLive(watch, query, initial);
  return { budget, loading, error };
}
