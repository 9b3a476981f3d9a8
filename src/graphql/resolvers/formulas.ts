import { Arg, Ctx, FieldResolver, Mutation, Query, Resolver, Root } from "type-graphql";
import type { SavedFormula } from "../../domain/formula/saved.js";
import type { RankingPage } from "../../rankings/rankings.js";
import type { Context } from "../context.js";
import { Cost } from "../limits/field-cost.js";
import { Formula, FormulaInput } from "../types/formulas.js";
import { DeletePayload } from "../types/reactions.js";
import { RankingConnection } from "./connections.js";

@Resolver(() => Formula)
export class FormulaResolver {
  @Query(() => [Formula], { description: "Every saved formula, oldest first." })
  @Cost({ length: 100 })
  async formulas(@Ctx() { loaders }: Context) {
    return (await loaders.catalog()).formulas;
  }

  @Mutation(() => Formula, {
    description: "Admin only. Creates or replaces. Watched rankings follow it at once.",
  })
  @Cost()
  saveFormula(@Arg("input", () => FormulaInput) input: FormulaInput, @Ctx() { writes }: Context) {
    return writes.saveFormula(input);
  }

  @Mutation(() => DeletePayload, { description: "Admin only. It ends the subscriptions that rank by it." })
  @Cost()
  async deleteFormula(@Arg("name", () => String) name: string, @Ctx() { writes }: Context) {
    return { deleted: await writes.deleteFormula(name) };
  }

  @FieldResolver(() => String, { nullable: true, description: "Its text. Staff only, otherwise null." })
  @Cost()
  expression(@Root() { expression }: SavedFormula) {
    return expression;
  }
}

@Resolver(() => RankingConnection)
export class RankingExpressionResolver {
  @FieldResolver(() => String, {
    nullable: true,
    description:
      "Staff only, otherwise null. The formula that it is scored by; a built-in order has one too.",
  })
  @Cost()
  expression(@Root() { expression }: Pick<RankingPage, "expression">) {
    return expression;
  }
}
