import { Arg, Args, Ctx, FieldResolver, Float, ID, Int, Mutation, Query, Resolver, Root } from "type-graphql";
import { PlauditError } from "../../domain/errors.js";
import { DEFAULT_REACTER_TYPE, GUEST_TYPE, type Ref } from "../../domain/refs.js";
import { readBudgetLeft } from "../../reactions/read/reacter-facts.js";
import { readReacterList } from "../../reactions/read/reacter-list.js";
import type { ReacterView } from "../../reactions/read/views.js";
import { isPrivyTo, requireViewer } from "../access.js";
import type { ConnectionSource } from "../connections.js";
import type { Context } from "../context.js";
import { Cost, ONE_PER_INPUT } from "../limits/field-cost.js";
import { reacterId } from "../node-ids.js";
import { reactionsBy } from "./reaction-connections.js";
import { PageArgs, ReactionsArgs } from "../types/lists.js";
import { ReasonArgs } from "../types/moderation.js";
import { BudgetArgs, GuestTokenPayload, Reacter, ReacterInput, ReactersFilter } from "../types/reacters.js";
import { DeletePayload } from "../types/reactions.js";
import { ReacterRef } from "../types/refs.js";
import { Json } from "../types/scalars.js";
import { ReacterConnection, ReactionConnection } from "./connections.js";

@Resolver(() => Reacter)
export class ReacterResolver {
  @Query(() => Reacter, {
    description: "Never null: an unknown reacter has registered = false and no reactions.",
  })
  @Cost()
  reacter(@Arg("ref", () => ReacterRef) ref: Ref, @Ctx() { loaders, tenant }: Context) {
    return loaders.reacter(tenant.store.layout.reacterKey.canonical(ref));
  }

  @Query(() => ReacterConnection, { description: "Staff only. Registered reacters of a type, oldest first." })
  @Cost({ paged: true })
  async reacters(
    @Arg("type", () => String, { defaultValue: DEFAULT_REACTER_TYPE }) type: string,
    @Arg("filter", () => ReactersFilter, { nullable: true }) filter: ReactersFilter | null | undefined,
    @Args(() => PageArgs) { first, after }: PageArgs,
    @Ctx() context: Context,
  ): Promise<ConnectionSource> {
    const reads = context.reads;
    context.checkSize("`first`", first);
    context.checkSize("`reacters`", filter?.reactions?.reacters?.length ?? 0, "maxBatchSize");
    const page = await readReacterList(reads, { type, filter, first, after });
    return { page: () => page, totalCount: page.totalCount };
  }

  @Query(() => Reacter, {
    nullable: true,
    description: "The reacter that the token names; null without one.",
  })
  @Cost()
  viewer(@Ctx() context: Context) {
    const { reacter } = context.askCaller();
    return reacter && context.loaders.reacter(reacter);
  }

  @Mutation(() => [Reacter], { description: "Admin only. Creates or updates." })
  @Cost({ length: ONE_PER_INPUT })
  registerReacters(
    @Arg("inputs", () => [ReacterInput]) inputs: ReacterInput[],
    @Args(() => ReasonArgs) { reason }: ReasonArgs,
    @Ctx() context: Context,
  ) {
    context.checkSize("`inputs`", inputs.length, "maxBatchSize");
    return context.writes.registerReacters(inputs, { reason });
  }

  @Mutation(() => DeletePayload, {
    description:
      "Admin only. The counts of closed reactants stay, and with keepReactions all do. Either way the key and all added columns are erased. A ban or discount stays.",
  })
  @Cost()
  async deleteReacter(
    @Arg("ref", () => ReacterRef) ref: Ref,
    @Arg("keepReactions", () => Boolean, { defaultValue: false }) keepReactions: boolean,
    @Args(() => ReasonArgs) { reason }: ReasonArgs,
    @Ctx() { writes }: Context,
  ) {
    return { deleted: await writes.deleteReacter(ref, { keepReactions, reason }) };
  }

  @Mutation(() => Reacter, {
    description: "Admin only. Where both reacted with one type or in one exclusive group, `into` wins.",
  })
  @Cost()
  async mergeReacters(
    @Arg("from", () => ReacterRef) from: Ref,
    @Arg("into", () => ReacterRef) into: Ref,
    @Args(() => ReasonArgs) { reason }: ReasonArgs,
    @Ctx() context: Context,
  ) {
    await context.writes.mergeReacters(from, into, { reason });
    return this.reacter(into, context);
  }

  @Mutation(() => GuestTokenPayload, {
    description:
      "A token for a new reacter of type Guest. Needs no token, unless guests are admin-issued. Refused while guests are off.",
  })
  @Cost()
  createGuestToken(@Ctx() context: Context) {
    return context.askSession().issueGuestToken();
  }

  @Mutation(() => Reacter, {
    description:
      "Moves a guest's reactions to the viewer, as mergeReacters does. Safe to repeat; the guest can react no more.",
  })
  @Cost()
  async claimGuest(@Arg("token", () => String) token: string, @Ctx() context: Context) {
    const session = context.askSession();
    const { caller } = session;
    const viewer = requireViewer(caller);
    if (viewer.type === GUEST_TYPE) {
      throw new PlauditError(
        "FORBIDDEN",
        "A guest cannot claim a guest. Sign in, and send that account's token.",
      );
    }
    await session.chargeWrites(1);
    await context.tenant.writes.mergeReacters(await session.verifyGuestToken(token), viewer, {
      asUser: true,
    });
    return this.reacter(viewer, context);
  }

  @FieldResolver(() => ID, { description: "Opaque and stable, for client caches." })
  @Cost()
  id(@Root() reacter: ReacterView) {
    return reacterId(reacter);
  }

  @FieldResolver(() => Boolean, { nullable: true, description: "Shown to that reacter and to staff." })
  @Cost()
  registered(@Root() reacter: ReacterView, @Ctx() context: Context) {
    const caller = context.askCaller();
    return isPrivyTo(caller, reacter) ? reacter.rowId !== null : null;
  }

  @FieldResolver(() => Int, {
    nullable: true,
    description: "How many times over their reactions weigh. Shown to that reacter and to staff.",
  })
  @Cost()
  influence(@Root() reacter: ReacterView, @Ctx() context: Context) {
    return isPrivyTo(context.askCaller(), reacter) ? reacter.influence : null;
  }

  @FieldResolver(() => ReactionConnection, {
    description: "Newest first; only those that the caller may see.",
  })
  @Cost({ paged: true })
  reactions(
    @Root() reacter: ReacterView,
    @Args(() => ReactionsArgs) args: ReactionsArgs,
    @Ctx() context: Context,
  ) {
    return reactionsBy(reacter, args, context);
  }

  @FieldResolver(() => Float, {
    nullable: true,
    description:
      "What they can still give in one group. For that reacter and staff. Null if the type has no budget.",
  })
  @Cost({ work: 40 })
  budgetLeft(
    @Root() reacter: ReacterView,
    @Args(() => BudgetArgs) args: BudgetArgs,
    @Ctx() context: Context,
  ) {
    return isPrivyTo(context.askCaller(), reacter)
      ? readBudgetLeft(context.reader.reads, reacter, args)
      : null;
  }

  @FieldResolver(() => Json, {
    nullable: true,
    description: "Columns that the installation added. Shown to that reacter and to staff.",
  })
  @Cost()
  extra(@Root() reacter: ReacterView, @Ctx() context: Context) {
    const caller = context.askCaller();
    return isPrivyTo(caller, reacter) ? reacter.extra : null;
  }
}
