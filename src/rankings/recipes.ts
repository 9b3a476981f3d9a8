/**
 * A recipe is a ranking cut down to what decides its columns. The endless `where`s and seeds come to a few recipes, and
 * none holds anything that a visitor typed, so they can be stored.
 */
import type { Plan } from "./plan.js";
import { checkRanking, type RankingInput, type RankingQuery } from "./query.js";

interface Recipe {
  readonly of: RankingInput;
  readonly ofOwners: boolean;
  /** `where` reads who owns each reactant. */
  readonly byOwner: boolean;
}

/** Undefined for an expression or a preview, which staff try and then leave. The group is not part of it. */
export function recipeOf({ query, only, ofOwners }: Plan): string | undefined {
  if (query.expression !== null || query.without.length > 0) return undefined;
  const { type, period, season, where } = query;
  const recipe: Recipe = {
    of: {
      type,
      by: query.formula === null ? query.by : undefined,
      formula: query.formula,
      reactionType: only?.name,
      period,
      season,
      where: {
        groups: where.groups && [],
        tags: (where.tags ?? where.notTags) && [],
        open: where.open === undefined ? undefined : true,
        minCount: where.minCount ? 1 : undefined,
      },
    },
    ofOwners,
    byOwner: Boolean(where.owner ?? where.notOwners),
  };
  return JSON.stringify(recipe);
}

/** A read that loads the recipe's columns. */
export function readOf(recipe: string): { query: RankingQuery; ofOwners: boolean } {
  const { of, ofOwners, byOwner } = JSON.parse(recipe) as Recipe;
  const query = checkRanking(of);
  return { query: byOwner ? { ...query, where: { ...query.where, notOwners: [] } } : query, ofOwners };
}
