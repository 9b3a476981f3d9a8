import { Arg, Args, Ctx, FieldResolver, Float, ID, Mutation, Query, Resolver, Root } from "type-graphql";
import type { BriefReaction } from "../../domain/model.js";
import { toHundredths } from "../../domain/reaction-types.js";
import type { Ref } from "../../domain/refs.js";
import {
  counterKeyOf,
  evidentDistribution,
  MAX_RATES,
  tooManyRates,
} from "../../reactions/read/distributions.js";
import { readSurvivor } from "../../reactions/read/reactants.js";
import type { CounterView, ReactantView } from "../../reactions/read/views.js";
import { isAdmin, isStaffOrOwner, sightOf } from "../access.js";
import type { Context } from "../context.js";
import { Cost, ONE_PER_INPUT, ONE_PER_REF } from "../limits/field-cost.js";
import { reactantId } from "../node-ids.js";
import { reactionsTo } from "./reaction-connections.js";
import { ReactionsArgs } from "../types/lists.js";
import { ReasonArgs } from "../types/moderation.js";
import { RateCount, Reactant, ReactantInput, ReactionCounter } from "../types/reactants.js";
import { DeletePayload } from "../types/reactions.js";
import { ReactantRef, ReacterRef } from "../types/refs.js";
import { Json } from "../types/scalars.js";
import { whenReady } from "./when-ready.js";
import { ReactionConnection } from "./connections.js";

/** It asks who is calling only about a hidden reactant, so that pushes of the others are still shared. */
function showsDetails({ hidden, owner }: ReactantView, context: Context): boolean {
  return !hidden || isStaffOrOwner(context.askCaller(), owner);
}

@Resolver(() => Reactant)
export class ReactantResolver {
  @Query(() => Reactant, {
    description:
      "Never null: an unknown reactant has registered = false and zero counts. Reading stores nothing.",
  })
  @Cost()
  reactant(@Arg("ref", () => ReactantRef) ref: Ref, @Ctx() { loaders, tenant }: Context) {
    return loaders.reactant(tenant.store.layout.reactantKey.canonical(ref));
  }

  @Query(() => [Reactant], { description: "One result per ref, in the same order." })
  @Cost({ length: ONE_PER_REF })
  reactants(@Arg("refs", () => [ReactantRef]) refs: Ref[], @Ctx() context: Context) {
    context.checkSize("`refs`", refs.length);
    const showsViewer = context.maySelect("viewerHasReacted") || context.maySelect("viewerRate");
    return context.reader.reads.reactants(refs, showsViewer ? context.askCaller().reacter : null);
  }

  @Mutation(() => [Reactant], {
    description:
      "Staff only. Creates or updates; an omitted field keeps its value. A moderator may only set hidden, closesAt and tags of a stored reactant.",
  })
  @Cost({ length: ONE_PER_INPUT })
  registerReactants(@Arg("inputs", () => [ReactantInput]) inputs: ReactantInput[], @Ctx() context: Context) {
    context.checkSize("`inputs`", inputs.length, "maxBatchSize");
    return context.writes.registerReactants(inputs, { editOnly: !isAdmin(context.askCaller()) });
  }

  @Mutation(() => DeletePayload, { description: "Admin only. Deletes it with its reactions." })
  @Cost()
  async deleteReactant(
    @Arg("ref", () => ReactantRef) ref: Ref,
    @Args(() => ReasonArgs) { reason }: ReasonArgs,
    @Ctx() { writes }: Context,
  ) {
    return { deleted: await writes.deleteReactant(ref, { reason }) };
  }

  @FieldResolver(() => ID, {
    description: "Opaque and stable, for client caches. It is the same before and after registration.",
  })
  @Cost()
  id(@Root() reactant: ReactantView) {
    return reactantId(reactant);
  }

  @FieldResolver(() => String, {
    nullable: true,
    description:
      "What it competes within, such as an answer's question. While the reactant is hidden, null except for staff and its owner.",
  })
  @Cost()
  group(@Root() reactant: ReactantView, @Ctx() context: Context) {
    return showsDetails(reactant, context) ? reactant.group : null;
  }

  @FieldResolver(() => [String], {
    description:
      "Its topics or its status, by which a ranking can be narrowed. While the reactant is hidden, empty except for staff and its owner.",
  })
  @Cost({ length: 20 })
  tags(@Root() reactant: ReactantView, @Ctx() context: Context) {
    return showsDetails(reactant, context) ? reactant.tags : [];
  }

  @FieldResolver(() => Json, {
    nullable: true,
    description:
      "Columns that the installation added, hidden ones left out. While the reactant is hidden, null except for staff and its owner.",
  })
  @Cost()
  extra(@Root() reactant: ReactantView, @Ctx() context: Context) {
    return showsDetails(reactant, context) ? reactant.extra : null;
  }

  @FieldResolver(() => Reactant, {
    nullable: true,
    description:
      "Staff only, otherwise null. If it was merged away, the reactant that has its reactions now.",
  })
  @Cost({ work: 10 })
  async mergedInto(@Root() { mergedIntoId }: ReactantView, @Ctx() context: Context) {
    if (mergedIntoId === null) return null;
    const { store, source } = context.reader.reads;
    const survivor = await readSurvivor(store, source, mergedIntoId);
    return survivor && context.loaders.reactant(survivor);
  }

  @FieldResolver(() => ReactionConnection, { description: "Newest first." })
  @Cost({ paged: true })
  reactions(
    @Root() reactant: ReactantView,
    @Args(() => ReactionsArgs) args: ReactionsArgs,
    @Ctx() context: Context,
  ) {
    return reactionsTo(reactant, args, context);
  }

  @FieldResolver(() => Boolean, {
    nullable: true,
    description:
      "FORBIDDEN where the caller may not know. With no type, it covers the types the caller may see.",
  })
  @Cost()
  async isReactedBy(
    @Root() reactant: ReactantView,
    @Arg("reacter", () => ReacterRef) given: Ref,
    @Arg("type", () => String, { nullable: true }) type: string | null | undefined,
    @Arg("rate", () => Float, { nullable: true }) rate: number | null | undefined,
    @Ctx() context: Context,
  ) {
    const reacter = context.tenant.store.layout.reacterKey.canonical(given);
    const { typeIds, isPrivy } = sightOf(context.askCaller())(reactant.catalog, reacter, type);
    const hasRate = (reaction: BriefReaction): boolean =>
      typeof rate !== "number" || reaction.rate === toHundredths(rate);
    const reactions = await context.reactionsOf(reacter, reactant);
    return reactions.some(
      (reaction) =>
        typeIds.includes(reaction.typeId) &&
        hasRate(reaction) &&
        (isPrivy || !(reaction.uncounted || reactant.sealedCounts)),
    );
  }
}

function withViewerRate<Result>(
  { reactant, type, count }: CounterView,
  context: Context,
  use: (rate: number | undefined) => Result,
): Result | Promise<Result> {
  if (count === 0 && !reactant.hadUncounted && !reactant.sealedCounts) return use(undefined);
  return whenReady(context.viewerReactions(reactant), (reactions) =>
    use(reactions.find(({ typeId }) => typeId === type.id)?.rate),
  );
}

@Resolver(() => ReactionCounter)
export class CounterResolver {
  @FieldResolver(() => Boolean, {
    description: "Whether the viewer has a reaction of this type. False with no viewer.",
  })
  @Cost()
  viewerHasReacted(@Root() counter: CounterView, @Ctx() context: Context) {
    return withViewerRate(counter, context, (rate) => rate !== undefined);
  }

  @FieldResolver(() => Float, {
    nullable: true,
    description: "The rate of the viewer's reaction, if there is one.",
  })
  @Cost()
  viewerRate(@Root() counter: CounterView, @Ctx() context: Context) {
    return withViewerRate(counter, context, (rate) => (rate === undefined ? null : rate / 100));
  }

  @FieldResolver(() => [RateCount], {
    description: "How many reactions have each rate, lowest first. Rates that nobody gave are left out.",
  })
  @Cost({ length: 5 })
  distribution(@Root() counter: CounterView, @Ctx() context: Context) {
    return (
      evidentDistribution(counter) ??
      context.loaders.distribution(counterKeyOf(counter)).then((rates) => {
        if ((context.rateRows += rates.length) > MAX_RATES) throw tooManyRates();
        return rates;
      })
    );
  }
}
