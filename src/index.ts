export { defineConfig, type PlauditConfig } from "./config/config.js";
export { PlauditError, type ErrorCode } from "./domain/errors.js";
export { createPlaudit } from "./library/create-plaudit.js";
export type {
  DiscountScope,
  ModerationEntry,
  Plaudit,
  PlauditOptions,
  Ranking,
  Reactant,
  Reacter,
  ReactionEvent,
  ReadRepository,
  Services,
  VotingPattern,
} from "./library/types.js";
export type { MigrationStep } from "./migrations/user/migration-step.js";
export type { ApolloContext } from "./server/apollo-plugin.js";
export type { StoredRow } from "./storage/entities/index.js";
