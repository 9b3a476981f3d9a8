import { ArgsType, Field, Float, ID, InputType, Int, ObjectType } from "type-graphql";
import { DEFAULT_FIRST } from "../../domain/pages.js";
import type { RankOrder as RankOrderName } from "../../domain/orders.js";
import type { Period as PeriodName } from "../../domain/time.js";
import type { FieldCost } from "../limits/field-cost.js";
import { Period, RankOrder } from "./enums.js";
import { Reactant } from "./reactants.js";
import { ReacterRef } from "./refs.js";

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

@InputType({
  description: "Names a ranking. It holds every registered, visible reactant of its type and group.",
})
export class RankingInput {
  @Field(() => String, { description: "The reactants' type." })
  type!: string;

  @Field(() => String, { nullable: true, description: "Omitted: every reactant of the type." })
  group?: string | null;

  @Field(() => RankOrder, { defaultValue: "BAYESIAN", description: "The formula." })
  by!: RankOrderName;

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

  @Field(() => Float, { description: "By the order's formula, rounded to 9 decimals." })
  score!: number;

  @Field(() => Reactant, { description: "Who holds the place." })
  reactant!: Reactant;
}

/** A ranking over a period costs more, as it reads its whole window each time. */
export const RANKING_COST: FieldCost = {
  paged: true,
  work: (argument) => ((argument("of") as RankingInput | null | undefined)?.period ? 4400 : 400),
};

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
}

@ArgsType()
export class RankingPageArgs extends RankingArgs {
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
  @Field(() => RankOrder, { defaultValue: "BAYESIAN", description: "The formula." })
  by!: RankOrderName;

  @Field(() => String, { nullable: true, description: "As in RankingInput." })
  reactionType?: string | null;

  @Field(() => Period, { nullable: true, description: "Count only the reactions made within it." })
  period?: PeriodName | null;
}
