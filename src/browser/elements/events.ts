/** The events that the elements send. All of them bubble. */
import type { PlauditClientError, Ranking, RankingRow, Reactant } from "../client/index.js";

export interface PlauditEvents {
  "plaudit-change": CustomEvent<{ reactant: Reactant; type: string; rate: number | null }>;
  "plaudit-ranking": CustomEvent<Ranking>;
  "plaudit-rows": CustomEvent<readonly RankingRow[]>;
  "plaudit-error": CustomEvent<PlauditClientError>;
}
