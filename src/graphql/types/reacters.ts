/** The fields that need the caller or the database are declared in the resolvers. */
import { Field, ID, InputType, ObjectType } from "type-graphql";
import { ReactionFilter } from "./lists.js";
import { ReactantRef, ReacterRef } from "./refs.js";
import { DateTime, Json } from "./scalars.js";

@ObjectType({ description: "Someone who reacts.", simpleResolvers: true })
export class Reacter {
  @Field(() => String, { description: "Their kind, such as User or Guest." })
  type!: string;

  @Field(() => ID, { description: "The application's id for them." })
  key!: string;
}

@InputType({ description: "A reacter to create or update." })
export class ReacterInput extends ReacterRef {
  @Field(() => Json, {
    nullable: true,
    description: "Values for the columns that the installation added, merged column by column.",
  })
  extra?: unknown;
}

@InputType({ description: "Picks reacters by what they reacted to." })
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
}

@ObjectType({ description: "A new guest's credential.", simpleResolvers: true })
export class GuestTokenPayload {
  @Field(() => String, { description: "A JWT to send as the bearer token." })
  token!: string;

  @Field(() => DateTime, { description: "When it stops being valid." })
  expiresAt!: Date;
}
