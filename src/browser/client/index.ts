export { createClient } from "./client.js";
export { PlauditClientError } from "./errors.js";
export { findCounter } from "./optimistic.js";
export { translate, type Translation } from "./translations.js";
export { errorText } from "./wording.js";
export type { RankingFilter, RankingInput, RankingWhere, RankOrder } from "./schema-types.js";
export type {
  Budget,
  BudgetQuery,
  ClientOptions,
  ConnectionStatus,
  Counter,
  Distribution,
  PlauditClient,
  Ranking,
  RankingQuery,
  RankingRow,
  RateUpdate,
  Reactant,
  ReactantRef,
  ReactionEvent,
} from "./types.js";
