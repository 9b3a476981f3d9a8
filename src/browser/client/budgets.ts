/** The viewer's budgets. The API has no subscription for them, so they are read again when they may have changed. */
import { isTemporary, PlauditClientError } from "./errors.js";
import type { Watcher } from "./listeners.js";
import { READ_BUDGET } from "./operations.js";
import { matchName } from "./optimistic.js";
import type { Session } from "./session.js";
import { retryDelayMs } from "./stream.js";
import type { Budget, BudgetQuery, Stop } from "./types.js";

/** One budget, shared by all who watch it. */
interface WatchedBudget {
  readonly query: BudgetQuery;
  readonly watchers: Set<Watcher<Budget>>;
  value?: Budget;
  /** Counts the reads that were planned. Of those that overlap, only the last one is believed. */
  reads: number;
  failures: number;
  timer?: ReturnType<typeof setTimeout>;
}

function idOf({ type, reactantType, group }: BudgetQuery): string {
  return JSON.stringify([matchName(type), reactantType, group ?? null]);
}

export class Budgets {
  private readonly watched = new Map<string, WatchedBudget>();

  constructor(private readonly session: Session) {}

  async read({ type, reactantType, group }: BudgetQuery): Promise<Budget> {
    const { reactionTypes, viewer } = await this.session.request(READ_BUDGET, { type, reactantType, group });
    const total = reactionTypes.find(({ name }) => matchName(name) === matchName(type))?.budget;
    if (total === undefined) {
      throw new PlauditClientError(
        "UNKNOWN_REACTION_TYPE",
        `There is no reaction type ${JSON.stringify(type)}.`,
      );
    }
    return total === null ? { total, left: null } : { total, left: viewer?.budgetLeft ?? total };
  }

  watch(query: BudgetQuery, watcher: Watcher<Budget>): Stop {
    const budget = this.watched.get(idOf(query)) ?? this.begin(query);
    budget.watchers.add(watcher);
    if (budget.value) watcher.listener(budget.value);
    return () => {
      if (budget.watchers.delete(watcher) && budget.watchers.size === 0) this.end(budget);
    };
  }

  refresh(): void {
    for (const budget of this.watched.values()) this.planRead(budget);
  }

  close(): void {
    for (const budget of this.watched.values()) this.end(budget);
  }

  private begin(query: BudgetQuery): WatchedBudget {
    const budget: WatchedBudget = { query: { ...query }, watchers: new Set(), reads: 0, failures: 0 };
    this.watched.set(idOf(query), budget);
    this.planRead(budget);
    return budget;
  }

  private end(budget: WatchedBudget): void {
    clearTimeout(budget.timer);
    budget.reads++;
    budget.watchers.clear();
    this.watched.delete(idOf(budget.query));
  }

  /** Even with no delay it waits a turn, so that several reasons to read share one request. */
  private planRead(budget: WatchedBudget, delayMs = 0): void {
    const read = ++budget.reads;
    clearTimeout(budget.timer);
    budget.timer = setTimeout(() => {
      this.read(budget.query).then(
        (value) => read === budget.reads && this.publish(budget, value),
        (error: PlauditClientError) => read === budget.reads && this.fail(budget, error),
      );
    }, delayMs);
  }

  private publish(budget: WatchedBudget, value: Budget): void {
    budget.failures = 0;
    if (value.left === budget.value?.left && value.total === budget.value.total) return;
    budget.value = value;
    for (const watcher of [...budget.watchers]) if (budget.watchers.has(watcher)) watcher.listener(value);
  }

  private fail(budget: WatchedBudget, error: PlauditClientError): void {
    if (isTemporary(error)) return this.planRead(budget, retryDelayMs(budget.failures++));
    const watchers = [...budget.watchers];
    this.end(budget);
    for (const { onError } of watchers) onError(error);
  }
}
