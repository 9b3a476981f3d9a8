/** The attributes of `<plaudit-ranking>`, and the query that they make. */
import type { PropertyDeclaration } from "lit";
import { PlauditClientError, type RankingQuery } from "../client/index.js";
import { required } from "./attributes.js";
import type { ConnectionProperties, RankingProperties } from "./types.js";

export const RANKING_ATTRIBUTES = {
  reactantType: { attribute: "reactant-type" },
  group: {},
  by: {},
  formula: {},
  expression: {},
  reactionType: { attribute: "reaction-type" },
  seed: {},
  period: {},
  season: {},
  seasonBack: { attribute: "season-back", type: Number },
  where: {},
  filter: {},
  prior: {},
  first: { type: Number },
  around: {},
  more: { type: Boolean },
  childrenOnly: { attribute: "children-only", type: Boolean },
  titleColumn: { attribute: "title-column" },
  label: {},
  hold: { type: Boolean },
  paused: { type: Boolean },
} satisfies Record<Exclude<keyof RankingProperties, keyof ConnectionProperties>, PropertyDeclaration>;

function upperCase<Name extends string>(name: Name | undefined): Name | undefined {
  return (name?.toUpperCase() as Name | undefined) || undefined;
}

function objectOf<Value extends object>(
  attribute: string,
  given: Value | string | undefined,
): Value | undefined {
  if (!given) return undefined;
  if (typeof given !== "string") return given;
  try {
    return JSON.parse(given) as Value;
  } catch (cause) {
    const message = `The ${attribute} attribute is not JSON. Put names and texts in double quotes.`;
    throw new PlauditClientError("BAD_USER_INPUT", message, { cause });
  }
}

/** Throws without a reactant type, or if an attribute should be JSON and is not. */
export function rankingQuery(given: RankingProperties): RankingQuery {
  const unit = upperCase(given.season);
  return {
    of: {
      type: required("reactant-type", given.reactantType),
      group: given.group || undefined,
      by: upperCase(given.by),
      formula: given.formula || undefined,
      expression: given.expression || undefined,
      reactionType: given.reactionType || undefined,
      // A framework may have set it to a number, such as a user's id.
      seed: String(given.seed ?? "") || undefined,
      period: upperCase(given.period),
      season: unit && { unit, back: given.seasonBack ?? undefined },
      where: objectOf("where", given.where),
      prior: objectOf("prior", given.prior),
    },
    filter: objectOf("filter", given.filter),
    first: given.first || undefined,
    around: given.around || undefined,
  };
}
