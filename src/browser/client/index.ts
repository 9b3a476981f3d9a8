export { createClient } from "./client.js";
export { PlauditClientError } from "./errors.js";
export type {
  ClientOptions,
  ConnectionStatus,
  PlauditClient,
  Ranking,
  Reactant,
  ReactantRef,
  ReactionEvent,
} from "./types.js";
