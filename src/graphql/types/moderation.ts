import { ArgsType, Field, Float, ID, ObjectType } from "type-graphql";
import type { ModerationAction as ActionName } from "../../domain/moderation.js";
import { Cost } from "../limits/field-cost.js";
import { ModerationAction } from "./enums.js";
import { Reacter } from "./reacters.js";
import { ReacterRef } from "./refs.js";
import { DateTime } from "./scalars.js";

@ObjectType({ description: "A reacter whom an entry was about.", simpleResolvers: true })
export class ModeratedReacter {
  @Field(() => Reacter, {
    nullable: true,
    description: "As they are now. Null once they were erased, or merged away.",
  })
  reacter!: Reacter | null;

  @Field(() => Boolean, { description: "Whether they were banned before it." })
  wasBanned!: boolean;

  @Field(() => Boolean, { description: "Whether they were discounted before it." })
  wasDiscounted!: boolean;
}

@ObjectType({
  description: "A reactant that an entry was about. It may be gone.",
  simpleResolvers: true,
})
export class ModeratedReactant {
  @Field(() => String, { description: "Its kind." })
  type!: string;

  @Field(() => ID, { description: "The application's id for it." })
  key!: string;
}

@ObjectType({ description: "One thing that staff did.", simpleResolvers: true })
export class ModerationEntry {
  @Field(() => ID, { description: "Opaque and stable." })
  id!: string;

  @Field(() => Boolean, { description: "False while its job is under way, or waits to be taken up again." })
  finished!: boolean;

  @Field(() => Float, { description: "From 0 to 1. An estimate, until it is finished." })
  progress!: number;

  @Field(() => ModerationAction, { description: "What it was." })
  action!: ActionName;

  @Field(() => DateTime, { description: "When it began." })
  occurredAt!: Date;

  @Field(() => String, { nullable: true, description: "As it was given." })
  reason!: string | null;

  @Field(() => String, {
    nullable: true,
    description:
      "The name of the key that did it. Null for a command, the library, or an entry from before 0.3.",
  })
  actor!: string | null;

  @Field(() => Boolean, { nullable: true, description: "What it set the flag to. Null if it left it alone." })
  banned!: boolean | null;

  @Field(() => Boolean, { nullable: true, description: "What it set the flag to. Null if it left it alone." })
  discounted!: boolean | null;

  @Field(() => [ModeratedReacter], { description: "For a merge: the source, then the target." })
  @Cost({ length: 100 })
  reacters!: ModeratedReacter[];

  @Field(() => [ModeratedReactant], {
    description: "For a merge: the source, then the target. For a scoped discount: its scope.",
  })
  @Cost({ length: 100 })
  reactants!: ModeratedReactant[];

  @Field(() => String, { nullable: true, description: "The name of the reaction type that it was about." })
  reactionType!: string | null;

  @Field(() => DateTime, { nullable: true, description: "When undoModeration reversed it." })
  undoneAt!: Date | null;
}

@ArgsType()
export class ReasonArgs {
  @Field(() => String, { nullable: true, description: "Why, for moderationLog. Up to 1,000 characters." })
  reason?: string | null;
}

@ArgsType()
export class ModerateArgs extends ReasonArgs {
  @Field(() => [ReacterRef], { description: "One who is not registered yet can be flagged too." })
  refs!: ReacterRef[];

  @Field(() => Boolean, {
    nullable: true,
    description: "True refuses all their writes with BANNED. Their reactions stay.",
  })
  banned?: boolean | null;

  @Field(() => Boolean, {
    nullable: true,
    description:
      "True makes their reactions, old and new, count nowhere. They still see them, and get no error.",
  })
  discounted?: boolean | null;
}
