/** The fields of a reactant that its votes change. While it is sealed, they show the votes to staff alone. */
import { Arg, Ctx, FieldResolver, Float, Resolver, Root } from "type-graphql";
import type { ReactantView } from "../../reactions/read/views.js";
import type { Context } from "../context.js";
import { Cost } from "../limits/field-cost.js";
import { Reactant, ReactionCounter, ReactionTotal } from "../types/reactants.js";

@Resolver(() => Reactant)
export class CountsResolver {
  @FieldResolver(() => Boolean, {
    description: "Whether its counts are being kept from this caller, who gets zeros until revealsAt.",
  })
  @Cost()
  sealed(@Root() reactant: ReactantView, @Ctx() context: Context) {
    return context.isSealed(reactant);
  }

  @FieldResolver(() => Float, {
    description:
      "A whole number that rises with every change to it and never falls, so a client can drop a stale update. Sealed reactions do not raise it.",
  })
  @Cost()
  version(@Root() reactant: ReactantView, @Ctx() context: Context) {
    return context.countsOf(reactant).version;
  }

  @FieldResolver(() => [ReactionCounter], {
    description: "One per reaction type that it accepts, zeros included.",
  })
  @Cost({ length: "reactionTypes" })
  counters(@Root() reactant: ReactantView, @Ctx() context: Context) {
    return context.countsOf(reactant).counters;
  }

  @FieldResolver(() => ReactionCounter, {
    nullable: true,
    description: "One type's counter; null if this reactant does not accept the type.",
  })
  @Cost()
  counter(@Root() reactant: ReactantView, @Arg("type", () => String) name: string, @Ctx() context: Context) {
    const { id } = reactant.catalog.named(name);
    return context.countsOf(reactant).counters.find(({ type }) => type.id === id);
  }

  @FieldResolver(() => ReactionTotal, { description: "All its counters added up." })
  @Cost()
  total(@Root() reactant: ReactantView, @Ctx() context: Context) {
    return context.countsOf(reactant).total;
  }
}
