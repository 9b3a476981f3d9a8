import { ArgsType, Field, Float, ID, InputType, ObjectType } from "type-graphql";
import type { EventKind } from "../../domain/model.js";
import { ReactionEventKind } from "./enums.js";
import { DateTime } from "./scalars.js";

@ObjectType({
  description:
    "A reaction as it was at an event. It has no `id`, so a replay cannot overwrite a client's cache.",
  simpleResolvers: true,
})
export class ReactionSnapshot {
  @Field(() => ID, { description: "The reaction's `id`." })
  reactionId!: string;

  @Field(() => String, { description: "The reaction type's name." })
  type!: string;

  @Field(() => Float, { description: "Its rate after the event; for a removal, its last." })
  rate!: number;

  @Field(() => Float, {
    description:
      "Its type's mass at the time × that rate × its influence. Outsiders get a private one's without the influence.",
  })
  weight!: number;

  @Field(() => DateTime, { description: "When the reaction was made." })
  createdAt!: Date;
}

@ObjectType({ description: "A committed change to one reaction.", simpleResolvers: true })
export class ReactionEvent {
  @Field(() => String, { description: "Pass it as `after` to resume from here." })
  cursor!: string;

  @Field(() => ReactionEventKind, { description: "What happened." })
  kind!: EventKind;

  @Field(() => ReactionSnapshot, { description: "The reaction that it happened to." })
  reaction!: ReactionSnapshot;

  @Field(() => Float, { nullable: true, description: "For RATE_CHANGED, the rate before." })
  previousRate!: number | null;

  @Field(() => DateTime, {
    description: "When it was committed. To the minute for whoever may not see the reacter.",
  })
  occurredAt!: Date;
}

@InputType({ description: "Picks events. Every field that is given must match." })
export class EventFilter {
  @Field(() => String, { nullable: true, description: "The reactant's type." })
  reactantType?: string | null;

  @Field(() => ID, { nullable: true, description: "The reactant's key." })
  key?: string | null;

  @Field(() => String, { nullable: true, description: "The reactant's group at the time of the event." })
  group?: string | null;

  @Field(() => String, { nullable: true, description: "The reaction type's name." })
  reactionType?: string | null;
}

@ArgsType()
export class EventArgs {
  @Field(() => EventFilter, { nullable: true, description: "Omitted: every event." })
  filter?: EventFilter | null;

  @Field(() => String, {
    nullable: true,
    description: "An event's cursor: what came since is replayed first, with no gap and no repeat.",
  })
  after?: string | null;
}
