/** Every document that the console sends. The build generates schema-types.ts from them, with a type for each name. */
import type { Operations } from "./schema-types.js";

const PAGE_FIELDS = "totalCount pageInfo { hasNextPage endCursor }";
const SIZE = "fragment Size on Size { name reactantCount hiddenCount reactionCount }";
const REACTER = `fragment Reacter on Reacter {
  type key registered firstSeenAt banned discounted tally { count up down }
}`;
const PLACE = "fragment Place on RankEntry { rank score reactant { type key } }";
const RANKING_PAGE = `fragment RankingPage on RankingConnection {
  nodes { ...Place inputs reactant { group tags revealsAt } } expression ${PAGE_FIELDS}
} ${PLACE}`;
const OWNER_PAGE = `fragment OwnerPage on OwnerConnection {
  nodes { rank score reactantCount owner { type key } } ${PAGE_FIELDS}
}`;

export const STAFF: Operations["Staff"] = `query Staff { staffRole staffName }`;

export const TOTALS: Operations["Totals"] = `query Totals { storeTotals { reactantCount reacterCount reactionCount } }`;

export const TYPE_SIZES: Operations["TypeSizes"] = `query TypeSizes($after: String) {
  page: reactantTypeSizes(first: 50, after: $after) { nodes { ...Size } ${PAGE_FIELDS} }
} ${SIZE}`;

export const GROUP_SIZES: Operations["GroupSizes"] = `query GroupSizes($type: String!, $after: String) {
  page: groupSizes(type: $type, first: 10, after: $after) { nodes { ...Size } ${PAGE_FIELDS} }
} ${SIZE}`;

export const GROUP_NAMES: Operations["GroupNames"] = `query GroupNames($type: String!) { groupSizes(type: $type, first: 50) { nodes { name } } }`;

export const REACTANTS: Operations["Reactants"] = `query Reactants($type: String!, $filter: ReactantsFilter, $after: String) {
  page: registeredReactants(type: $type, filter: $filter, after: $after) {
    nodes { type key group hidden closesAt revealsAt createdAt total { count weight } } ${PAGE_FIELDS}
  }
}`;

export const ACTIVITY: Operations["Activity"] = `query Activity(
  $since: DateTime, $until: DateTime, $intervals: Int!, $reactant: ReactantRef, $reacter: ReacterRef
) {
  activity(since: $since, until: $until, intervals: $intervals, reactant: $reactant, reacter: $reacter) {
    since until count up down
  }
}`;

export const CHOICES: Operations["Choices"] = `query Choices { reactionTypes { name mass minRate maxRate reactantTypes } formulas { name description expression } }`;

export const WATCH_RANKING: Operations["WatchRanking"] = `subscription WatchRanking($of: RankingInput!, $after: String) {
  page: rankingChanged(of: $of, after: $after) { ...RankingPage }
} ${RANKING_PAGE}`;

export const READ_RANKING: Operations["ReadRanking"] = `query ReadRanking($of: RankingInput!, $after: String) {
  page: ranking(of: $of, after: $after) { ...RankingPage }
} ${RANKING_PAGE}`;

export const WATCH_OWNERS: Operations["WatchOwners"] = `subscription WatchOwners($of: RankingInput!) { page: ownerRankingChanged(of: $of) { ...OwnerPage } } ${OWNER_PAGE}`;

export const READ_OWNERS: Operations["ReadOwners"] = `query ReadOwners($of: RankingInput!, $after: String) {
  page: ownerRanking(of: $of, after: $after) { ...OwnerPage }
} ${OWNER_PAGE}`;

export const PLACES: Operations["Places"] = `query Places($of: RankingInput!, $first: Int!, $keys: [ID!]) {
  ranking(of: $of, first: $first, filter: { keys: $keys }) { nodes { ...Place } expression }
} ${PLACE}`;

export const SAVE_FORMULA: Operations["SaveFormula"] = `mutation SaveFormula($input: FormulaInput!) { saveFormula(input: $input) { name } }`;

export const DELETE_FORMULA: Operations["DeleteFormula"] = `mutation DeleteFormula($name: String!) { deleteFormula(name: $name) { deleted } }`;

export const UNUSUAL: Operations["Unusual"] = `query Unusual($period: Period!) {
  unusualActivity(period: $period) {
    since recentCount expectedCount newCount usualNewShare reactant { type key group createdAt }
  }
}`;

export const PATTERNS: Operations["Patterns"] = `query Patterns($since: DateTime!, $first: Int!) {
  votingPatterns(since: $since, first: $first) {
    kind evidence reactionCount reacters { type key } owners { type key } reactants { type key group revealsAt }
    flows { from { type key } to { type key } up down }
  }
}`;

export const BLOC_VOTES: Operations["BlocVotes"] = `query BlocVotes($refs: [ReactantRef!]!, $reacters: [ReacterRef!]!, $since: DateTime!) {
  reactants(refs: $refs) {
    type key
    reactions(filter: { reacters: $reacters, since: $since }, first: 50) {
      nodes { rate type { mass minRate maxRate } reacter { type key } }
    }
  }
}`;

export const REACTANTS_VOTED_ON: Operations["ReactantsVotedOn"] = `query ReactantsVotedOn($ref: ReacterRef!, $since: DateTime!, $after: String) {
  reacter(ref: $ref) {
    reactions(filter: { since: $since }, first: 100, after: $after) {
      nodes { reactant { type key group revealsAt owner { type key } } } pageInfo { hasNextPage endCursor }
    }
  }
}`;

export const DISCOUNT: Operations["Discount"] = `mutation Discount($by: [ReacterRef!]!, $scope: DiscountScope!, $reason: String) {
  discountReactions(by: $by, scope: $scope, reason: $reason) { id }
}`;

export const REACTANT: Operations["Reactant"] = `query Reactant($ref: ReactantRef!) {
  reactant(ref: $ref) {
    type key registered group tags hidden closesAt revealsAt createdAt owner { type key } mergedInto { type key }
    total { count weight }
    counters { type { name minRate maxRate } count meanRate distribution { rate count } }
  }
}`;

export const REACTANT_EXISTS: Operations["ReactantExists"] = `query ReactantExists($ref: ReactantRef!) { found: reactant(ref: $ref) { registered } }`;

export const REACTER_EXISTS: Operations["ReacterExists"] = `query ReacterExists($ref: ReacterRef!) { found: reacter(ref: $ref) { registered } }`;

export const MERGE_PREVIEW: Operations["MergePreview"] = `query MergePreview($from: ReactantRef!, $into: ReactantRef!) {
  from: reactant(ref: $from) { key createdAt total { count } }
  into: reactant(ref: $into) { key createdAt total { count } }
}`;

export const REACTIONS_TO: Operations["ReactionsTo"] = `query ReactionsTo($ref: ReactantRef!, $since: DateTime, $first: Int!, $after: String) {
  reactant(ref: $ref) {
    page: reactions(filter: { since: $since }, first: $first, after: $after) {
      nodes { rate createdAt type { name } reacter { ...Reacter } } ${PAGE_FIELDS}
    }
  }
} ${REACTER}`;

export const CHANGE_REACTANT: Operations["ChangeReactant"] = `mutation ChangeReactant($input: ReactantInput!) { registerReactants(inputs: [$input]) { key } }`;

export const MERGE_REACTANTS: Operations["MergeReactants"] = `mutation MergeReactants($from: ReactantRef!, $into: ReactantRef!, $reason: String) {
  mergeReactants(from: $from, into: $into, reason: $reason) { key }
}`;

export const ONE_REACTER: Operations["OneReacter"] = `query OneReacter($ref: ReacterRef!) { reacter(ref: $ref) { ...Reacter influence } } ${REACTER}`;

export const SET_INFLUENCE: Operations["SetInfluence"] = `mutation SetInfluence($input: ReacterInput!) { registerReacters(inputs: [$input]) { key } }`;

export const REACTIONS_BY: Operations["ReactionsBy"] = `query ReactionsBy($ref: ReacterRef!, $after: String) {
  reacter(ref: $ref) {
    page: reactions(after: $after) { nodes { rate createdAt type { name } reactant { type key } } ${PAGE_FIELDS} }
  }
}`;

export const MODERATE: Operations["Moderate"] = `mutation Moderate($refs: [ReacterRef!]!, $banned: Boolean, $discounted: Boolean, $reason: String) {
  moderateReacters(refs: $refs, banned: $banned, discounted: $discounted, reason: $reason) { key }
}`;

export const RECORD: Operations["Record"] = `query Record($after: String) {
  page: moderationLog(first: 10, after: $after) {
    nodes {
      id finished action occurredAt actor reason change undoable undoneAt banned discounted reactionType
      reactants { type key } owners { type key } reacters { reacter { type key } }
    }
    ${PAGE_FIELDS}
  }
}`;

export const UNDO: Operations["Undo"] = `mutation Undo($id: ID!, $reason: String) { undoModeration(id: $id, reason: $reason) { id } }`;

export const JOBS: Operations["Jobs"] = `query Jobs { moderationLog(first: 10) { nodes { id action discounted finished progress } } }`;

export const REACTION_TYPES: Operations["ReactionTypes"] = `query ReactionTypes {
  reactionTypes {
    name mass countsAsVote minRate maxRate rateStep exclusiveGroup reactantTypes publicReacters allowOwn budget
    reactionCount
  }
}`;

export const PREVIEW_TYPE: Operations["PreviewType"] = `query PreviewType($input: ReactionTypeInput!) {
  previewReactionType(input: $input) { conflict reweighedReactions reweighedReactants alsoChanged notice }
}`;

export const SAVE_TYPE: Operations["SaveType"] = `mutation SaveType($input: ReactionTypeInput!) { saveReactionType(input: $input) { name } }`;

export const DELETE_TYPE: Operations["DeleteType"] = `mutation DeleteType($name: String!, $reason: String) { deleteReactionType(name: $name, reason: $reason) { deleted } }`;

export const WEBHOOKS: Operations["Webhooks"] = `query Webhooks {
  webhooks { name origin status backlog backlogSince failures lastError retryAt lastDeliveryAt lastLossAt }
}`;
