/** What the paged lists share. */
import { ArgsType, Field, Float, InputType, Int, ObjectType } from "type-graphql";
import { DEFAULT_FIRST } from "../../domain/pages.js";
import { ReacterRef } from "./refs.js";
import { DateTime } from "./scalars.js";

@ObjectType({ description: "Where a page lies in its list.", simpleResolvers: true })
export class PageInfo {
  @Field(() => Boolean, { description: "Whether rows follow it." })
  hasNextPage!: boolean;

  @Field(() => Boolean, { description: "Whether rows come before it." })
  hasPreviousPage!: boolean;

  @Field(() => String, { nullable: true, description: "Its first row's cursor; null if it is empty." })
  startCursor!: string | null;

  @Field(() => String, {
    nullable: true,
    description: "Its last row's cursor, to pass as `after`; null if it is empty.",
  })
  endCursor!: string | null;
}

@InputType({ description: "Picks reactions." })
export class ReactionFilter {
  @Field(() => String, { nullable: true, description: "Only this reaction type." })
  type?: string | null;

  @Field(() => String, { nullable: true, description: "Only those on this type of reactant." })
  reactantType?: string | null;

  @Field(() => Float, { nullable: true, description: "Only those with this rate, rounded to two decimals." })
  rate?: number | null;

  @Field(() => DateTime, { nullable: true, description: "Only those made at or after this time." })
  since?: Date | null;

  @Field(() => DateTime, { nullable: true, description: "Only those made before this time." })
  until?: Date | null;

  @Field(() => [ReacterRef], {
    nullable: true,
    description:
      "Only those by these reacters, such as friends, where the caller may see who reacted. At most 1,000.",
  })
  reacters?: ReacterRef[] | null;
}

@ArgsType()
export class PageArgs {
  @Field(() => Int, { defaultValue: DEFAULT_FIRST, description: "The most rows to return." })
  first!: number;

  @Field(() => String, { nullable: true, description: "The cursor of the row to start after." })
  after?: string | null;
}

@ArgsType()
export class ReactionsArgs extends PageArgs {
  @Field(() => ReactionFilter, { nullable: true, description: "Omitted: all of them." })
  filter?: ReactionFilter | null;
}
