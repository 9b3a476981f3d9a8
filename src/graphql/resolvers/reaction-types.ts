import { Arg, Args, Ctx, Mutation, Query, Resolver } from "type-graphql";
import type { Context } from "../context.js";
import { Cost } from "../limits/field-cost.js";
import { ReasonArgs } from "../types/moderation.js";
import { ReactionType, ReactionTypeInput } from "../types/reaction-types.js";
import { DeletePayload } from "../types/reactions.js";

@Resolver()
export class ReactionTypeResolver {
  @Query(() => [ReactionType], { description: "Every reaction type, oldest first." })
  @Cost({ length: "reactionTypes" })
  async reactionTypes(@Ctx() { loaders }: Context) {
    return (await loaders.catalog()).all;
  }

  @Mutation(() => ReactionType, {
    description:
      "Admin only. Creates or updates; an omitted field keeps its value. A new mass reweighs past reactions. " +
      "CONFLICT if stored reactions would break the new rules, or private ones would turn public.",
  })
  @Cost()
  saveReactionType(
    @Arg("input", () => ReactionTypeInput) input: ReactionTypeInput,
    @Ctx() { writes }: Context,
  ) {
    return writes.saveReactionType(input);
  }

  @Mutation(() => DeletePayload, {
    description: "Admin only. CONFLICT while it has reactions, unless deleteReactions is set.",
  })
  @Cost()
  async deleteReactionType(
    @Arg("name", () => String) name: string,
    @Arg("deleteReactions", () => Boolean, { defaultValue: false }) deleteReactions: boolean,
    @Args(() => ReasonArgs) { reason }: ReasonArgs,
    @Ctx() { writes }: Context,
  ) {
    return { deleted: await writes.deleteReactionType(name, { deleteReactions, reason }) };
  }
}
