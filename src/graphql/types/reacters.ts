/** The fields that need the caller or the database are declared in the resolvers. */
import { ArgsType, Field, ID, InputType, Int, ObjectType } from "type-graphql";
import { ReactionFilter } from "./lists.js";
import { Node } from "./node.js";
import { ReactantRef, ReacterRef } from "./refs.js";
import { DateTime, Json } from "./scalars.js";

@ObjectType({ description: "Someone who reacts.", implements: Node, simpleResolvers: true })
export class Reacter {
  @Field(() => String, { description: "Their kind, such as User or Guest." })
  type!: string;

  @Field(() => ID, { description: "The application's id for them." })
  key!: string;
}

@InputType({ description: "A reacter to create or update." })
export class ReacterInput extends ReacterRef {
  @Field(() => Int, {
    nullable: true,
    description:
      "From 0 to 10,000. It multiplies the weight of their reactions, past ones too, except on closed reactants. " +
      "Null gives what a new reacter of their type gets.",
  })
  influence?: number | null;

  @Field(() => Json, {
    nullable: true,
    description: "Values for the columns that the installation added, merged column by column.",
  })
  extra?: unknown;
}

@InputType({ description: "Picks reacters by what they reacted to, and by their flags." })
export class ReactersFilter {
  @Field(() => ReactantRef, { nullable: true, description: "Only those who reacted to it." })
  reactedTo?: ReactantRef | null;

  @Field(() => ReactantRef, { nullable: true, description: "Only those who did not react to it." })
  notReactedTo?: ReactantRef | null;

  @Field(() => ReactionFilter, {
    nullable: true,
    description: "Narrows which reactions reactedTo and notReactedTo look at.",
  })
  reactions?: ReactionFilter | null;

  @Field(() => Boolean, {
    nullable: true,
    description: "Only those who are banned, or only those who are not.",
  })
  banned?: boolean | null;

  @Field(() => Boolean, {
    nullable: true,
    description: "Only those who are discounted, or only those who are not.",
  })
  discounted?: boolean | null;
}

@ArgsType()
export class BudgetArgs {
  @Field(() => String, { description: "The reaction type's name." })
  type!: string;

  @Field(() => String, { description: "The type of the reactants that it is spent on." })
  reactantType!: string;

  @Field(() => String, { nullable: true, description: "Omitted: the reactants that have no group." })
  group?: string | null;
}

@ObjectType({ description: "A new guest's credential.", simpleResolvers: true })
export class GuestTokenPayload {
  @Field(() => String, { description: "A JWT to send as the bearer token." })
  token!: string;

  @Field(() => DateTime, { description: "When it stops being valid." })
  expiresAt!: Date;
}
