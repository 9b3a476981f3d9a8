/** Every document that the console sends. The build generates schema-types.ts from them. */
import type { Operation } from "../client/operations.js";
import type * as Schema from "./schema-types.js";

export * from "./pattern-operations.js";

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

export const STAFF: Operation<Schema.StaffQuery, Schema.StaffQueryVariables> =
  `query Staff { staffRole staffName }`;

export const TOTALS: Operation<Schema.TotalsQuery, Schema.TotalsQueryVariables> =
  `query Totals { storeTotals { reactantCount reacterCount reactionCount } }`;

export const TYPE_SIZES: Operation<Schema.TypeSizesQuery, Schema.TypeSizesQueryVariables> =
  `query TypeSizes($after: String) {
  page: reactantTypeSizes(first: 50, after: $after) { nodes { ...Size } ${PAGE_FIELDS} }
} ${SIZE}`;

export const GROUP_SIZES: Operation<Schema.GroupSizesQuery, Schema.GroupSizesQueryVariables> =
  `query GroupSizes($type: String!, $after: String) {
  page: groupSizes(type: $type, first: 10, after: $after) { nodes { ...Size } ${PAGE_FIELDS} }
} ${SIZE}`;

export const GROUP_NAMES: Operation<Schema.GroupNamesQuery, Schema.GroupNamesQueryVariables> =
  `query GroupNames($type: String!) { groupSizes(type: $type, first: 50) { nodes { name } } }`;

export const REACTANTS: Operation<Schema.ReactantsQuery, Schema.ReactantsQueryVariables> =
  `query Reactants($type: String!, $filter: ReactantsFilter, $after: String) {
  page: registeredReactants(type: $type, filter: $filter, after: $after) {
    nodes { type key group hidden closesAt revealsAt createdAt total { count weight } } ${PAGE_FIELDS}
  }
}`;

export const ACTIVITY: Operation<Schema.ActivityQuery, Schema.ActivityQueryVariables> = `query Activity(
  $since: DateTime, $until: DateTime, $intervals: Int!, $reactant: ReactantRef, $reacter: ReacterRef
) {
  activity(since: $since, until: $until, intervals: $intervals, reactant: $reactant, reacter: $reacter) {
    since until count up down
  }
}`;

export const CHOICES: Operation<Schema.ChoicesQuery, Schema.ChoicesQueryVariables> =
  `query Choices { reactionTypes { name mass minRate maxRate reactantTypes } formulas { name description expression } }`;

export const WATCH_RANKING: Operation<
  Schema.WatchRankingSubscription,
  Schema.WatchRankingSubscriptionVariables
> = `subscription WatchRanking($of: RankingInput!, $after: String) {
  page: rankingChanged(of: $of, after: $after) { ...RankingPage }
} ${RANKING_PAGE}`;

export const READ_RANKING: Operation<Schema.ReadRankingQuery, Schema.ReadRankingQueryVariables> =
  `query ReadRanking($of: RankingInput!, $after: String) {
  page: ranking(of: $of, after: $after) { ...RankingPage }
} ${RANKING_PAGE}`;

export const WATCH_OWNERS: Operation<
  Schema.WatchOwnersSubscription,
  Schema.WatchOwnersSubscriptionVariables
> =
  `subscription WatchOwners($of: RankingInput!) { page: ownerRankingChanged(of: $of) { ...OwnerPage } } ${OWNER_PAGE}`;

export const READ_OWNERS: Operation<Schema.ReadOwnersQuery, Schema.ReadOwnersQueryVariables> =
  `query ReadOwners($of: RankingInput!, $after: String) {
  page: ownerRanking(of: $of, after: $after) { ...OwnerPage }
} ${OWNER_PAGE}`;

export const PLACES: Operation<Schema.PlacesQuery, Schema.PlacesQueryVariables> =
  `query Places($of: RankingInput!, $first: Int!, $keys: [ID!]) {
  ranking(of: $of, first: $first, filter: { keys: $keys }) { nodes { ...Place } expression }
} ${PLACE}`;

export const SAVE_FORMULA: Operation<Schema.SaveFormulaMutation, Schema.SaveFormulaMutationVariables> =
  `mutation SaveFormula($input: FormulaInput!) { saveFormula(input: $input) { name } }`;

export const DELETE_FORMULA: Operation<Schema.DeleteFormulaMutation, Schema.DeleteFormulaMutationVariables> =
  `mutation DeleteFormula($name: String!) { deleteFormula(name: $name) { deleted } }`;

export const UNUSUAL: Operation<Schema.UnusualQuery, Schema.UnusualQueryVariables> =
  `query Unusual($period: Period!) {
  unusualActivity(period: $period) {
    since recentCount expectedCount newCount usualNewShare reactant { type key group createdAt }
  }
}`;

export const REACTANT: Operation<Schema.ReactantQuery, Schema.ReactantQueryVariables> =
  `query Reactant($ref: ReactantRef!) {
  reactant(ref: $ref) {
    type key registered group tags hidden closesAt revealsAt createdAt owner { type key } mergedInto { type key }
    total { count weight }
    counters { type { name minRate maxRate } count meanRate distribution { rate count } }
  }
}`;

export const REACTANT_EXISTS: Operation<Schema.ReactantExistsQuery, Schema.ReactantExistsQueryVariables> =
  `query ReactantExists($ref: ReactantRef!) { found: reactant(ref: $ref) { registered } }`;

export const REACTER_EXISTS: Operation<Schema.ReacterExistsQuery, Schema.ReacterExistsQueryVariables> =
  `query ReacterExists($ref: ReacterRef!) { found: reacter(ref: $ref) { registered } }`;

export const MERGE_PREVIEW: Operation<Schema.MergePreviewQuery, Schema.MergePreviewQueryVariables> =
  `query MergePreview($from: ReactantRef!, $into: ReactantRef!) {
  from: reactant(ref: $from) { key createdAt total { count } }
  into: reactant(ref: $into) { key createdAt total { count } }
}`;

export const REACTIONS_TO: Operation<Schema.ReactionsToQuery, Schema.ReactionsToQueryVariables> =
  `query ReactionsTo($ref: ReactantRef!, $since: DateTime, $first: Int!, $after: String) {
  reactant(ref: $ref) {
    page: reactions(filter: { since: $since }, first: $first, after: $after) {
      nodes { rate createdAt type { name } reacter { ...Reacter } } ${PAGE_FIELDS}
    }
  }
} ${REACTER}`;

export const CHANGE_REACTANT: Operation<
  Schema.ChangeReactantMutation,
  Schema.ChangeReactantMutationVariables
> = `mutation ChangeReactant($input: ReactantInput!) { registerReactants(inputs: [$input]) { key } }`;

export const MERGE_REACTANTS: Operation<
  Schema.MergeReactantsMutation,
  Schema.MergeReactantsMutationVariables
> = `mutation MergeReactants($from: ReactantRef!, $into: ReactantRef!, $reason: String) {
  mergeReactants(from: $from, into: $into, reason: $reason) { key }
}`;

export const ONE_REACTER: Operation<Schema.OneReacterQuery, Schema.OneReacterQueryVariables> =
  `query OneReacter($ref: ReacterRef!) { reacter(ref: $ref) { ...Reacter influence } } ${REACTER}`;

export const SET_INFLUENCE: Operation<Schema.SetInfluenceMutation, Schema.SetInfluenceMutationVariables> =
  `mutation SetInfluence($input: ReacterInput!) { registerReacters(inputs: [$input]) { key } }`;

export const REACTIONS_BY: Operation<Schema.ReactionsByQuery, Schema.ReactionsByQueryVariables> =
  `query ReactionsBy($ref: ReacterRef!, $after: String) {
  reacter(ref: $ref) {
    page: reactions(after: $after) { nodes { rate createdAt type { name } reactant { type key } } ${PAGE_FIELDS} }
  }
}`;

export const MODERATE: Operation<Schema.ModerateMutation, Schema.ModerateMutationVariables> =
  `mutation Moderate($refs: [ReacterRef!]!, $banned: Boolean, $discounted: Boolean, $reason: String) {
  moderateReacters(refs: $refs, banned: $banned, discounted: $discounted, reason: $reason) { key }
}`;

export const RECORD: Operation<Schema.RecordQuery, Schema.RecordQueryVariables> =
  `query Record($after: String) {
  page: moderationLog(first: 10, after: $after) {
    nodes {
      id finished action occurredAt actor reason change undoable undoneAt banned discounted reactionType
      reactants { type key } owners { type key } reacters { reacter { type key } }
    }
    ${PAGE_FIELDS}
  }
}`;

export const UNDO: Operation<Schema.UndoMutation, Schema.UndoMutationVariables> =
  `mutation Undo($id: ID!, $reason: String) { undoModeration(id: $id, reason: $reason) { id } }`;

export const JOBS: Operation<Schema.JobsQuery, Schema.JobsQueryVariables> =
  `query Jobs { moderationLog(first: 10) { nodes { id action discounted finished progress } } }`;

export const REACTION_TYPES: Operation<Schema.ReactionTypesQuery, Schema.ReactionTypesQueryVariables> =
  `query ReactionTypes {
  reactionTypes {
    name mass countsAsVote minRate maxRate rateStep exclusiveGroup reactantTypes publicReacters allowOwn budget
    reactionCount
  }
}`;

export const PREVIEW_TYPE: Operation<Schema.PreviewTypeQuery, Schema.PreviewTypeQueryVariables> =
  `query PreviewType($input: ReactionTypeInput!) {
  previewReactionType(input: $input) { conflict reweighedReactions reweighedReactants alsoChanged notice }
}`;

export const SAVE_TYPE: Operation<Schema.SaveTypeMutation, Schema.SaveTypeMutationVariables> =
  `mutation SaveType($input: ReactionTypeInput!) { saveReactionType(input: $input) { name } }`;

export const DELETE_TYPE: Operation<Schema.DeleteTypeMutation, Schema.DeleteTypeMutationVariables> =
  `mutation DeleteType($name: String!, $reason: String) { deleteReactionType(name: $name, reason: $reason) { deleted } }`;

export const WEBHOOKS: Operation<Schema.WebhooksQuery, Schema.WebhooksQueryVariables> = `query Webhooks {
  webhooks { name origin status backlog backlogSince failures lastError retryAt lastDeliveryAt lastLossAt }
}`;
