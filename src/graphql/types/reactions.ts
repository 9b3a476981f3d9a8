import { Field, Float, ID, InputType, Int, ObjectType } from "type-graphql";
import { Reactant } from "./reactants.js";
import { ReactionType } from "./reaction-types.js";
import { ReactantRef, ReacterRef } from "./refs.js";
import { DateTime, Json } from "./scalars.js";

@ObjectType({ description: "One reacter's reaction of one type to one reactant.", simpleResolvers: true })
export class Reaction {
  @Field(() => ID, {
    description: "Opaque, and never used again. Whoever may not see the reacter gets another.",
  })
  id!: string;

  @Field(() => ReactionType, { description: "Its kind." })
  type!: ReactionType;

  @Field(() => Float, { description: "How strong it is, such as a number of stars." })
  rate!: number;

  @Field(() => Float, {
    description:
      "Its type's mass × its rate × its influence. Outsiders get a private one's without the influence.",
  })
  weight!: number;

  @Field(() => Reactant, { description: "What it was given to." })
  reactant!: Reactant;

  @Field(() => DateTime, {
    description:
      "When it was made. A change of rate keeps it. To the minute for whoever may not see the reacter.",
  })
  createdAt!: Date;
}

@InputType({ description: "Names one reaction." })
export class UnreactInput {
  @Field(() => ReactantRef, { description: "What is reacted to." })
  reactant!: ReactantRef;

  @Field(() => String, { description: "The reaction type's name." })
  type!: string;

  @Field(() => ReacterRef, { nullable: true, description: "Admin only. Omitted: the viewer." })
  reacter?: ReacterRef | null;

  @Field(() => Boolean, {
    nullable: true,
    description:
      "For admins. False lifts bans, closing times, budgets and allowOwn. True also holds it to what a user may register.",
  })
  asUser?: boolean | null;
}

@InputType({ description: "A reaction to make or change." })
export class ReactInput extends UnreactInput {
  @Field(() => Float, {
    nullable: true,
    description: "Rounded to two decimals. Omitted: 1 for a new reaction, unchanged for an existing one.",
  })
  rate?: number | null;

  @Field(() => ReactantRef, {
    nullable: true,
    description:
      "Another reactant, which loses the reacter's reaction of this type. Both change, or neither does.",
  })
  insteadOf?: ReactantRef | null;

  @Field(() => DateTime, { nullable: true, description: "Admin only, for loading history." })
  createdAt?: Date | null;

  @Field(() => Json, {
    nullable: true,
    description: "Admin only. Values for the columns that the installation added.",
  })
  extra?: unknown;
}

@ObjectType({ description: "How things stand after one input.", simpleResolvers: true })
export class ReactPayload {
  @Field(() => Boolean, { description: "False when things already stood that way." })
  changed!: boolean;

  @Field(() => Reaction, {
    nullable: true,
    description: "The reaction as it now stands; null when there is none.",
  })
  reaction!: Reaction | null;

  @Field(() => Reactant, { description: "Its counts already include this change." })
  reactant!: Reactant;
}

@ObjectType({ description: "The outcome of a deletion.", simpleResolvers: true })
export class DeletePayload {
  @Field(() => Boolean, { description: "False if it was not there." })
  deleted!: boolean;
}

@ObjectType({ description: "The outcome of a recount.", simpleResolvers: true })
export class RecountPayload {
  @Field(() => Int, { description: "Reactants looked at." })
  checked!: number;

  @Field(() => Int, { description: "Reactants that had a wrong aggregate." })
  corrected!: number;
}
