import { ArgsType, Field, Float, ID, InputType, Int, ObjectType } from "type-graphql";
import { DEFAULT_FIRST } from "../../domain/pages.js";
import type { RankOrder as RankOrderName } from "../../domain/orders.js";
import type { Period as PeriodName } from "../../domain/time.js";
import type { CalendarUnit as UnitName } from "../../rankings/seasons.js";
import type { FieldCost } from "../limits/field-cost.js";
import { CalendarUnit, Period, RankOrder } from "./enums.js";
import { Reactant } from "./reactants.js";
import { DiscountScope, ReacterRef } from "./refs.js";
import { DateTime } from "./scalars.js";

@InputType({
  description: "Fixed values in place of a ranking's own averages. One that is omitted is still computed.",
})
export class PriorInput {
  @Field(() => Float, { nullable: true, description: "How many reactions the mean counts for. From 0." })
  weight?: number | null;

  @Field(() => Float, {
    nullable: true,
    description: "What a reactant with no reactions scores: 0 to 1 for BAYESIAN, a rate for BAYESIAN_RATE.",
  })
  mean?: number | null;
}

@ObjectType({ description: "What a Bayesian order pulls its scores towards.", simpleResolvers: true })
export class Prior {
  @Field(() => Float, { description: "How many reactions the mean counts for." })
  weight!: number;

  @Field(() => Float, { description: "What a reactant with no reactions scores." })
  mean!: number;
}

@InputType({ description: "One day, week, month or year of the calendar." })
export class SeasonInput {
  @Field(() => CalendarUnit, { description: "Its length." })
  unit!: UnitName;

  @Field(() => Int, {
    defaultValue: 0,
    description: "0 is the one under way, 1 the one before it. Up to 400.",
  })
  back!: number;
}

@InputType({ description: "Every field that is given must match." })
export class RankingWhere {
  @Field(() => [String], {
    nullable: true,
    description: "In any of these groups, such as the communities that somebody follows. Not with `group`.",
  })
  groups?: string[] | null;

  @Field(() => [ID], { nullable: true, description: "Only these, such as a list of friends." })
  keys?: string[] | null;

  @Field(() => [String], { nullable: true, description: "Has any of these tags." })
  tags?: string[] | null;

  @Field(() => [String], { nullable: true, description: "Has none of these tags." })
  notTags?: string[] | null;

  @Field(() => ReacterRef, {
    nullable: true,
    description: "Owned by this reacter. For them and staff, unless owners are public.",
  })
  owner?: ReacterRef | null;

  @Field(() => [ReacterRef], {
    nullable: true,
    description:
      "Owned by none of these, such as blocked authors. Up to 1,000. For those who may see owners.",
  })
  notOwners?: ReacterRef[] | null;

  @Field(() => Boolean, {
    nullable: true,
    description: "True: only those that still take reactions. False: only closed ones.",
  })
  open?: boolean | null;

  @Field(() => Period, {
    nullable: true,
    description: "Made within this rolling period: the top posts of this week.",
  })
  createdWithin?: PeriodName | null;

  @Field(() => DateTime, { nullable: true, description: "Made at or after this." })
  createdSince?: Date | null;

  @Field(() => DateTime, { nullable: true, description: "Made before this." })
  createdUntil?: Date | null;

  @Field(() => Int, {
    nullable: true,
    description: "Has at least this many reactions that the ranking counts.",
  })
  minCount?: number | null;
}

@InputType({
  description: "Names a ranking. It holds every registered, visible reactant of its type and group.",
})
export class RankingInput {
  @Field(() => String, { description: "The reactants' type." })
  type!: string;

  @Field(() => String, { nullable: true, description: "Omitted: every reactant of the type." })
  group?: string | null;

  @Field(() => RankOrder, { nullable: true, description: "Omitted: BEST, or WEIGHT for owners and karma." })
  by?: RankOrderName | null;

  @Field(() => String, {
    nullable: true,
    description: "For COUNT and WEIGHT: that type's counter instead of the total. Required by BAYESIAN_RATE.",
  })
  reactionType?: string | null;

  @Field(() => Period, { nullable: true, description: "Count only the reactions made within it." })
  period?: PeriodName | null;

  @Field(() => PriorInput, {
    nullable: true,
    description: "For the two Bayesian orders: fixed values instead of the ranking's own averages.",
  })
  prior?: PriorInput | null;

  @Field(() => String, { nullable: true, description: "A saved formula's name, in place of `by`." })
  formula?: string | null;

  @Field(() => String, {
    nullable: true,
    description: "Staff only. A formula's text, to try it before saving it.",
  })
  expression?: string | null;

  @Field(() => SeasonInput, {
    nullable: true,
    description: "Count only the reactions made in one calendar day, week, month or year. Not with `period`.",
  })
  season?: SeasonInput | null;

  @Field(() => RankingWhere, {
    nullable: true,
    description: "Narrows who is ranked. Ranks, totalCount and means are those of the rest.",
  })
  where?: RankingWhere | null;

  @Field(() => String, {
    nullable: true,
    description:
      "Any text, such as a visitor's id. It fixes RANDOM and a formula's random(). Omitted: they change daily.",
  })
  seed?: string | null;

  @Field(() => [ReacterRef], {
    nullable: true,
    description:
      "Staff only. The ranking as it would be if these reacters were discounted. It changes nothing.",
  })
  without?: ReacterRef[] | null;

  @Field(() => DiscountScope, {
    nullable: true,
    description: "Staff only. Narrows `without` to the reactions in this scope.",
  })
  withoutOnly?: DiscountScope | null;
}

@InputType({
  description:
    "Drops rows, from totalCount too. Ranks and scores stay those of the whole ranking. It obeys who may see reacters.",
})
export class RankingFilter {
  @Field(() => [ID], {
    nullable: true,
    description: "Only these reactants: orders a list that the application chose.",
  })
  keys?: string[] | null;

  @Field(() => ReacterRef, { nullable: true, description: "Only those that this reacter reacted to." })
  reactedBy?: ReacterRef | null;

  @Field(() => ReacterRef, { nullable: true, description: "Only those that this reacter did not react to." })
  notReactedBy?: ReacterRef | null;

  @Field(() => String, {
    nullable: true,
    description: "Narrows which reactions reactedBy and notReactedBy look at.",
  })
  reactionType?: string | null;
}

@ObjectType({ description: "A reactant's place in a ranking.", simpleResolvers: true })
export class RankEntry {
  @Field(() => Int, { description: "From 1, with no gaps and no shared places." })
  rank!: number;

  @Field(() => Int, { description: "Equal scores share it: 1, 2, 2, 4." })
  sharedRank!: number;

  @Field(() => Float, { description: "By the order's formula, rounded to 9 decimals." })
  score!: number;

  @Field(() => Reactant, { description: "Who holds the place." })
  reactant!: Reactant;
}

/** A ranking over a period or a season costs more, as it may have to read its whole window first. */
export function rankingWork(argument: (name: string) => unknown): number {
  const of = argument("of") as RankingInput | null | undefined;
  return (of?.period ?? of?.season) ? 2000 : 200;
}

export const RANKING_COST: FieldCost = { paged: true, work: rankingWork };

@ArgsType()
export class RankingArgs {
  @Field(() => RankingInput, { description: "Which ranking." })
  of!: RankingInput;

  @Field(() => Int, { defaultValue: DEFAULT_FIRST, description: "The most rows to return." })
  first!: number;

  @Field(() => ID, {
    nullable: true,
    description:
      "A reactant key: the page is centred on it, and shifted to stay full at either end. NOT_REGISTERED if it is not ranked.",
  })
  around?: string | null;

  @Field(() => RankingFilter, { nullable: true, description: "Omitted: every row." })
  filter?: RankingFilter | null;

  @Field(() => String, {
    nullable: true,
    description: "The cursor of the row to start after. Not with `around`.",
  })
  after?: string | null;
}

@ArgsType()
export class StandingArgs {
  @Field(() => RankOrder, { nullable: true, description: "Omitted: BEST." })
  by?: RankOrderName | null;

  @Field(() => String, { nullable: true, description: "As in RankingInput." })
  reactionType?: string | null;

  @Field(() => Period, { nullable: true, description: "Count only the reactions made within it." })
  period?: PeriodName | null;

  @Field(() => String, { nullable: true, description: "A saved formula's name, in place of `by`." })
  formula?: string | null;

  @Field(() => SeasonInput, {
    nullable: true,
    description: "Count only the reactions made in one calendar day, week, month or year. Not with `period`.",
  })
  season?: SeasonInput | null;
}
