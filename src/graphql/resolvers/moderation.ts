import { Arg, Args, Ctx, FieldResolver, Mutation, Query, Resolver, Root } from "type-graphql";
import type { Ref } from "../../domain/refs.js";
import { readModerationList } from "../../reactions/read/moderation-list.js";
import type { ReacterView } from "../../reactions/read/views.js";
import type { ConnectionSource } from "../connections.js";
import { isStaff } from "../access.js";
import type { Context } from "../context.js";
import { Cost } from "../limits/field-cost.js";
import { PageArgs } from "../types/lists.js";
import { StaffRole } from "../types/enums.js";
import { ModerateArgs, ReasonArgs } from "../types/moderation.js";
import { Reactant } from "../types/reactants.js";
import { Reacter } from "../types/reacters.js";
import { ReactantRef } from "../types/refs.js";
import { DateTime } from "../types/scalars.js";
import { ModerationConnection } from "./connections.js";

@Resolver(() => Reacter)
export class ModerationResolver {
  @Query(() => StaffRole, { nullable: true, description: "The caller's. Null for anybody but staff." })
  @Cost()
  staffRole(@Ctx() context: Context) {
    const caller = context.askCaller();
    return isStaff(caller) ? caller.role?.toUpperCase() : null;
  }

  @Query(() => String, {
    nullable: true,
    description: "The caller's, as the record gives it in `actor`. Null for anybody but staff.",
  })
  @Cost()
  staffName(@Ctx() context: Context) {
    const caller = context.askCaller();
    return isStaff(caller) ? caller.name : null;
  }

  @Query(() => ModerationConnection, {
    description: "Staff only. Every change by staff, newest first.",
  })
  @Cost({ paged: true })
  async moderationLog(
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() context: Context,
  ): Promise<ConnectionSource> {
    const reads = context.reads;
    context.checkSize("`first`", args.first);
    const page = await readModerationList(reads, args);
    return { page: () => page, totalCount: page.totalCount };
  }

  @Mutation(() => [Reacter], {
    description: "Staff only. An omitted flag keeps its value. Both can be undone exactly. Safe to repeat.",
  })
  @Cost({ length: { argument: "refs", limit: "maxBatchSize" } })
  moderateReacters(@Args(() => ModerateArgs) { refs, ...change }: ModerateArgs, @Ctx() context: Context) {
    context.checkSize("`refs`", refs.length, "maxBatchSize");
    return context.writes.moderateReacters(refs, change);
  }

  @Mutation(() => Reactant, {
    description:
      "Staff only. Moves the reactions; `into` wins each clash, and must not be hidden. `from` stays behind, empty and hidden.",
  })
  @Cost()
  async mergeReactants(
    @Arg("from", () => ReactantRef) from: Ref,
    @Arg("into", () => ReactantRef) into: Ref,
    @Args(() => ReasonArgs) { reason }: ReasonArgs,
    @Ctx() { writes, loaders, tenant }: Context,
  ) {
    await writes.mergeReactants(from, into, { reason });
    return loaders.reactant(tenant.store.layout.reactantKey.canonical(into));
  }

  @FieldResolver(() => Boolean, {
    nullable: true,
    description: "Staff only, otherwise null. Whether their writes are refused.",
  })
  @Cost()
  async banned(@Root() reacter: ReacterView, @Ctx() context: Context) {
    return (await context.loaders.flags(reacter)).banned;
  }

  @FieldResolver(() => Boolean, {
    nullable: true,
    description: "Staff only, otherwise null. Whether their reactions count nowhere.",
  })
  @Cost()
  async discounted(@Root() reacter: ReacterView, @Ctx() context: Context) {
    return (await context.loaders.flags(reacter)).discounted;
  }

  @FieldResolver(() => DateTime, {
    nullable: true,
    description:
      "Staff only, otherwise null. When they were registered, or their earliest reaction if that is older.",
  })
  @Cost()
  firstSeenAt(@Root() reacter: ReacterView, @Ctx() context: Context) {
    return context.loaders.firstSeen(reacter);
  }
}
