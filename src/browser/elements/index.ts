/** Importing this module defines the elements. */
import { BudgetElement } from "./budget.js";
import { DistributionElement } from "./distribution.js";
import type { PlauditEvents } from "./events.js";
import { PollElement } from "./poll.js";
import { RankingElement } from "./ranking.js";
import { ReactionsElement } from "./reactions.js";
import type {
  PlauditBudget,
  PlauditDistribution,
  PlauditPoll,
  PlauditRanking,
  PlauditReactions,
} from "./types.js";

export { translate, type Translation } from "../client/index.js";
export { configure } from "./clients.js";
export type { PlauditBudget, PlauditDistribution, PlauditPoll, PlauditRanking, PlauditReactions };

declare global {
  interface HTMLElementTagNameMap {
    "plaudit-reactions": PlauditReactions;
    "plaudit-ranking": PlauditRanking;
    "plaudit-distribution": PlauditDistribution;
    "plaudit-budget": PlauditBudget;
    "plaudit-poll": PlauditPoll;
  }

  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it adds to the DOM's own interface
  interface GlobalEventHandlersEventMap extends PlauditEvents {}
}

const ELEMENTS = {
  "plaudit-reactions": ReactionsElement,
  "plaudit-ranking": RankingElement,
  "plaudit-distribution": DistributionElement,
  "plaudit-budget": BudgetElement,
  "plaudit-poll": PollElement,
};

// A page may load the script twice, under two addresses.
for (const [name, element] of Object.entries(ELEMENTS)) {
  if (!customElements.get(name)) customElements.define(name, element);
}
