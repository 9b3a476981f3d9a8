/** Every document that the client sends. After changing one, run `npm run schema`. */
import type * as Schema from "./schema-types.js";

/** A document's text, which also carries its result and variable types for the compiler. */
export type Operation<Data, Variables> = string & { readonly types?: (variables: Variables) => Data };

const REACTANT = `fragment Reactant on Reactant {
  type key group registered hidden createdAt version
  total { count weight }
  counters {
    type { name mass minRate maxRate exclusiveGroup }
    count weight meanRate viewerHasReacted viewerRate
  }
}`;

// No viewer fields, so that the server runs it once for everyone who watches the same ranking.
const RANKING = `fragment Ranking on RankingConnection {
  nodes { rank score reactant { type key group } }
  pageInfo { hasNextPage endCursor }
  prior { weight mean }
  totalCount
}`;

export const READ_REACTANTS: Operation<Schema.ReadReactantsQuery, Schema.ReadReactantsQueryVariables> =
  `query ReadReactants($refs: [ReactantRef!]!) { reactants(refs: $refs) { ...Reactant } } ${REACTANT}`;

export const READ_RANKING: Operation<Schema.ReadRankingQuery, Schema.ReadRankingQueryVariables> =
  `query ReadRanking($of: RankingInput!, $filter: RankingFilter, $first: Int! = 20, $after: String, $around: ID) {
    ranking(of: $of, filter: $filter, first: $first, after: $after, around: $around) { ...Ranking }
  } ${RANKING}`;

export const READ_CURSOR: Operation<Schema.ReadCursorQuery, Schema.ReadCursorQueryVariables> =
  "query ReadCursor { eventCursor }";

export const REACT: Operation<Schema.ReactMutation, Schema.ReactMutationVariables> =
  `mutation React($reactant: ReactantRef!, $type: String!, $rate: Float) {
    result: react(input: { reactant: $reactant, type: $type, rate: $rate }) { reactant { ...Reactant } }
  } ${REACTANT}`;

export const UNREACT: Operation<Schema.UnreactMutation, Schema.UnreactMutationVariables> =
  `mutation Unreact($reactant: ReactantRef!, $type: String!) {
    result: unreact(input: { reactant: $reactant, type: $type }) { reactant { ...Reactant } }
  } ${REACTANT}`;

export const CREATE_GUEST: Operation<Schema.CreateGuestMutation, Schema.CreateGuestMutationVariables> =
  "mutation CreateGuest { createGuestToken { token } }";

export const CLAIM_GUEST: Operation<Schema.ClaimGuestMutation, Schema.ClaimGuestMutationVariables> =
  "mutation ClaimGuest($token: String!) { claimGuest(token: $token) { id } }";

export const WATCH_REACTANTS: Operation<
  Schema.WatchReactantsSubscription,
  Schema.WatchReactantsSubscriptionVariables
> = `subscription WatchReactants($refs: [ReactantRef!]!) {
    reactantsChanged(refs: $refs) { ...Reactant }
  } ${REACTANT}`;

export const WATCH_RANKING: Operation<
  Schema.WatchRankingSubscription,
  Schema.WatchRankingSubscriptionVariables
> = `subscription WatchRanking($of: RankingInput!, $first: Int! = 20, $around: ID) {
    rankingChanged(of: $of, first: $first, around: $around) { ...Ranking }
  } ${RANKING}`;

export const WATCH_EVENTS: Operation<
  Schema.WatchEventsSubscription,
  Schema.WatchEventsSubscriptionVariables
> = `subscription WatchEvents($filter: EventFilter, $after: String) {
    reactionEvents(filter: $filter, after: $after) {
      cursor kind previousRate occurredAt
      reaction { reactionId type rate weight createdAt reactant { type key group } reacter { type key } }
    }
  }`;
