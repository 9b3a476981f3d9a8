import { Args, Ctx, FieldResolver, Query, Resolver, Root } from "type-graphql";
import { checkRanking } from "../../rankings/query.js";
import type { ReactantView } from "../../reactions/read/views.js";
import { visibleTypeIds } from "../access.js";
import type { Context } from "../context.js";
import { Cost } from "../limits/field-cost.js";
import { RankEntry, RANKING_COST, RankingPageArgs, StandingArgs } from "../types/rankings.js";
import { Reactant } from "../types/reactants.js";
import { RankingConnection, rankingConnection } from "./connections.js";

@Resolver(() => Reactant)
export class RankingResolver {
  @Query(() => RankingConnection, {
    description: "A page of a ranking. It is exact: every acknowledged write is in it.",
  })
  @Cost(RANKING_COST)
  async ranking(@Args(() => RankingPageArgs) args: RankingPageArgs, @Ctx() context: Context) {
    context.checkSize("`first`", args.first);
    context.checkSize("`filter.keys`", args.filter?.keys?.length ?? 0);
    const page = await context.reader.rankings.page(args, (catalog, reacter, name) =>
      visibleTypeIds(context.askCaller(), catalog, reacter, name),
    );
    return rankingConnection(page);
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
    const { by, reactionType, period } = checkRanking({ ...args, type: reactant.type });
    if (!reactant.registered || reactant.hidden) return null;
    const of = { type: reactant.type, group: reactant.group, by, reactionType, period };
    const standing = await context.loaders.standing({ of, key: reactant.key });
    return standing ? { ...standing, reactant } : null;
  }
}
