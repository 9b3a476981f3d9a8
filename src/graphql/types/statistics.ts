/** What staff can learn of a store as a whole. Counts that can pass 2^31 are floats. */
import { ArgsType, Field, Float, InputType, Int, ObjectType } from "type-graphql";
import { DEFAULT_FIRST } from "../../domain/pages.js";
import type { Period as PeriodName } from "../../domain/time.js";
import { MAX_INTERVALS } from "../../reactions/statistics/activity.js";
import { Cost } from "../limits/field-cost.js";
import { Period } from "./enums.js";
import { PageArgs } from "./lists.js";
import { Reactant } from "./reactants.js";
import { ReactantRef, ReacterRef } from "./refs.js";
import { DateTime } from "./scalars.js";

@ObjectType({ description: "How much a store holds.", simpleResolvers: true })
export class StoreTotals {
  @Field(() => Float, { description: "The registered reactants, hidden ones included." })
  reactantCount!: number;

  @Field(() => Float, { description: "The registered reacters." })
  reacterCount!: number;

  @Field(() => Float, { description: "The reactions that count: a discounted reacter's do not." })
  reactionCount!: number;
}

@ObjectType({ description: "The size of one reactant type or group.", simpleResolvers: true })
export class Size {
  @Field(() => String, { nullable: true, description: "Null stands for the reactants that have no group." })
  name!: string | null;

  @Field(() => Float, { description: "Its reactants, hidden ones included." })
  reactantCount!: number;

  @Field(() => Float, { description: "Those that are hidden." })
  hiddenCount!: number;

  @Field(() => Float, { description: "The counted reactions to them all." })
  reactionCount!: number;
}

@ObjectType({ description: "Reactions, by which way they vote.", simpleResolvers: true })
export class Tally {
  @Field(() => Float, { description: "All of them, those that are no vote included." })
  count!: number;

  @Field(() => Float, { description: "Those of a type that counts as a vote, with a mass above 0." })
  up!: number;

  @Field(() => Float, { description: "Those of a type that counts as a vote, with a mass below 0." })
  down!: number;
}

@ObjectType({
  description: "The reactions that are stored now, and were made in one stretch of time.",
  simpleResolvers: true,
})
export class ActivityInterval extends Tally {
  @Field(() => DateTime, { description: "Its first instant." })
  since!: Date;

  @Field(() => DateTime, { description: "The first instant that is not in it." })
  until!: Date;
}

@ObjectType({
  description: "A reactant that may be the target of a brigade, and the evidence.",
  simpleResolvers: true,
})
export class UnusualActivity {
  @Field(() => Reactant, { description: "As it is now." })
  reactant!: Reactant;

  @Field(() => DateTime, { description: "The start of the period." })
  since!: Date;

  @Field(() => Int, { description: "Its counted reactions in the period." })
  recentCount!: number;

  @Field(() => Float, { description: "Its mean per period of that length, before this one." })
  expectedCount!: number;

  @Field(() => Int, { description: "The recent ones whose reacter's firstSeenAt lies in the period." })
  newCount!: number;

  @Field(() => Float, {
    description:
      "The share of new ones among the other reacters of the store's latest reactions in the period.",
  })
  usualNewShare!: number;
}

@ObjectType({ description: "What saveReactionType would do.", simpleResolvers: true })
export class ReactionTypePreview {
  @Field(() => String, {
    nullable: true,
    description: "The message of the CONFLICT that it would get; otherwise null.",
  })
  conflict!: string | null;

  @Field(() => Float, {
    description: "The counted reactions that a new mass or countsAsVote would apply to.",
  })
  reweighedReactions!: number;

  @Field(() => Float, { description: "The reactants that have those." })
  reweighedReactants!: number;

  @Field(() => [String], {
    description: "The other types of its exclusive group whose publicReacters would change.",
  })
  @Cost({ length: 10 })
  alsoChanged!: string[];

  @Field(() => String, { nullable: true, description: "A consequence of saving it that you should know of." })
  notice!: string | null;
}

@InputType({ description: "Picks reactants." })
export class ReactantsFilter {
  @Field(() => String, { nullable: true, description: "Only this group." })
  group?: string | null;

  @Field(() => Boolean, { nullable: true, description: "Only the hidden ones, or only the others." })
  hidden?: boolean | null;
}

@ArgsType()
export class OfTypeArgs extends PageArgs {
  @Field(() => String, { description: "The reactant type." })
  type!: string;
}

@ArgsType()
export class ReactantListArgs extends OfTypeArgs {
  @Field(() => ReactantsFilter, { nullable: true, description: "Omitted: all of them." })
  filter?: ReactantsFilter | null;
}

@ArgsType()
export class ActivityArgs {
  @Field(() => DateTime, {
    nullable: true,
    description: "Omitted: the earliest reaction, and at least an hour back.",
  })
  since?: Date | null;

  @Field(() => DateTime, { nullable: true, description: "Omitted: now." })
  until?: Date | null;

  @Field(() => Int, {
    defaultValue: 24,
    description: `How many equal intervals, from 1 to ${MAX_INTERVALS}.`,
  })
  intervals!: number;

  @Field(() => ReactantRef, { nullable: true, description: "Only the reactions to this reactant." })
  reactant?: ReactantRef | null;

  @Field(() => ReacterRef, {
    nullable: true,
    description: "Only this reacter's, even if they are discounted.",
  })
  reacter?: ReacterRef | null;
}

@ArgsType()
export class UnusualArgs {
  @Field(() => Period, { defaultValue: "DAY", description: "What counts as recent, and a reacter as new." })
  period!: PeriodName;

  @Field(() => Int, { defaultValue: DEFAULT_FIRST, description: "The most rows to return." })
  first!: number;
}
