/** The fields that need the caller or the database are declared in the resolvers. */
import { Field, Float, ID, InputType, Int, ObjectType } from "type-graphql";
import { Node } from "./node.js";
import { ReactionType } from "./reaction-types.js";
import { ReactantRef, ReacterRef } from "./refs.js";
import { DateTime, Json } from "./scalars.js";

@ObjectType({ description: "A reactant's reactions of one type.", simpleResolvers: true })
export class ReactionCounter {
  @Field(() => ReactionType, { description: "The type that is counted." })
  type!: ReactionType;

  @Field(() => Int, { description: "The number of reactions." })
  count!: number;

  @Field(() => Float, { description: "The sum of their weights." })
  weight!: number;

  @Field(() => Float, { nullable: true, description: "Null with no reactions." })
  meanRate!: number | null;
}

@ObjectType({ description: "The reactions that have one rate.", simpleResolvers: true })
export class RateCount {
  @Field(() => Float, { description: "Such as a number of stars." })
  rate!: number;

  @Field(() => Int, { description: "How many have it." })
  count!: number;
}

@ObjectType({ description: "A reactant's reactions of all types.", simpleResolvers: true })
export class ReactionTotal {
  @Field(() => Int, { description: "The number of reactions." })
  count!: number;

  @Field(() => Float, { description: "The sum of their weights." })
  weight!: number;
}

@ObjectType({ description: "Something that receives reactions.", implements: Node, simpleResolvers: true })
export class Reactant {
  @Field(() => String, { description: "Its kind, such as Article." })
  type!: string;

  @Field(() => ID, { description: "The application's id for it." })
  key!: string;

  @Field(() => Boolean, { description: "False until an admin or a first reaction registers it." })
  registered!: boolean;

  @Field(() => Boolean, {
    description:
      "Hidden: keeps its reactions, accepts no new ones, and is left out of rankings and their priors.",
  })
  hidden!: boolean;

  @Field(() => DateTime, {
    nullable: true,
    description: "What HOT and ties go by. Null until it is registered.",
  })
  createdAt!: Date | null;

  @Field(() => DateTime, {
    nullable: true,
    description: "From then on it takes no reactions and gives none back.",
  })
  closesAt!: Date | null;

  @Field(() => DateTime, {
    nullable: true,
    description:
      "Until then only staff can learn how its reactions are divided, and it ranks as if it had none.",
  })
  revealsAt!: Date | null;
}

@InputType({ description: "An omitted field keeps its value, and null clears it." })
export class ReactantInput extends ReactantRef {
  @Field(() => String, {
    nullable: true,
    description: "What it competes within, such as an answer's question.",
  })
  group?: string | null;

  @Field(() => [String], {
    nullable: true,
    description: "Up to 20, such as topics or a status. The list replaces the stored one.",
  })
  tags?: string[] | null;

  @Field(() => Boolean, {
    nullable: true,
    description: "Whether to keep it out of rankings and refuse new reactions.",
  })
  hidden?: boolean | null;

  @Field(() => DateTime, {
    nullable: true,
    description: "Default: when it was first registered, by an admin or by a reaction. Null: now.",
  })
  createdAt?: Date | null;

  @Field(() => ReacterRef, { nullable: true, description: "Its author, who is registered with it." })
  owner?: ReacterRef | null;

  @Field(() => DateTime, {
    nullable: true,
    description: "From then on it takes no reactions and gives none back, and stays ranked.",
  })
  closesAt?: Date | null;

  @Field(() => DateTime, {
    nullable: true,
    description:
      "Admin only. Until then only staff can learn how its reactions are divided, and it ranks as if it had none.",
  })
  revealsAt?: Date | null;

  @Field(() => Json, {
    nullable: true,
    description: "Values for the columns that the installation added, merged column by column.",
  })
  extra?: unknown;
}
