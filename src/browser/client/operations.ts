/** Every document that the client sends. The build generates schema-types.ts from them, with a type for each name. */
import type { Operations } from "./schema-types.js";

/** A document's text, which also carries its result and variable types for the compiler. */
export type Operation<Data, Variables> = string & { readonly types?: (variables: Variables) => Data };

const REACTANT = `fragment Reactant on Reactant {
  type key group registered hidden createdAt closesAt revealsAt sealed tags extra version
  total { count weight }
  counters {
    type { name mass minRate maxRate rateStep exclusiveGroup budget }
    count weight meanRate viewerHasReacted viewerRate
  }
}`;

// No viewer fields, so that the server runs it once for everyone who watches the same ranking.
// Only a season has `since`: that of a period moves with the clock, and would make every page differ from the last.
const RANKING = `fragment Ranking on RankingConnection {
  nodes { rank sharedRank score reactant { type key group closesAt revealsAt sealed tags extra } }
  pageInfo { hasNextPage endCursor }
  prior { weight mean }
  totalCount
  since @include(if: $isSeason)
  until @include(if: $isSeason)
}`;

const RANKING_VARIABLES = `$of: RankingInput!, $filter: RankingFilter, $first: Int! = 20, $after: String, $around: ID,
  $isSeason: Boolean!`;
const RANKING_ARGUMENTS = "of: $of, filter: $filter, first: $first, after: $after, around: $around";

const GROUPS_VARIABLES = "$of: RankingInput!, $groups: [String!]!, $first: Int! = 20, $isSeason: Boolean!";
const GROUPS_ARGUMENTS = "of: $of, groups: $groups, first: $first";

const DISTRIBUTION = `fragment Distribution on ReactionCounter {
  type { name minRate maxRate }
  count meanRate
  rates: distribution { rate count }
}`;

export const READ_REACTANTS: Operations["ReadReactants"] = `query ReadReactants($refs: [ReactantRef!]!) { reactants(refs: $refs) { ...Reactant } } ${REACTANT}`;

export const READ_RANKING: Operations["ReadRanking"] = `query ReadRanking(${RANKING_VARIABLES}) { ranking(${RANKING_ARGUMENTS}) { ...Ranking } } ${RANKING}`;

export const READ_RANKINGS: Operations["ReadRankings"] = `query ReadRankings(${GROUPS_VARIABLES}) {
    rankings(${GROUPS_ARGUMENTS}) { group ranking { ...Ranking } }
  } ${RANKING}`;

export const READ_DISTRIBUTION: Operations["ReadDistribution"] = `query ReadDistribution($ref: ReactantRef!, $type: String!) {
    reactants(refs: [$ref]) { revealsAt sealed counter(type: $type) { ...Distribution } }
  } ${DISTRIBUTION}`;

export const READ_BUDGET: Operations["ReadBudget"] = `query ReadBudget($type: String!, $reactantType: String!, $group: String) {
    reactionTypes { name budget }
    viewer { budgetLeft(type: $type, reactantType: $reactantType, group: $group) }
  }`;

export const READ_CURSOR: Operations["ReadCursor"] = "query ReadCursor { eventCursor }";

export const REACT: Operations["React"] = `mutation React($reactant: ReactantRef!, $type: String!, $rate: Float, $insteadOf: ReactantRef) {
    result: react(input: { reactant: $reactant, type: $type, rate: $rate, insteadOf: $insteadOf }) {
      reactant { ...Reactant }
    }
  } ${REACTANT}`;

export const UNREACT: Operations["Unreact"] = `mutation Unreact($reactant: ReactantRef!, $type: String!) {
    result: unreact(input: { reactant: $reactant, type: $type }) { reactant { ...Reactant } }
  } ${REACTANT}`;

export const CREATE_GUEST: Operations["CreateGuest"] = "mutation CreateGuest { createGuestToken { token } }";

export const CLAIM_GUEST: Operations["ClaimGuest"] =
  "mutation ClaimGuest($token: String!) { claimGuest(token: $token) { id } }";

// The aliases give a subscription the shape of its query, so that a poll can stand in for a push.
export const WATCH_REACTANTS: Operations["WatchReactants"] = `subscription WatchReactants($refs: [ReactantRef!]!) {
    reactants: reactantsChanged(refs: $refs) { ...Reactant }
  } ${REACTANT}`;

export const WATCH_RANKING: Operations["WatchRanking"] = `subscription WatchRanking(${RANKING_VARIABLES}) {
    ranking: rankingChanged(${RANKING_ARGUMENTS}) { ...Ranking }
  } ${RANKING}`;

export const WATCH_RANKINGS: Operations["WatchRankings"] = `subscription WatchRankings(${GROUPS_VARIABLES}) {
    rankings: rankingsChanged(${GROUPS_ARGUMENTS}) { group ranking { ...Ranking } }
  } ${RANKING}`;

export const WATCH_DISTRIBUTION: Operations["WatchDistribution"] = `subscription WatchDistribution($ref: ReactantRef!, $type: String!) {
    reactants: reactantsChanged(refs: [$ref]) { revealsAt sealed counter(type: $type) { ...Distribution } }
  } ${DISTRIBUTION}`;

export const WATCH_EVENTS: Operations["WatchEvents"] = `subscription WatchEvents($filter: EventFilter, $after: String) {
    reactionEvents(filter: $filter, after: $after) {
      cursor kind previousRate occurredAt
      reaction { reactionId type rate weight createdAt reactant { type key group } reacter { type key } }
    }
  }`;
