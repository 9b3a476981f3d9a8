import { Arg, Args, Ctx, FieldResolver, Query, Resolver, Root, Subscription } from "type-graphql";
import type { EventKind } from "../../domain/model.js";
import type { Ref } from "../../domain/refs.js";
import { eventCursor, type EventView } from "../../live/events.js";
import { outsiderSight, type EventSight } from "../../live/outsider-events.js";
import type { RankingPage } from "../../rankings/rankings.js";
import type { ReactantView } from "../../reactions/read/views.js";
import { interposed } from "../../database/database.js";
import { isStaff, isStaffOrOwner } from "../access.js";
import type { Context } from "../context.js";
import { Cost, ONE_PER_REF } from "../limits/field-cost.js";
import { feed } from "../subscriptions/feeds.js";
import { EventArgs, ReactionEvent, ReactionSnapshot } from "../types/events.js";
import { RANKING_COST, RankingArgs } from "../types/rankings.js";
import { Reactant } from "../types/reactants.js";
import { Reacter } from "../types/reacters.js";
import { ReactantRef } from "../types/refs.js";
import { RankingConnection, rankingConnection } from "./connections.js";
import { admitRanking, mayKeepReactants } from "./rankings.js";

function eventsOf(kind?: EventKind) {
  return feed(async ({ filter, after }: EventArgs, context) => {
    const { tenant } = context;
    const { caller, account } = context.askSession();
    const sees: EventSight = isStaff(caller)
      ? (event) => event
      : outsiderSight(tenant.store.cipher, caller.reacter, tenant.settings.auth.privateReactions);
    // That an event passes a filter by group would tell a hidden reactant's group.
    const mayTellGroup = typeof filter?.group === "string" && !isStaff(caller);
    const tellsGroup = ({ hidden, owner }: EventView): boolean =>
      mayTellGroup && hidden && !isStaffOrOwner(caller, owner);
    const opening = tenant.events.open({ ...filter, kind }, after, {
      log: interposed(tenant.store.database, (read) => account.read("replayRead", read)),
      replaySlots: account.limiter("replay"),
      sees: (event) => (tellsGroup(event) ? undefined : sees(event)),
      needsReactants: mayTellGroup,
    });
    return { events: await opening };
  });
}

const watchReactants = feed(({ refs }: { refs: Ref[] }, context) => {
  context.checkSize("`refs`", refs.length);
  return { value: context.tenant.values.reactants(refs) };
});

const watchRanking = feed((args: RankingArgs, context) => {
  const request = { ...args, keepsReactants: mayKeepReactants(context) };
  return { value: context.tenant.values.ranking(request, admitRanking(args, context)) };
});

/* eslint-disable @typescript-eslint/no-unused-vars -- a parameter declares the arguments that `subscribe` reads */
@Resolver(() => ReactionSnapshot)
export class SubscriptionResolver {
  @Query(() => String, {
    description: "The newest event's cursor: a place to resume from before any event has arrived.",
  })
  @Cost()
  async eventCursor(@Ctx() { reader: { reads } }: Context) {
    return eventCursor(reads.store, (await reads.store.state(reads.source)).lastEvent);
  }

  @Subscription(() => ReactionEvent, {
    description: "ADDED events, in commit order.",
    subscribe: eventsOf("ADDED"),
  })
  @Cost()
  reactionAdded(@Root() event: EventView, @Args(() => EventArgs) _args: EventArgs) {
    return event;
  }

  @Subscription(() => ReactionEvent, {
    description: "REMOVED events, in commit order.",
    subscribe: eventsOf("REMOVED"),
  })
  @Cost()
  reactionRemoved(@Root() event: EventView, @Args(() => EventArgs) _args: EventArgs) {
    return event;
  }

  @Subscription(() => ReactionEvent, {
    description: "Events of all three kinds, in commit order.",
    subscribe: eventsOf(),
  })
  @Cost()
  reactionEvents(@Root() event: EventView, @Args(() => EventArgs) _args: EventArgs) {
    return event;
  }

  @Subscription(() => [Reactant], {
    description: "All of the reactants at once, then those that changed, coalesced.",
    subscribe: watchReactants,
  })
  @Cost({ length: ONE_PER_REF })
  reactantsChanged(@Root() reactants: ReactantView[], @Arg("refs", () => [ReactantRef]) _refs: Ref[]) {
    return reactants;
  }

  @Subscription(() => RankingConnection, {
    description: "The current page at once, then the page again whenever it differs, coalesced.",
    subscribe: watchRanking,
  })
  @Cost(RANKING_COST)
  rankingChanged(@Root() page: RankingPage, @Args(() => RankingArgs) _args: RankingArgs) {
    return rankingConnection(page);
  }

  @FieldResolver(() => Reactant, { description: "As it is now: no older than the event." })
  @Cost()
  reactant(@Root() { reactant }: EventView["reaction"], @Ctx() { loaders }: Context) {
    return loaders.reactant(reactant);
  }

  @FieldResolver(() => Reacter, {
    nullable: true,
    description: "Null where the caller may not see who, or the reacter was deleted.",
  })
  @Cost()
  reacter(@Root() { reacter }: EventView["reaction"]) {
    // The stream has taken it out of the events of a subscriber who may not see it.
    return reacter;
  }
}
