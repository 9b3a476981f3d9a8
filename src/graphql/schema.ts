import "reflect-metadata";
import type { GraphQLSchema } from "graphql";
import { buildSchemaSync, type PubSub } from "type-graphql";
import { unpricedFields } from "./limits/field-cost.js";
import { enforcePermissions } from "./permissions.js";
import { provideContext } from "./resolver-context.js";
import { CONNECTION_RESOLVERS } from "./resolvers/connections.js";
import { CountsResolver } from "./resolvers/counts.js";
import { EntryResolver } from "./resolvers/entries.js";
import { FormulaResolver, RankingExpressionResolver } from "./resolvers/formulas.js";
import { GroupRankingResolver } from "./resolvers/group-rankings.js";
import { ModerationResolver } from "./resolvers/moderation.js";
import { NODE_RESOLVERS } from "./resolvers/nodes.js";
import { KarmaResolver, OwnerEntryResolver, ReactantOwnerResolver } from "./resolvers/owners.js";
import { PatternResolver } from "./resolvers/patterns.js";
import { RankEntryResolver, RankingResolver } from "./resolvers/rankings.js";
import { CounterResolver, ReactantResolver } from "./resolvers/reactants.js";
import { ReacterResolver } from "./resolvers/reacters.js";
import { ReactionTypeResolver } from "./resolvers/reaction-types.js";
import { ReactionResolver } from "./resolvers/reactions.js";
import { StatisticsResolver, TypeCountResolver } from "./resolvers/statistics.js";
import { SubscriptionResolver } from "./resolvers/subscriptions.js";
import { WebhookResolver } from "./resolvers/webhooks.js";

let schema: GraphQLSchema | undefined;

/** One schema serves every tenant and every instance: all that varies comes through the context. */
export function apiSchema(): GraphQLSchema {
  return (schema ??= build());
}

function build(): GraphQLSchema {
  const built = buildSchemaSync({
    resolvers: [
      ReactionTypeResolver,
      ReactantResolver,
      CountsResolver,
      CounterResolver,
      ReacterResolver,
      ReactionResolver,
      RankingResolver,
      RankEntryResolver,
      GroupRankingResolver,
      FormulaResolver,
      OwnerEntryResolver,
      ReactantOwnerResolver,
      KarmaResolver,
      ModerationResolver,
      EntryResolver,
      RankingExpressionResolver,
      StatisticsResolver,
      TypeCountResolver,
      PatternResolver,
      SubscriptionResolver,
      WebhookResolver,
      ...CONNECTION_RESOLVERS,
      ...NODE_RESOLVERS,
    ],
    // TypeGraphQL insists on one, and never calls it for a field that has its own `subscribe`.
    pubSub: {} as PubSub,
  });
  const unpriced = unpricedFields(built);
  if (unpriced.length > 0) throw new Error(`Say with @Cost what these fields cost: ${unpriced.join(", ")}.`);
  enforcePermissions(built);
  provideContext(built);
  return built;
}
