import { Field, Float, InputType, Int, ObjectType } from "type-graphql";
import { Cost } from "../limits/field-cost.js";

@ObjectType({
  description: "A kind of reaction: a like, a vote, an emoji, a star rating or a clap.",
  simpleResolvers: true,
})
export class ReactionType {
  @Field(() => String, {
    description: "May be an emoji. Names match ignoring letter case, Unicode composition and U+FE0F.",
  })
  name!: string;

  @Field(() => Int, { description: "A reaction's weight is mass × rate × influence." })
  mass!: number;

  @Field(() => Boolean, {
    description: "Whether the orders that count votes count it: up if its mass is above 0, down if below.",
  })
  countsAsVote!: boolean;

  @Field(() => [String], { nullable: true, description: "The reactant types that accept it; null for all." })
  @Cost({ length: 1 })
  reactantTypes!: string[] | null;

  @Field(() => Float, { description: "The lowest rate that it takes." })
  minRate!: number;

  @Field(() => Float, { description: "The highest rate that it takes." })
  maxRate!: number;

  @Field(() => Float, {
    nullable: true,
    description: "A rate must be minRate plus a whole number of these; null for any rate in the range.",
  })
  rateStep!: number | null;

  @Field(() => String, {
    nullable: true,
    description: "Types that share a group replace each other, per reacter and reactant.",
  })
  exclusiveGroup!: string | null;

  @Field(() => Boolean, {
    description: "Whether everyone may see who reacted. Otherwise only that reacter and staff may.",
  })
  publicReacters!: boolean;

  @Field(() => Boolean, { description: "Whether an owner may give it to their own reactant." })
  allowOwn!: boolean;

  @Field(() => Float, {
    nullable: true,
    description:
      "The most that one reacter's rates may add up to on a group's open reactants; null for no limit.",
  })
  budget!: number | null;

  @Field(() => String, {
    nullable: true,
    description:
      "Only in the answer of saveReactionType: a consequence of saving it that you should know of.",
  })
  notice?: string | null;
}

@InputType({ description: "An omitted field keeps its value, and null puts it back to its default." })
export class ReactionTypeInput {
  @Field(() => String, { description: "The type to create or update." })
  name!: string;

  @Field(() => Int, { nullable: true, description: "From -128 to 127. Default 0." })
  mass?: number | null;

  @Field(() => Boolean, { nullable: true, description: "Default: true when minRate equals maxRate." })
  countsAsVote?: boolean | null;

  @Field(() => [String], { nullable: true, description: "Default: all." })
  reactantTypes?: string[] | null;

  @Field(() => Float, { nullable: true, description: "From 0.01. Default 1." })
  minRate?: number | null;

  @Field(() => Float, { nullable: true, description: "Up to 99.99. Default 1." })
  maxRate?: number | null;

  @Field(() => Float, {
    nullable: true,
    description:
      "Such as 1 or 0.5. Whole steps must lead from minRate to maxRate. Default: any rate in the range.",
  })
  rateStep?: number | null;

  @Field(() => String, { nullable: true, description: "Default: none." })
  exclusiveGroup?: string | null;

  @Field(() => Boolean, {
    nullable: true,
    description:
      "Default false. An exclusive group shares one value: a type that joins takes it, and a member changes it for all.",
  })
  publicReacters?: boolean | null;

  @Field(() => Boolean, {
    nullable: true,
    description: "Whether an owner may give it to their own reactant. Default true.",
  })
  allowOwn?: boolean | null;

  @Field(() => Float, {
    nullable: true,
    description:
      "The most that one reacter's rates may add up to on a group's open reactants. Default: no limit.",
  })
  budget?: number | null;

  @Field(() => Boolean, { nullable: true, description: "True refuses with CONFLICT if the name is taken." })
  onlyIfNew?: boolean | null;
}
