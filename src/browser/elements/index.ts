/** Importing this module defines `<plaudit-reactions>` and `<plaudit-ranking>`. */
import type { PlauditClientError, Ranking, Reactant } from "../client/index.js";
import { PlauditRanking } from "./ranking.js";
import { PlauditReactions } from "./reactions.js";

export { configure } from "./clients.js";
export type { PlauditRanking, PlauditReactions };

declare global {
  interface HTMLElementTagNameMap {
    "plaudit-reactions": PlauditReactions;
    "plaudit-ranking": PlauditRanking;
  }

  interface GlobalEventHandlersEventMap {
    "plaudit-change": CustomEvent<{ reactant: Reactant; type: string; rate: number | null }>;
    "plaudit-ranking": CustomEvent<Ranking>;
    "plaudit-error": CustomEvent<PlauditClientError>;
  }
}

// A page may load the script twice, under two addresses.
if (!customElements.get("plaudit-reactions")) {
  customElements.define("plaudit-reactions", PlauditReactions);
  customElements.define("plaudit-ranking", PlauditRanking);
}
