// Generated from schema.graphql and operations.ts by `npm run schema`. Do not edit.

/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> =
  T | { [P in keyof T]?: P extends " $fragmentName" | "__typename" ? T[P] : never };
export type CalendarUnit = "DAY" | "MONTH" | "WEEK" | "YEAR";

export type EventFilter = {
  readonly group?: string | null | undefined;
  readonly key?: string | null | undefined;
  readonly reactantType?: string | null | undefined;
  readonly reactionType?: string | null | undefined;
};

export type Period = "DAY" | "HOUR" | "MONTH" | "WEEK";

export type PriorInput = {
  readonly mean?: number | null | undefined;
  readonly weight?: number | null | undefined;
};

export type RankOrder =
  | "BAYESIAN"
  | "BAYESIAN_RATE"
  | "CONTROVERSIAL"
  | "COUNT"
  | "GRAVITY"
  | "HOT"
  | "NEWEST"
  | "TRENDING"
  | "WEIGHT"
  | "WILSON";

export type RankingFilter = {
  readonly keys?: ReadonlyArray<string> | null | undefined;
  readonly notReactedBy?: ReacterRef | null | undefined;
  readonly reactedBy?: ReacterRef | null | undefined;
  readonly reactionType?: string | null | undefined;
};

export type RankingInput = {
  readonly by?: RankOrder;
  readonly expression?: string | null | undefined;
  readonly formula?: string | null | undefined;
  readonly group?: string | null | undefined;
  readonly period?: Period | null | undefined;
  readonly prior?: PriorInput | null | undefined;
  readonly reactionType?: string | null | undefined;
  readonly season?: SeasonInput | null | undefined;
  readonly type: string;
  readonly where?: RankingWhere | null | undefined;
  readonly without?: ReadonlyArray<ReacterRef> | null | undefined;
};

export type RankingWhere = {
  readonly createdSince?: string | null | undefined;
  readonly createdUntil?: string | null | undefined;
  readonly createdWithin?: Period | null | undefined;
  readonly groups?: ReadonlyArray<string> | null | undefined;
  readonly keys?: ReadonlyArray<string> | null | undefined;
  readonly minCount?: number | null | undefined;
  readonly notTags?: ReadonlyArray<string> | null | undefined;
  readonly open?: boolean | null | undefined;
  readonly owner?: ReacterRef | null | undefined;
  readonly tags?: ReadonlyArray<string> | null | undefined;
};

export type ReactantRef = {
  readonly key: string;
  readonly type: string;
};

export type ReacterRef = {
  readonly key: string;
  readonly type?: string;
};

export type ReactionEventKind = "ADDED" | "RATE_CHANGED" | "REMOVED";

export type SeasonInput = {
  readonly back?: number;
  readonly unit: CalendarUnit;
};

export type ClaimGuestMutationVariables = Exact<{
  token: string;
}>;

export type ClaimGuestMutation = { readonly claimGuest: { readonly id: string } };

export type CreateGuestMutationVariables = Exact<{ [key: string]: never }>;

export type CreateGuestMutation = { readonly createGuestToken: { readonly token: string } };

export type ReactMutationVariables = Exact<{
  reactant: ReactantRef;
  type: string;
  rate?: number | null | undefined;
}>;

export type ReactMutation = { readonly result: { readonly reactant: ReactantFragment } };

export type ReactantFragment = {
  readonly type: string;
  readonly key: string;
  readonly group: string | null;
  readonly registered: boolean;
  readonly hidden: boolean;
  readonly createdAt: string | null;
  readonly closesAt: string | null;
  readonly tags: ReadonlyArray<string>;
  readonly extra: Readonly<Record<string, unknown>> | null;
  readonly version: number;
  readonly total: { readonly count: number; readonly weight: number };
  readonly counters: ReadonlyArray<{
    readonly count: number;
    readonly weight: number;
    readonly meanRate: number | null;
    readonly viewerHasReacted: boolean;
    readonly viewerRate: number | null;
    readonly type: {
      readonly name: string;
      readonly mass: number;
      readonly minRate: number;
      readonly maxRate: number;
      readonly exclusiveGroup: string | null;
      readonly budget: number | null;
    };
  }>;
};

export type ReadBudgetQueryVariables = Exact<{
  type: string;
  reactantType: string;
  group?: string | null | undefined;
}>;

export type ReadBudgetQuery = {
  readonly reactionTypes: ReadonlyArray<{ readonly name: string; readonly budget: number | null }>;
  readonly viewer: { readonly budgetLeft: number | null } | null;
};

export type ReadCursorQueryVariables = Exact<{ [key: string]: never }>;

export type ReadCursorQuery = { readonly eventCursor: string };

export type ReadDistributionQueryVariables = Exact<{
  ref: ReactantRef;
  type: string;
}>;

export type ReadDistributionQuery = {
  readonly reactants: ReadonlyArray<{ readonly counter: DistributionFragment | null }>;
};

export type DistributionFragment = {
  readonly count: number;
  readonly meanRate: number | null;
  readonly type: { readonly name: string; readonly minRate: number; readonly maxRate: number };
  readonly rates: ReadonlyArray<{ readonly rate: number; readonly count: number }>;
};

export type ReadRankingQueryVariables = Exact<{
  of: RankingInput;
  filter?: RankingFilter | null | undefined;
  first?: number;
  after?: string | null | undefined;
  around?: string | null | undefined;
  isSeason: boolean;
}>;

export type ReadRankingQuery = { readonly ranking: RankingFragment };

export type RankingFragment = {
  readonly totalCount: number;
  readonly since?: string | null;
  readonly until?: string | null;
  readonly nodes: ReadonlyArray<{
    readonly rank: number;
    readonly sharedRank: number;
    readonly score: number;
    readonly reactant: {
      readonly type: string;
      readonly key: string;
      readonly group: string | null;
      readonly closesAt: string | null;
      readonly tags: ReadonlyArray<string>;
      readonly extra: Readonly<Record<string, unknown>> | null;
    };
  }>;
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
  readonly prior: { readonly weight: number; readonly mean: number } | null;
};

export type ReadReactantsQueryVariables = Exact<{
  refs: ReadonlyArray<ReactantRef> | ReactantRef;
}>;

export type ReadReactantsQuery = { readonly reactants: ReadonlyArray<ReactantFragment> };

export type UnreactMutationVariables = Exact<{
  reactant: ReactantRef;
  type: string;
}>;

export type UnreactMutation = { readonly result: { readonly reactant: ReactantFragment } };

export type WatchDistributionSubscriptionVariables = Exact<{
  ref: ReactantRef;
  type: string;
}>;

export type WatchDistributionSubscription = {
  readonly reactants: ReadonlyArray<{ readonly counter: DistributionFragment | null }>;
};

export type WatchEventsSubscriptionVariables = Exact<{
  filter?: EventFilter | null | undefined;
  after?: string | null | undefined;
}>;

export type WatchEventsSubscription = {
  readonly reactionEvents: {
    readonly cursor: string;
    readonly kind: ReactionEventKind;
    readonly previousRate: number | null;
    readonly occurredAt: string;
    readonly reaction: {
      readonly reactionId: string;
      readonly type: string;
      readonly rate: number;
      readonly weight: number;
      readonly createdAt: string;
      readonly reactant: { readonly type: string; readonly key: string; readonly group: string | null };
      readonly reacter: { readonly type: string; readonly key: string } | null;
    };
  };
};

export type WatchRankingSubscriptionVariables = Exact<{
  of: RankingInput;
  filter?: RankingFilter | null | undefined;
  first?: number;
  after?: string | null | undefined;
  around?: string | null | undefined;
  isSeason: boolean;
}>;

export type WatchRankingSubscription = { readonly rankingChanged: RankingFragment };

export type WatchReactantsSubscriptionVariables = Exact<{
  refs: ReadonlyArray<ReactantRef> | ReactantRef;
}>;

export type WatchReactantsSubscription = { readonly reactantsChanged: ReadonlyArray<ReactantFragment> };
