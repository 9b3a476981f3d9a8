/** What client caches need: an id on each object that they should merge, and a way back from it. */
import { Arg, Ctx, FieldResolver, ID, Query, Resolver, Root } from "type-graphql";
import { PlauditError } from "../../domain/errors.js";
import type { ReactionType as StoredType } from "../../domain/reaction-types.js";
import type { Ref } from "../../domain/refs.js";
import type { CounterView, TotalView } from "../../reactions/read/views.js";
import type { Context } from "../context.js";
import { Cost } from "../limits/field-cost.js";
import { counterId, reactionTypeId, readNodeId, totalId } from "../node-ids.js";
import { Node } from "../types/node.js";
import { Reactant, ReactionCounter, ReactionTotal } from "../types/reactants.js";
import { Reacter } from "../types/reacters.js";
import { ReactionType } from "../types/reaction-types.js";

const FOR_CACHES = { description: "Opaque and stable, for client caches." };

/** Whether the store would write the ref exactly so. Any other is in no id that it gave out. */
function isCanonical(ref: Ref, keys: { canonical(ref: Ref): Ref }): boolean {
  try {
    return keys.canonical(ref).key === ref.key;
  } catch (error) {
    if (error instanceof PlauditError) return false;
    throw error;
  }
}

@Resolver()
class NodeResolver {
  @Query(() => Node, {
    nullable: true,
    description: "The reactant or the reacter that has this id, registered or not. Null for any other id.",
  })
  @Cost()
  async node(@Arg("id", () => ID) id: string, @Ctx() { loaders, tenant }: Context) {
    const named = readNodeId(id);
    if (!named || !isCanonical(named.ref, tenant.store.layout[`${named.kind}Key`])) return null;
    // TypeGraphQL tells an interface's types apart by their classes.
    return named.kind === "reactant"
      ? Object.assign(new Reactant(), await loaders.reactant(named.ref))
      : Object.assign(new Reacter(), await loaders.reacter(named.ref));
  }
}

@Resolver(() => ReactionCounter)
class CounterIdResolver {
  @FieldResolver(() => ID, FOR_CACHES)
  @Cost()
  id(@Root() { reactant, type }: CounterView) {
    return counterId(reactant, type);
  }
}

@Resolver(() => ReactionTotal)
class TotalIdResolver {
  @FieldResolver(() => ID, FOR_CACHES)
  @Cost()
  id(@Root() { reactant }: TotalView) {
    return totalId(reactant);
  }
}

@Resolver(() => ReactionType)
class TypeIdResolver {
  @FieldResolver(() => ID, FOR_CACHES)
  @Cost()
  id(@Root() type: StoredType) {
    return reactionTypeId(type);
  }
}

export const NODE_RESOLVERS = [NodeResolver, CounterIdResolver, TotalIdResolver, TypeIdResolver] as const;
