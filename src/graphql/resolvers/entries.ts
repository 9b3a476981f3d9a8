/** The mutations that answer with an entry of the moderation log, and the entry's own fields. */
import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Resolver, Root } from "type-graphql";
import { checkScopeSize } from "../../config/limits.js";
import { shownChange } from "../../domain/moderation.js";
import { readModeration, type ModerationView } from "../../reactions/read/moderation-list.js";
import { isAmong, requireAmong } from "../access.js";
import type { Context } from "../context.js";
import { Cost } from "../limits/field-cost.js";
import { audienceToUndo } from "../permissions.js";
import { ModerationEntry, ReasonArgs } from "../types/moderation.js";
import { Reacter } from "../types/reacters.js";
import { DiscountScope, ReacterRef } from "../types/refs.js";
import { Json } from "../types/scalars.js";

@Resolver(() => ModerationEntry)
export class EntryResolver {
  @Mutation(() => ModerationEntry, {
    description:
      "Staff only. Makes these reacters' reactions in the scope, old and new, count nowhere. Their others still count.",
  })
  @Cost()
  discountReactions(
    @Arg("by", () => [ReacterRef]) by: ReacterRef[],
    @Arg("scope", () => DiscountScope) scope: DiscountScope,
    @Args(() => ReasonArgs) { reason }: ReasonArgs,
    @Ctx() context: Context,
  ) {
    context.checkSize("`by`", by.length, "maxBatchSize");
    checkScopeSize(context.limits, "scope", scope);
    return context.writes.discountReactions(by, scope, { reason });
  }

  @Mutation(() => ModerationEntry, {
    description:
      "Staff only. Reverses a ban, a discount or an influence, once, and leaves what other entries did. Gives the entry that it undid.",
  })
  @Cost()
  async undoModeration(
    @Arg("id", () => ID) id: string,
    @Args(() => ReasonArgs) { reason }: ReasonArgs,
    @Ctx() context: Context,
  ) {
    const { action } = await readModeration(context.tenant.store, id);
    requireAmong(audienceToUndo(action), context.askCaller(), `Undoing ${action}`);
    return context.writes.undoModeration(id, { reason });
  }

  @FieldResolver(() => Json, {
    nullable: true,
    description: "What it set, by field, such as { mass: { before: 1, after: 2 } }.",
  })
  @Cost()
  change(@Root() entry: ModerationView) {
    return shownChange(entry);
  }

  @FieldResolver(() => [Reacter], {
    description: "For a scoped discount: its scope, less any who were erased or merged away.",
  })
  @Cost({ length: 30 })
  owners(@Root() { action, owners }: ModerationView) {
    return action === "EDIT_REACTANTS" ? [] : owners.filter((owner) => owner !== null);
  }

  @FieldResolver(() => Boolean, { description: "Whether undoModeration would take it from this caller." })
  @Cost()
  undoable(@Root() { undoable, action }: ModerationView, @Ctx() context: Context) {
    return undoable && isAmong(audienceToUndo(action), context.askCaller());
  }
}
