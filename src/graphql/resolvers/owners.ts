/** Everything that tells who owns what. */
import { Arg, Args, Ctx, FieldResolver, Query, Resolver, Root, Subscription } from "type-graphql";
import type { OwnerEntry as Entry, OwnerPage } from "../../rankings/owner-rankings.js";
import { checkOwnerRanking } from "../../rankings/query.js";
import type { ReactantView, ReacterView } from "../../reactions/read/views.js";
import type { ConnectionSource } from "../connections.js";
import type { Context } from "../context.js";
import { Cost } from "../limits/field-cost.js";
import { feed } from "../subscriptions/feeds.js";
import { LiveOwnerArgs, OwnerArgs, OwnerEntry } from "../types/owners.js";
import { RANKING_COST, RankingInput } from "../types/rankings.js";
import { Reactant } from "../types/reactants.js";
import { Reacter } from "../types/reacters.js";
import { OwnerConnection } from "./connections.js";
import { admitRanking, requireSightOfOwner } from "./rankings.js";

function admitted<Request extends LiveOwnerArgs>(request: Request, context: Context): Request {
  requireSightOfOwner(context);
  admitRanking(request, context);
  return request;
}

function connectionOf(page: OwnerPage): ConnectionSource {
  return { page: () => page, totalCount: () => page.totalCount };
}

@Resolver(() => OwnerEntry)
export class OwnerEntryResolver {
  @Query(() => OwnerConnection, {
    description: "The owners, by the sum of their reactants' scores. For staff, unless owners are public.",
  })
  @Cost(RANKING_COST)
  async ownerRanking(@Args(() => OwnerArgs) args: OwnerArgs, @Ctx() context: Context) {
    return connectionOf(await context.reader.owners.page(admitted(args, context)));
  }

  @Subscription(() => OwnerConnection, {
    description: "The top owners at once, then again whenever they differ, coalesced.",
    subscribe: feed((args: LiveOwnerArgs, context) => ({
      value: context.tenant.values.ownerRanking(admitted(args, context)),
    })),
  })
  @Cost(RANKING_COST)
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- it declares the arguments that `subscribe` reads
  ownerRankingChanged(@Root() page: OwnerPage, @Args(() => LiveOwnerArgs) _args: LiveOwnerArgs) {
    return connectionOf(page);
  }

  @FieldResolver(() => Reacter, { description: "Who holds the place." })
  @Cost()
  owner(@Root() { owner }: Entry, @Ctx() { loaders }: Context) {
    return loaders.reacter(owner);
  }
}

@Resolver(() => Reactant)
export class ReactantOwnerResolver {
  @FieldResolver(() => Reacter, {
    nullable: true,
    description: "Its author. Null where the caller may not see owners.",
  })
  @Cost()
  owner(@Root() { owner }: ReactantView, @Ctx() context: Context) {
    return owner && context.seesOwner(owner) ? context.loaders.reacter(owner) : null;
  }
}

@Resolver(() => Reacter)
export class KarmaResolver {
  @FieldResolver(() => OwnerEntry, {
    nullable: true,
    description:
      "Their place among the owners in that ranking. Null if they own nothing in it. For that reacter and staff, unless owners are public.",
  })
  @Cost({ work: 100 })
  karma(
    @Root() reacter: ReacterView,
    @Arg("of", () => RankingInput) of: RankingInput,
    @Ctx() context: Context,
  ) {
    requireSightOfOwner(context, reacter);
    admitRanking({ of }, context);
    checkOwnerRanking(of);
    return reacter.rowId === null ? null : context.loaders.karma({ of, rowId: reacter.rowId });
  }
}
