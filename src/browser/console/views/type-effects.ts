/** What a change to a reaction type would do, in words. */
import { counted } from "../format.js";
import type { PreviewTypeQuery, ReactionTypeInput } from "../schema-types.js";

/** `change` has only the fields that differ from the stored type. */
export function effectsOf(
  change: ReactionTypeInput,
  preview: PreviewTypeQuery["previewReactionType"],
): string[] {
  const {
    mass,
    countsAsVote,
    minRate,
    maxRate,
    exclusiveGroup,
    reactantTypes,
    publicReacters,
    allowOwn,
    budget,
  } = change;
  const { reweighedReactions, reweighedReactants, alsoChanged } = preview;
  const isGiven = (...values: unknown[]): boolean => values.some((value) => value !== undefined);
  const effects = [
    isGiven(mass, countsAsVote) &&
      (reweighedReactions > 0
        ? `${counted(reweighedReactions, "reaction")} on ${counted(reweighedReactants, "reactant")} will be weighed again, and live rankings will reorder.`
        : "No counted reaction is affected. New ones will be weighed so."),
    isGiven(minRate, maxRate) && "Rates outside the new range will be refused. Every stored one fits.",
    isGiven(exclusiveGroup) &&
      (exclusiveGroup
        ? `Giving it will replace the same reacter's other reaction of the group ${exclusiveGroup}.`
        : "It can be given beside any other type."),
    isGiven(reactantTypes) &&
      (reactantTypes
        ? `Only ${reactantTypes.join(", ")} will accept it.`
        : "Every reactant type will accept it."),
    isGiven(publicReacters) &&
      (publicReacters
        ? "Everybody will see who gives it."
        : "Who gave it will be private. That cannot be undone while it has reactions."),
    alsoChanged.length > 0 && `That holds for ${alsoChanged.join(", ")} too, of the same exclusive group.`,
    isGiven(allowOwn) &&
      (allowOwn
        ? "Owners can give it to their own reactants."
        : "Owners cannot give it to their own reactants. What they gave stays."),
    isGiven(budget) &&
      (budget === null
        ? "There will be no limit to how much of it one reacter gives."
        : `One reacter can give at most ${budget} in a group. What they gave stays.`),
  ];
  return effects.filter((effect) => effect !== false);
}
