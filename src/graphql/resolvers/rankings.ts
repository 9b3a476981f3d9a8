import { Args, Ctx, FieldResolver, Query, Resolver, Root } from "type-graphql";
import { PlauditError } from "../../domain/errors.js";
import type { Ref } from "../../domain/refs.js";
import type { Sight } from "../../rankings/pages/filter.js";
import { checkRanking, checkSizes } from "../../rankings/query.js";
import type { Standing } from "../../rankings/rankings.js";
import type { ReactantView } from "../../reactions/read/views.js";
import { sightOf } from "../access.js";
import type { Context } from "../context.js";
import { Cost } from "../limits/field-cost.js";
import { RankEntry, RANKING_COST, RankingArgs, StandingArgs } from "../types/rankings.js";
import { Reactant } from "../types/reactants.js";
import { Json } from "../types/scalars.js";
import { RankingConnection, rankingConnection } from "./connections.js";

/** Refuses to tell what that reacter owns, or without one, what anybody does, unless the caller may know. */
export function requireSightOfOwner(context: Context, owner?: Ref): void {
  if (context.seesOwner(owner)) return;
  throw new PlauditError(
    "FORBIDDEN",
    "Who owns what is private. Ask about the viewer, or use a staff key. An operator opens it with auth.publicOwners.",
  );
}

/** Refuses what the caller may not ask for. Gives what a filter may look at, if it has one by reacter. */
export function admitRanking(
  request: Pick<RankingArgs, "of"> & Partial<RankingArgs>,
  context: Context,
): Sight | undefined {
  const { of, filter } = request;
  checkSizes(context.limits, request);
  for (const owner of [of.where?.owner ?? [], of.where?.notOwners ?? []].flat())
    requireSightOfOwner(context, context.tenant.store.layout.reacterKey.canonical(owner));
  return filter?.reactedBy || filter?.notReactedBy ? sightOf(context.askCaller()) : undefined;
}

/** The log does not tell of an added column that the application writes by SQL. */
export function mayKeepReactants(context: Context): boolean {
  return !context.maySelect("extra");
}

@Resolver(() => RankEntry)
export class RankEntryResolver {
  @FieldResolver(() => Json, {
    nullable: true,
    description: "Staff only, otherwise null. The value of each input that the formula read.",
  })
  @Cost()
  inputs(@Root() { inputs }: Standing) {
    return inputs;
  }
}

@Resolver(() => Reactant)
export class RankingResolver {
  @Query(() => RankingConnection, {
    description: "A page of a ranking. It is exact: every acknowledged write is in it.",
  })
  @Cost(RANKING_COST)
  async ranking(@Args(() => RankingArgs) args: RankingArgs, @Ctx() context: Context) {
    const keepsReactants = !args.after && !args.around && mayKeepReactants(context);
    const sight = admitRanking(args, context);
    return rankingConnection(await context.reader.rankings.page({ ...args, keepsReactants }, sight));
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
    const of = { type: reactant.type, group: reactant.group, ...args };
    checkRanking(of);
    const { rowId, hidden } = reactant;
    if (rowId === null || hidden) return null;
    const standing = await context.loaders.standing({ of, rowId });
    return standing ? { ...standing, reactant } : null;
  }
}
