/** The documents of the view of voting patterns. */
import type { Operation } from "../client/operations.js";
import type * as Schema from "./schema-types.js";

export const PATTERNS: Operation<Schema.PatternsQuery, Schema.PatternsQueryVariables> =
  `query Patterns($since: DateTime!, $first: Int!) {
  votingPatterns(since: $since, first: $first) {
    kind evidence reactionCount reacters { type key } owners { type key } reactants { type key group revealsAt }
    flows { from { type key } to { type key } up down }
  }
}`;

export const BLOC_VOTES: Operation<Schema.BlocVotesQuery, Schema.BlocVotesQueryVariables> =
  `query BlocVotes($refs: [ReactantRef!]!, $reacters: [ReacterRef!]!, $since: DateTime!) {
  reactants(refs: $refs) {
    type key
    reactions(filter: { reacters: $reacters, since: $since }, first: 50) {
      nodes { rate type { mass minRate maxRate } reacter { type key } }
    }
  }
}`;

export const REACTANTS_VOTED_ON: Operation<
  Schema.ReactantsVotedOnQuery,
  Schema.ReactantsVotedOnQueryVariables
> = `query ReactantsVotedOn($ref: ReacterRef!, $since: DateTime!, $after: String) {
  reacter(ref: $ref) {
    reactions(filter: { since: $since }, first: 100, after: $after) {
      nodes { reactant { type key group revealsAt owner { type key } } } pageInfo { hasNextPage endCursor }
    }
  }
}`;

export const DISCOUNT: Operation<Schema.DiscountMutation, Schema.DiscountMutationVariables> =
  `mutation Discount($by: [ReacterRef!]!, $scope: DiscountScope!, $reason: String) {
  discountReactions(by: $by, scope: $scope, reason: $reason) { id }
}`;
