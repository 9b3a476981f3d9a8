// Generated from schema.graphql and operations.ts by `npm run schema`. Do not edit.

/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> =
  T | { [P in keyof T]?: P extends " $fragmentName" | "__typename" ? T[P] : never };
export type CalendarUnit = "DAY" | "MONTH" | "WEEK" | "YEAR";

export type FormulaInput = {
  readonly description?: string | null | undefined;
  readonly expression: string;
  readonly name: string;
};

export type ModerationAction =
  | "DELETE_REACTANT"
  | "DELETE_REACTER"
  | "DELETE_REACTION_TYPE"
  | "MERGE_REACTANTS"
  | "MERGE_REACTERS"
  | "MODERATE_REACTERS";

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

export type ReactantInput = {
  readonly closesAt?: string | null | undefined;
  readonly createdAt?: string | null | undefined;
  readonly extra?: unknown;
  readonly group?: string | null | undefined;
  readonly hidden?: boolean | null | undefined;
  readonly key: string;
  readonly owner?: ReacterRef | null | undefined;
  readonly tags?: ReadonlyArray<string> | null | undefined;
  readonly type: string;
};

export type ReactantRef = {
  readonly key: string;
  readonly type: string;
};

export type ReactantsFilter = {
  readonly group?: string | null | undefined;
  readonly hidden?: boolean | null | undefined;
};

export type ReacterRef = {
  readonly key: string;
  readonly type?: string;
};

export type ReactionTypeInput = {
  readonly allowOwn?: boolean | null | undefined;
  readonly budget?: number | null | undefined;
  readonly countsAsVote?: boolean | null | undefined;
  readonly exclusiveGroup?: string | null | undefined;
  readonly mass?: number | null | undefined;
  readonly maxRate?: number | null | undefined;
  readonly minRate?: number | null | undefined;
  readonly name: string;
  readonly publicReacters?: boolean | null | undefined;
  readonly reactantTypes?: ReadonlyArray<string> | null | undefined;
};

export type SeasonInput = {
  readonly back?: number;
  readonly unit: CalendarUnit;
};

export type WebhookStatus = "ACTIVE" | "PAUSED" | "RETRYING";

export type ActivityQueryVariables = Exact<{
  since?: string | null | undefined;
  until?: string | null | undefined;
  intervals: number;
  reactant?: ReactantRef | null | undefined;
  reacter?: ReacterRef | null | undefined;
}>;

export type ActivityQuery = {
  readonly activity: ReadonlyArray<{
    readonly since: string;
    readonly until: string;
    readonly count: number;
    readonly up: number;
    readonly down: number;
  }>;
};

export type ChangeReactantMutationVariables = Exact<{
  input: ReactantInput;
}>;

export type ChangeReactantMutation = { readonly registerReactants: ReadonlyArray<{ readonly key: string }> };

export type CheckKeyQueryVariables = Exact<{ [key: string]: never }>;

export type CheckKeyQuery = { readonly reacters: { readonly pageInfo: { readonly hasNextPage: boolean } } };

export type ChoicesQueryVariables = Exact<{ [key: string]: never }>;

export type ChoicesQuery = {
  readonly reactionTypes: ReadonlyArray<{ readonly name: string }>;
  readonly formulas: ReadonlyArray<{
    readonly name: string;
    readonly description: string | null;
    readonly expression: string | null;
  }>;
};

export type DeleteFormulaMutationVariables = Exact<{
  name: string;
}>;

export type DeleteFormulaMutation = { readonly deleteFormula: { readonly deleted: boolean } };

export type GroupSizesQueryVariables = Exact<{
  type: string;
  after?: string | null | undefined;
}>;

export type GroupSizesQuery = {
  readonly page: {
    readonly totalCount: number;
    readonly nodes: ReadonlyArray<SizeFragment>;
    readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
  };
};

export type SizeFragment = {
  readonly name: string | null;
  readonly reactantCount: number;
  readonly hiddenCount: number;
  readonly reactionCount: number;
};

export type MergeReactantsMutationVariables = Exact<{
  from: ReactantRef;
  into: ReactantRef;
  reason?: string | null | undefined;
}>;

export type MergeReactantsMutation = { readonly mergeReactants: { readonly key: string } };

export type ModerateMutationVariables = Exact<{
  refs: ReadonlyArray<ReacterRef> | ReacterRef;
  banned?: boolean | null | undefined;
  discounted?: boolean | null | undefined;
  reason?: string | null | undefined;
}>;

export type ModerateMutation = { readonly moderateReacters: ReadonlyArray<{ readonly key: string }> };

export type OneReacterQueryVariables = Exact<{
  ref: ReacterRef;
}>;

export type OneReacterQuery = { readonly reacter: ReacterFragment };

export type ReacterFragment = {
  readonly type: string;
  readonly key: string;
  readonly registered: boolean | null;
  readonly firstSeenAt: string | null;
  readonly banned: boolean | null;
  readonly discounted: boolean | null;
  readonly tally: { readonly count: number; readonly up: number; readonly down: number } | null;
};

export type PlacesQueryVariables = Exact<{
  of: RankingInput;
  first: number;
  keys?: ReadonlyArray<string> | string | null | undefined;
}>;

export type PlacesQuery = {
  readonly ranking: { readonly expression: string | null; readonly nodes: ReadonlyArray<PlaceFragment> };
};

export type PlaceFragment = {
  readonly rank: number;
  readonly score: number;
  readonly reactant: { readonly type: string; readonly key: string };
};

export type PreviewTypeQueryVariables = Exact<{
  input: ReactionTypeInput;
}>;

export type PreviewTypeQuery = {
  readonly previewReactionType: {
    readonly conflict: string | null;
    readonly reweighedReactions: number;
    readonly reweighedReactants: number;
    readonly alsoChanged: ReadonlyArray<string>;
  };
};

export type ReactantQueryVariables = Exact<{
  ref: ReactantRef;
}>;

export type ReactantQuery = {
  readonly reactant: {
    readonly type: string;
    readonly key: string;
    readonly registered: boolean;
    readonly group: string | null;
    readonly tags: ReadonlyArray<string>;
    readonly hidden: boolean;
    readonly closesAt: string | null;
    readonly createdAt: string | null;
    readonly owner: { readonly type: string; readonly key: string } | null;
    readonly total: { readonly count: number; readonly weight: number };
    readonly counters: ReadonlyArray<{
      readonly count: number;
      readonly meanRate: number | null;
      readonly type: { readonly name: string; readonly minRate: number; readonly maxRate: number };
      readonly distribution: ReadonlyArray<{ readonly rate: number; readonly count: number }>;
    }>;
  };
};

export type ReactantsQueryVariables = Exact<{
  type: string;
  filter?: ReactantsFilter | null | undefined;
  after?: string | null | undefined;
}>;

export type ReactantsQuery = {
  readonly page: {
    readonly totalCount: number;
    readonly nodes: ReadonlyArray<{
      readonly type: string;
      readonly key: string;
      readonly group: string | null;
      readonly hidden: boolean;
      readonly closesAt: string | null;
      readonly createdAt: string | null;
      readonly total: { readonly count: number; readonly weight: number };
    }>;
    readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
  };
};

export type ReactionsByQueryVariables = Exact<{
  ref: ReacterRef;
  after?: string | null | undefined;
}>;

export type ReactionsByQuery = {
  readonly reacter: {
    readonly page: {
      readonly totalCount: number;
      readonly nodes: ReadonlyArray<{
        readonly rate: number;
        readonly createdAt: string;
        readonly type: { readonly name: string };
        readonly reactant: { readonly type: string; readonly key: string };
      }>;
      readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
    };
  };
};

export type ReactionsToQueryVariables = Exact<{
  ref: ReactantRef;
  since?: string | null | undefined;
  first: number;
  after?: string | null | undefined;
}>;

export type ReactionsToQuery = {
  readonly reactant: {
    readonly page: {
      readonly totalCount: number;
      readonly nodes: ReadonlyArray<{
        readonly rate: number;
        readonly createdAt: string;
        readonly type: { readonly name: string };
        readonly reacter: ReacterFragment | null;
      }>;
      readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
    };
  };
};

export type ReactionTypesQueryVariables = Exact<{ [key: string]: never }>;

export type ReactionTypesQuery = {
  readonly reactionTypes: ReadonlyArray<{
    readonly name: string;
    readonly mass: number;
    readonly countsAsVote: boolean;
    readonly minRate: number;
    readonly maxRate: number;
    readonly exclusiveGroup: string | null;
    readonly reactantTypes: ReadonlyArray<string> | null;
    readonly publicReacters: boolean;
    readonly allowOwn: boolean;
    readonly budget: number | null;
    readonly reactionCount: number | null;
  }>;
};

export type RecordQueryVariables = Exact<{
  after?: string | null | undefined;
}>;

export type RecordQuery = {
  readonly page: {
    readonly totalCount: number;
    readonly nodes: ReadonlyArray<{
      readonly action: ModerationAction;
      readonly occurredAt: string;
      readonly reason: string | null;
      readonly banned: boolean | null;
      readonly discounted: boolean | null;
      readonly reactionType: string | null;
      readonly reactants: ReadonlyArray<{ readonly type: string; readonly key: string }>;
      readonly reacters: ReadonlyArray<{
        readonly wasBanned: boolean;
        readonly wasDiscounted: boolean;
        readonly reacter: {
          readonly type: string;
          readonly key: string;
          readonly banned: boolean | null;
          readonly discounted: boolean | null;
        } | null;
      }>;
    }>;
    readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
  };
};

export type SaveFormulaMutationVariables = Exact<{
  input: FormulaInput;
}>;

export type SaveFormulaMutation = { readonly saveFormula: { readonly name: string } };

export type SaveTypeMutationVariables = Exact<{
  input: ReactionTypeInput;
}>;

export type SaveTypeMutation = { readonly saveReactionType: { readonly name: string } };

export type TotalsQueryVariables = Exact<{ [key: string]: never }>;

export type TotalsQuery = {
  readonly storeTotals: {
    readonly reactantCount: number;
    readonly reacterCount: number;
    readonly reactionCount: number;
  };
};

export type TypeSizesQueryVariables = Exact<{
  after?: string | null | undefined;
}>;

export type TypeSizesQuery = {
  readonly page: {
    readonly totalCount: number;
    readonly nodes: ReadonlyArray<SizeFragment>;
    readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
  };
};

export type UnusualQueryVariables = Exact<{
  period: Period;
}>;

export type UnusualQuery = {
  readonly unusualActivity: ReadonlyArray<{
    readonly since: string;
    readonly recentCount: number;
    readonly expectedCount: number;
    readonly newCount: number;
    readonly usualNewShare: number;
    readonly reactant: {
      readonly type: string;
      readonly key: string;
      readonly group: string | null;
      readonly createdAt: string | null;
    };
  }>;
};

export type WatchRankingSubscriptionVariables = Exact<{
  of: RankingInput;
  after?: string | null | undefined;
}>;

export type WatchRankingSubscription = {
  readonly rankingChanged: {
    readonly expression: string | null;
    readonly totalCount: number;
    readonly nodes: ReadonlyArray<
      {
        readonly inputs: unknown;
        readonly reactant: { readonly group: string | null; readonly tags: ReadonlyArray<string> };
      } & PlaceFragment
    >;
    readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
  };
};

export type WebhooksQueryVariables = Exact<{ [key: string]: never }>;

export type WebhooksQuery = {
  readonly webhooks: ReadonlyArray<{
    readonly name: string;
    readonly origin: string;
    readonly status: WebhookStatus;
    readonly backlog: number;
    readonly backlogSince: string | null;
    readonly failures: number;
    readonly lastError: string | null;
    readonly retryAt: string | null;
    readonly lastDeliveryAt: string | null;
    readonly lastLossAt: string | null;
  }>;
};
