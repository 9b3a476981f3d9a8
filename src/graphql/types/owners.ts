import { ArgsType, Field, Float, Int, ObjectType } from "type-graphql";
import { DEFAULT_FIRST } from "../../domain/pages.js";
import { RankingInput } from "./rankings.js";

@ObjectType({
  description: "An owner's score is the sum of their reactants' scores in a ranking.",
  simpleResolvers: true,
})
export class OwnerEntry {
  @Field(() => Int, { description: "From 1, with no gaps. Ties go by the owner's type, then key." })
  rank!: number;

  @Field(() => Float, { description: "The sum, rounded to 9 decimals." })
  score!: number;

  @Field(() => Int, { description: "How many of the ranking's reactants are theirs." })
  reactantCount!: number;
}

@ArgsType()
export class LiveOwnerArgs {
  @Field(() => RankingInput, { description: "The ranking whose scores are added up." })
  of!: RankingInput;

  @Field(() => Int, { defaultValue: DEFAULT_FIRST, description: "The most rows to return." })
  first!: number;
}

@ArgsType()
export class OwnerArgs extends LiveOwnerArgs {
  @Field(() => String, { nullable: true, description: "The cursor of the row to start after." })
  after?: string | null;
}
