/** A reaction type is a kind of reaction, such as a like or a star rating, with the rules for giving it. */
import { matchName, toHundredths, type ReactionType } from "../../domain/reaction-types.js";
import { defineEntity, NAME, type RowOf } from "./entity.js";

export const REACTION_TYPE = defineEntity({
  name: "ReactionType",
  table: "reaction_types",
  columns: {
    id: { type: "int", primary: true },
    name: { type: NAME },
    /** What all the spellings of the name have in common. */
    match_name: { type: { exact: 255 } },
    mass: { type: "int" },
    counts_as_vote: { type: "flag" },
    /** A JSON list. Null stands for all. */
    reactant_types: { type: "longtext", nullable: true },
    min_rate_hundredths: { type: "int" },
    max_rate_hundredths: { type: "int" },
    exclusive_group: { type: NAME, nullable: true },
    public_reacters: { type: "flag" },
    allow_own: { type: "flag" },
    budget_hundredths: { type: "bigint", nullable: true },
    rate_step_hundredths: { type: "int", nullable: true },
  },
  indices: { name: { columns: ["match_name"], unique: true } },
});

export type ReactionTypeRow = RowOf<typeof REACTION_TYPE>;

export function reactionTypeRow(type: ReactionType): ReactionTypeRow {
  return {
    id: type.id,
    name: type.name,
    match_name: matchName(type.name),
    mass: type.mass,
    counts_as_vote: Number(type.countsAsVote),
    reactant_types: type.reactantTypes && JSON.stringify(type.reactantTypes),
    min_rate_hundredths: toHundredths(type.minRate),
    max_rate_hundredths: toHundredths(type.maxRate),
    exclusive_group: type.exclusiveGroup,
    public_reacters: Number(type.publicReacters),
    allow_own: Number(type.allowOwn),
    budget_hundredths: type.budget === null ? null : toHundredths(type.budget),
    rate_step_hundredths: type.rateStep === null ? null : toHundredths(type.rateStep),
  };
}

export function reactionTypeOf(row: ReactionTypeRow): ReactionType {
  return {
    id: row.id,
    name: row.name,
    mass: row.mass,
    countsAsVote: row.counts_as_vote !== 0,
    reactantTypes: row.reactant_types === null ? null : (JSON.parse(row.reactant_types) as string[]),
    minRate: row.min_rate_hundredths / 100,
    maxRate: row.max_rate_hundredths / 100,
    rateStep: row.rate_step_hundredths === null ? null : row.rate_step_hundredths / 100,
    exclusiveGroup: row.exclusive_group,
    publicReacters: row.public_reacters !== 0,
    allowOwn: row.allow_own !== 0,
    budget: row.budget_hundredths === null ? null : row.budget_hundredths / 100,
  };
}
