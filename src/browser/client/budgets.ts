/** The viewer's budgets. The API has no subscription for them, so they are polled. */
import type { Connection } from "./connection.js";
import { PlauditClientError } from "./errors.js";
import type { Watcher } from "./listeners.js";
import { READ_BUDGET } from "./operations.js";
import { matchName } from "./optimistic.js";
import type { ReadBudgetQuery } from "./schema-types.js";
import type { Session } from "./session.js";
import type { Budget, BudgetQuery, Stop } from "./types.js";

/** One budget, shared by all who watch it. */
interface WatchedBudget {
  readonly watchers: Set<Watcher<Budget>>;
  readonly stop: Stop;
  value?: Budget;
}

function budgetIn({ reactionTypes, viewer }: ReadBudgetQuery, type: string): Budget | PlauditClientError {
  const total = reactionTypes.find(({ name }) => matchName(name) === matchName(type))?.budget;
  if (total === undefined) {
    return new PlauditClientError(
      "UNKNOWN_REACTION_TYPE",
      `There is no reaction type ${JSON.stringify(type)}.`,
    );
  }
  return total === null ? { total, left: null } : { total, left: viewer?.budgetLeft ?? total };
}

export async function readBudget(
  session: Session,
  { type, reactantType, group }: BudgetQuery,
): Promise<Budget> {
  const budget = budgetIn(await session.request(READ_BUDGET, { type, reactantType, group }), type);
  if (budget instanceof PlauditClientError) throw budget;
  return budget;
}

export class Budgets {
  private readonly watched = new Map<string, WatchedBudget>();

  constructor(private readonly connection: Connection) {}

  watch({ type, reactantType, group }: BudgetQuery, watcher: Watcher<Budget>): Stop {
    const id = JSON.stringify([matchName(type), reactantType, group ?? null]);
    const budget = this.watched.get(id) ?? this.start(id, { type, reactantType, group });
    budget.watchers.add(watcher);
    if (budget.value) watcher.listener(budget.value);
    return () => {
      if (budget.watchers.delete(watcher) && budget.watchers.size === 0) budget.stop();
    };
  }

  close(): void {
    for (const budget of this.watched.values()) budget.stop();
  }

  private start(id: string, variables: BudgetQuery): WatchedBudget {
    const watchers = new Set<Watcher<Budget>>();
    let isAnonymous = false;
    const stop = (): void => {
      stopPolling();
      watchers.clear();
      this.watched.delete(id);
    };
    const onError = (error: PlauditClientError): void => {
      const failed = [...watchers];
      stop();
      for (const watcher of failed) watcher.onError(error);
    };
    const onData = (data: ReadBudgetQuery): void => {
      isAnonymous = data.viewer === null;
      const value = budgetIn(data, variables.type);
      if (value instanceof PlauditClientError) return onError(value);
      if (value.left === budget.value?.left && value.total === budget.value.total) return;
      budget.value = value;
      for (const watcher of [...watchers]) if (watchers.has(watcher)) watcher.listener(value);
    };

    const isConstant = (): boolean => isAnonymous;
    const stopPolling = this.connection.watch({ query: READ_BUDGET, variables, isConstant, onData, onError });
    const budget: WatchedBudget = { watchers, stop };
    this.watched.set(id, budget);
    return budget;
  }
}
