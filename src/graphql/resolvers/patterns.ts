import { Args, Ctx, Query, Resolver } from "type-graphql";
import { findPatterns } from "../../reactions/patterns/search.js";
import type { Context } from "../context.js";
import { Cost } from "../limits/field-cost.js";
import { PatternArgs, VotingPattern } from "../types/patterns.js";

@Resolver()
export class PatternResolver {
  @Query(() => [VotingPattern], {
    description:
      "For staff. Searches the counted reactions for cheating, and changes nothing. The strongest first, which is the one with the most reactions. " +
      "A period with too many gets LIMIT_EXCEEDED, with a later `since` to try. The thresholds may be tuned in a later release.",
  })
  @Cost({ length: "first", work: 4000 })
  votingPatterns(@Args(() => PatternArgs) args: PatternArgs, @Ctx() context: Context) {
    context.checkSize("`first`", args.first);
    return findPatterns(context.reads, args, { limits: context.limits, scope: context.scope });
  }
}
