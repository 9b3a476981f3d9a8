import { ArgsType, Field, Int, ObjectType } from "type-graphql";
import { DEFAULT_FIRST } from "../../domain/pages.js";
import type { PatternKind as KindName } from "../../domain/patterns.js";
import type { ReactantView, ReacterView } from "../../reactions/read/views.js";
import { Cost } from "../limits/field-cost.js";
import { PatternKind } from "./enums.js";
import { Reactant } from "./reactants.js";
import { Reacter } from "./reacters.js";
import { DateTime } from "./scalars.js";

/** Most patterns are smaller. The lists themselves are cut at `limits.maxBatchSize`. */
const USUAL = { members: 30, flows: 100 };

@ObjectType({ description: "One reacter's votes on one owner's reactants." })
export class VoteFlow {
  @Field(() => Reacter, { description: "Who voted." })
  from!: ReacterView;

  @Field(() => Reacter, { description: "The owner." })
  to!: ReacterView;

  @Field(() => Int, { description: "On how many of them the vote was up." })
  up!: number;

  @Field(() => Int, { description: "On how many it was down." })
  down!: number;
}

@ObjectType({
  description: "Votes that chance does not explain. Each list has at most limits.maxBatchSize entries.",
})
export class VotingPattern {
  @Field(() => PatternKind, { description: "What was seen." })
  kind!: KindName;

  @Field(() => [Reacter], { description: "Who voted." })
  @Cost({ length: USUAL.members })
  reacters!: ReacterView[];

  @Field(() => [Reacter], {
    description: "For SERIAL and RING, whose reactants got the votes. Otherwise empty.",
  })
  @Cost({ length: USUAL.members })
  owners!: ReacterView[];

  @Field(() => [Reactant], { description: "For BLOC, what they voted on together. Otherwise empty." })
  @Cost({ length: USUAL.members })
  reactants!: ReactantView[];

  @Field(() => [VoteFlow], {
    description: "For SERIAL and RING, who voted on whose reactants, the most votes first.",
  })
  @Cost({ length: USUAL.flows })
  flows!: VoteFlow[];

  @Field(() => Int, {
    description:
      "The period's reactions of these reacters to those owners' reactants, or to those reactants.",
  })
  reactionCount!: number;

  @Field(() => String, {
    description: "What was seen beside what chance would give, in a sentence that a moderator can check.",
  })
  evidence!: string;
}

@ArgsType()
export class PatternArgs {
  @Field(() => DateTime, {
    nullable: true,
    description: "Only reactions from this time on. Omitted: 30 days ago.",
  })
  since?: Date | null;

  @Field(() => [PatternKind], { nullable: true, description: "Omitted: all kinds." })
  kinds?: KindName[] | null;

  @Field(() => Int, { defaultValue: DEFAULT_FIRST, description: "The most patterns to return." })
  first!: number;
}
