import type { ReactiveControllerHost } from "lit";
import type { Counter, PlauditClient, Reactant } from "../client/index.js";
import { allowedRate } from "../client/optimistic.js";
import type { Stop } from "../client/types.js";

/** Knows what is left of the viewer's budgets for the counters that an element shows. */
export class BudgetController {
  private readonly left = new Map<string, number | null>();
  private watched: { client: PlauditClient; id: string; stops: Stop[] } | undefined;

  constructor(private readonly host: ReactiveControllerHost) {}

  /** Watches the budgets of these counters and no others. With no reactant, it watches none. */
  follow(client: PlauditClient, reactant: Reactant | undefined, counters: readonly Counter[]): void {
    const limited = counters.filter(({ type }) => type.budget !== null);
    const queries = reactant
      ? limited.map(({ type }) => ({ type: type.name, reactantType: reactant.type, group: reactant.group }))
      : [];
    const id = JSON.stringify(queries);
    if (this.watched?.client === client && this.watched.id === id) return;
    for (const stop of this.watched?.stops ?? []) stop();
    this.left.clear();
    const stops = queries.map((query) =>
      client.watchBudget(query, ({ left }) => {
        this.left.set(query.type, left);
        this.host.requestUpdate();
      }),
    );
    this.watched = { client, id, stops };
  }

  /** Whether the viewer has not given this reaction, and has too little left to give it. */
  cannotAfford(counter: Counter): boolean {
    return (
      !counter.viewerHasReacted && (this.left.get(counter.type.name) ?? Infinity) < allowedRate(counter, 1)
    );
  }
}
