import { Arg, Ctx, FieldResolver, Mutation, Resolver, Root } from "type-graphql";
import type { ReactInput as Reacting } from "../../reactions/write/reacting.js";
import type { ReactionView } from "../../reactions/read/views.js";
import { actingAs, isPrivyTo, isStaff, requireCredential, type ReactRequest } from "../access.js";
import type { Context } from "../context.js";
import { Cost, ONE_PER_INPUT } from "../limits/field-cost.js";
import { Reacter } from "../types/reacters.js";
import { ReactInput, Reaction, ReactPayload, RecountPayload, UnreactInput } from "../types/reactions.js";
import { Json } from "../types/scalars.js";

/** For the rate limit. An input with `insteadOf` writes to two reactants. */
const writesIn = (inputs: readonly Reacting[]): number =>
  inputs.length + inputs.filter((it) => it.insteadOf).length;

async function admit(context: Context, request: ReactRequest): Promise<Reacting> {
  const session = context.askSession();
  const input = actingAs(session, request);
  await session.chargeWrites(writesIn([input]));
  return input;
}

@Resolver(() => Reaction)
export class ReactionResolver {
  @Mutation(() => ReactPayload, { description: "Adds the reaction or sets its rate. Safe to repeat." })
  @Cost()
  async react(@Arg("input", () => ReactInput) input: ReactInput, @Ctx() context: Context) {
    return context.writes.react(await admit(context, input));
  }

  @Mutation(() => ReactPayload, { description: "Removes the reaction if it is there. Safe to repeat." })
  @Cost()
  async unreact(@Arg("input", () => UnreactInput) input: UnreactInput, @Ctx() context: Context) {
    return context.writes.unreact(await admit(context, input));
  }

  @Mutation(() => ReactPayload, { description: "Removes the reaction if it is there, otherwise adds it." })
  @Cost()
  async toggleReaction(@Arg("input", () => ReactInput) input: ReactInput, @Ctx() context: Context) {
    return context.writes.toggle(await admit(context, input));
  }

  @Mutation(() => [ReactPayload], { description: "Applies the inputs in order, all or none." })
  @Cost({ length: ONE_PER_INPUT })
  async reactMany(@Arg("inputs", () => [ReactInput]) requests: ReactInput[], @Ctx() context: Context) {
    const session = context.askSession();
    requireCredential(session.caller);
    context.checkSize("`inputs`", requests.length, "maxBatchSize");
    const inputs = requests.map((request) => actingAs(session, request));
    await session.chargeWrites(Math.max(writesIn(inputs), 1));
    return context.writes.reactMany(inputs);
  }

  @Mutation(() => RecountPayload, {
    description: "Admin only. Rebuilds every aggregate from the reactions, while writes go on.",
  })
  @Cost()
  recount(
    @Arg("reactantType", () => String, { nullable: true }) reactantType: string | null | undefined,
    @Arg("reactionType", () => String, { nullable: true }) reactionType: string | null | undefined,
    @Ctx() { writes }: Context,
  ) {
    return writes.recount({ reactantType, reactionType });
  }

  @FieldResolver(() => Reacter, {
    nullable: true,
    description: "Null where the caller may not see who, or the reacter was deleted.",
  })
  @Cost()
  reacter(@Root() { reacter, type }: ReactionView, @Ctx() context: Context) {
    return reacter && (type.publicReacters || isPrivyTo(context.askCaller(), reacter)) ? reacter : null;
  }

  @FieldResolver(() => Json, {
    nullable: true,
    description: "Columns that the installation added. Shown to its reacter and to staff.",
  })
  @Cost()
  extra(@Root() { reacter, extra }: ReactionView, @Ctx() context: Context) {
    const caller = context.askCaller();
    return isStaff(caller) || (reacter && isPrivyTo(caller, reacter)) ? extra : null;
  }
}
