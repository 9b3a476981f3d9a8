/** The elements' public types. They do not mention Lit, so that an application needs none of its types. */
import type {
  Period,
  PriorInput,
  RankingFilter,
  RankingWhere,
  RankOrder,
  CalendarUnit,
} from "../client/schema-types.js";

export type ElementState = "loading" | "ready" | "offline" | "refused";

export interface ConnectionProperties {
  /** The GraphQL endpoint, in place of the page's. */
  server: string | undefined;
  tenant: string | undefined;
  token: string | undefined;
}

interface PlauditElement extends HTMLElement {
  /** Also set as the `state` attribute, for style sheets. */
  readonly state: ElementState;
}

export interface ReactionsProperties extends ConnectionProperties {
  reactantType: string | undefined;
  reactantKey: string | undefined;
  /** Default: votes. */
  kind: "votes" | "emoji" | "stars" | "claps" | undefined;
  /** The reaction types to show, with commas between them. */
  types: string | undefined;
  /** What a screen reader calls the group of controls. */
  label: string | undefined;
  readonly: boolean | undefined;
}

export interface RankingProperties extends ConnectionProperties {
  reactantType: string | undefined;
  group: string | undefined;
  /** Default: the server's, which is BEST. */
  by: RankOrder | undefined;
  /** The name of a saved formula, in place of `by`. */
  formula: string | undefined;
  /** A formula's text, which only staff may rank by. */
  expression: string | undefined;
  reactionType: string | undefined;
  /** Fixes the order of RANDOM, such as for one visitor. Default: it changes daily. */
  seed: string | undefined;
  period: Period | undefined;
  season: CalendarUnit | undefined;
  /** 0 is the season under way, and 1 the one before it. */
  seasonBack: number | undefined;
  /** An object or its JSON, as are `filter` and `prior`. */
  where: RankingWhere | string | undefined;
  filter: RankingFilter | string | undefined;
  prior: PriorInput | string | undefined;
  /** How many rows to show at first, and how many `loadMore` adds. Default: 20. */
  first: number | undefined;
  around: string | undefined;
  /** Shows a button that loads more rows, while there are any. */
  more: boolean | undefined;
  /** Leaves out the rows that have no child. */
  childrenOnly: boolean | undefined;
  /** The column of `extra` that a plain row shows in place of the key. */
  titleColumn: string | undefined;
  /** What a screen reader calls the list. */
  label: string | undefined;
  /** Keeps the order while someone points at the list or is in it with the keyboard. */
  hold: boolean | undefined;
  /** Keeps the order until it is unset. */
  paused: boolean | undefined;
}

export interface DistributionProperties extends ConnectionProperties {
  reactantType: string | undefined;
  reactantKey: string | undefined;
  /** Default: Star. */
  reactionType: string | undefined;
  /** What a screen reader calls the chart. */
  label: string | undefined;
}

export interface BudgetProperties extends ConnectionProperties {
  reactantType: string | undefined;
  reactionType: string | undefined;
  group: string | undefined;
}

export interface PollProperties extends ConnectionProperties {
  reactantType: string | undefined;
  /** The group whose reactants are the options. */
  group: string | undefined;
  /** A type with a budget of 1. */
  reactionType: string | undefined;
  /** The column of `extra` that names an option which has no child, in place of its key. */
  titleColumn: string | undefined;
  /** What a screen reader calls the options, such as the question. */
  label: string | undefined;
}

export interface PlauditPoll extends PlauditElement, PollProperties {}
export interface PlauditReactions extends PlauditElement, ReactionsProperties {}
export interface PlauditDistribution extends PlauditElement, DistributionProperties {}
export interface PlauditBudget extends PlauditElement, BudgetProperties {}
export interface PlauditRanking extends PlauditElement, RankingProperties {
  /** Adds `first` more rows, if there are any and none are on their way. */
  loadMore(): void;
}
