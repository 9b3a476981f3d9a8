import { Args, Ctx, FieldResolver, Query, Resolver, Root } from "type-graphql";
import type { VisibleTypes } from "../../rankings/pages/filter.js";
import { boundedLists, checkRanking } from "../../rankings/query.js";
import type { Standing } from "../../rankings/rankings.js";
import type { ReactantView } from "../../reactions/read/views.js";
import { requireAdmin, visibleTypeIds } from "../access.js";
import type { Context } from "../context.js";
import { Cost } from "../limits/field-cost.js";
import { RankEntry, RANKING_COST, RankingArgs, StandingArgs } from "../types/rankings.js";
import { Reactant } from "../types/reactants.js";
import { Json } from "../types/scalars.js";
import { RankingConnection, rankingConnection } from "./connections.js";

/** Refuses what the caller may not ask for. Gives the types that a filter may look at, if it has one by reacter. */
export function admitRanking({ of, first, filter }: RankingArgs, context: Context): VisibleTypes | undefined {
  if (typeof of.expression === "string") requireAdmin(context.askCaller());
  context.checkSize("`first`", first);
  for (const [name, length] of boundedLists(of, filter?.keys)) context.checkSize(name, length);
  if (!filter?.reactedBy && !filter?.notReactedBy) return undefined;
  const caller = context.askCaller();
  return (catalog, reacter, name) => visibleTypeIds(caller, catalog, reacter, name);
}

@Resolver(() => RankEntry)
export class RankEntryResolver {
  @FieldResolver(() => Json, {
    nullable: true,
    description: "Admin only, otherwise null. The value of each input that the formula read.",
  })
  @Cost()
  inputs(@Root() { inputs }: Standing, @Ctx() context: Context) {
    return context.askCaller().admin ? inputs : null;
  }
}

@Resolver(() => Reactant)
export class RankingResolver {
  @Query(() => RankingConnection, {
    description: "A page of a ranking. It is exact: every acknowledged write is in it.",
  })
  @Cost(RANKING_COST)
  async ranking(@Args(() => RankingArgs) args: RankingArgs, @Ctx() context: Context) {
    return rankingConnection(await context.reader.rankings.page(args, admitRanking(args, context)));
  }

  @FieldResolver(() => RankEntry, {
    nullable: true,
    description:
      "Its place in its group, or in its whole type if it has no group. Null if hidden or unregistered.",
  })
  @Cost({ work: 40 })
  async standing(
    @Root() reactant: ReactantView,
    @Args(() => StandingArgs) args: StandingArgs,
    @Ctx() context: Context,
  ) {
    const { by, formula, reactionType, period, season } = checkRanking({ ...args, type: reactant.type });
    const { rowId, key, hidden } = reactant;
    if (rowId === null || hidden) return null;
    const of = { type: reactant.type, group: reactant.group, by, formula, reactionType, period, season };
    const standing = await context.loaders.standing({ of, rowId, key });
    return standing ? { ...standing, reactant } : null;
  }
}
