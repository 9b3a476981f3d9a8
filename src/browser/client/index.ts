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
  GroupRanking,
  PlauditClient,
  Ranking,
  RankingQuery,
  RankingRow,
  RankingsQuery,
  RateUpdate,
  Reactant,
  ReactantRef,
  ReactionEvent,
  ReactOptions,
} from "./types.js";
