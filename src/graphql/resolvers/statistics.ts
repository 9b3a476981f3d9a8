import { Arg, Args, Ctx, FieldResolver, Float, Query, Resolver, Root } from "type-graphql";
import type { ReactionType as StoredType } from "../../domain/reaction-types.js";
import { previewReactionType } from "../../reactions/maintenance/type-preview.js";
import { readReactantList } from "../../reactions/read/reactant-list.js";
import type { ReacterView } from "../../reactions/read/views.js";
import { MAX_INTERVALS, readActivity } from "../../reactions/statistics/activity.js";
import {
  readGroupSizes,
  readTotals,
  readTypeSizes,
  type SizePage,
} from "../../reactions/statistics/sizes.js";
import { emptyTally } from "../../reactions/statistics/tallies.js";
import { readUnusual } from "../../reactions/statistics/unusual.js";
import type { ConnectionSource } from "../connections.js";
import type { Context } from "../context.js";
import { Cost } from "../limits/field-cost.js";
import { PageArgs } from "../types/lists.js";
import { Reacter } from "../types/reacters.js";
import { ReactionType, ReactionTypeInput } from "../types/reaction-types.js";
import {
  ActivityArgs,
  ActivityInterval,
  OfTypeArgs,
  ReactantListArgs,
  ReactionTypePreview,
  StoreTotals,
  Tally,
  UnusualActivity,
  UnusualArgs,
} from "../types/statistics.js";
import { ReactantConnection, SizeConnection } from "./connections.js";

/** Each of these fields may read a whole table. */
const SCAN = 400;

const sizeConnection = (page: SizePage): ConnectionSource => ({
  page: () => page,
  totalCount: () => page.totalCount,
});

@Resolver(() => Reacter)
export class StatisticsResolver {
  @Query(() => StoreTotals, { description: "Staff only. How much the store holds." })
  @Cost({ work: SCAN })
  storeTotals(@Ctx() { reads }: Context) {
    return readTotals(reads);
  }

  @Query(() => SizeConnection, { description: "Staff only. The reactant types in use, the largest first." })
  @Cost({ paged: true, work: SCAN })
  async reactantTypeSizes(@Args(() => PageArgs) args: PageArgs, @Ctx() context: Context) {
    context.checkSize("`first`", args.first);
    return sizeConnection(await readTypeSizes(context.reads, args));
  }

  @Query(() => SizeConnection, {
    description: "Staff only. The groups of a reactant type, the largest first.",
  })
  @Cost({ paged: true, work: SCAN })
  async groupSizes(@Args(() => OfTypeArgs) args: OfTypeArgs, @Ctx() context: Context) {
    context.checkSize("`first`", args.first);
    return sizeConnection(await readGroupSizes(context.reads, args));
  }

  @Query(() => ReactantConnection, {
    description: "Staff only. The reactants of a type, hidden ones too, the last to be registered first.",
  })
  @Cost({ paged: true, work: SCAN })
  async registeredReactants(
    @Args(() => ReactantListArgs) args: ReactantListArgs,
    @Ctx() context: Context,
  ): Promise<ConnectionSource> {
    context.checkSize("`first`", args.first);
    const page = await readReactantList(context.reads, args);
    return { page: () => page, totalCount: page.totalCount };
  }

  @Query(() => [ActivityInterval], {
    description:
      "Staff only. Counted reactions over time, the oldest first. Of over 100,000 in the whole store, an interval that has ended can be five minutes old.",
  })
  @Cost({ length: MAX_INTERVALS, work: SCAN })
  activity(@Args(() => ActivityArgs) args: ActivityArgs, @Ctx() { reads }: Context) {
    return readActivity(reads, args);
  }

  @Query(() => [UnusualActivity], {
    description:
      "Staff only. Visible reactants whose recent reactions are far above their own past, and mostly from new reacters. " +
      "It changes nothing. In a busy period a reactant can be listed five minutes late. The thresholds may be tuned in a later release.",
  })
  @Cost({ length: "first", work: SCAN })
  unusualActivity(@Args(() => UnusualArgs) args: UnusualArgs, @Ctx() context: Context) {
    context.checkSize("`first`", args.first);
    return readUnusual(context.reads, args);
  }

  @Query(() => ReactionTypePreview, {
    description: "Staff only. What saveReactionType would do with this input. It changes nothing.",
  })
  @Cost({ work: SCAN })
  previewReactionType(
    @Arg("input", () => ReactionTypeInput) input: ReactionTypeInput,
    @Ctx() { reads }: Context,
  ) {
    return previewReactionType(reads, input);
  }

  @FieldResolver(() => Tally, {
    nullable: true,
    description: "Staff only, otherwise null. All their reactions, even if they are discounted.",
  })
  @Cost({ work: 10 })
  tally(@Root() { rowId }: ReacterView, @Ctx() context: Context) {
    return rowId === null ? emptyTally() : context.loaders.tally(rowId);
  }
}

@Resolver(() => ReactionType)
export class TypeCountResolver {
  @FieldResolver(() => Float, {
    nullable: true,
    description: "Staff only, otherwise null. Its counted reactions in the whole store.",
  })
  @Cost()
  reactionCount(@Root() { id }: StoredType, @Ctx() context: Context) {
    return context.loaders.typeCount(id);
  }
}
