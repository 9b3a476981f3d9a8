/** What a change to a reaction type would do, in words. */
import { counted } from "../format.js";
import type { PreviewTypeQuery, ReactionTypeInput } from "../schema-types.js";
import type { TypeSettings } from "./type-fields.js";

function howItCounts({ mass, countsAsVote, minRate, maxRate }: TypeSettings): string {
  const hasRange = minRate < maxRate;
  if (mass === 0)
    return hasRange
      ? `It is a rating: ${minRate} speaks against a reactant, and ${maxRate} for it.`
      : "It is counted, and speaks neither for a reactant nor against it.";
  if (countsAsVote)
    return `Each is one ${mass > 0 ? "up" : "down"} vote${hasRange ? ", whatever its rate" : ""}.`;
  const advice = hasRange ? ", even at the lowest rate. For a rating, set the mass to 0" : "";
  return `Each speaks ${mass > 0 ? "for" : "against"} a reactant by its weight${advice}.`;
}

/** `change` has only the edited settings, and `result` all of them as they would be. */
export function effectsOf(
  change: ReactionTypeInput,
  result: TypeSettings,
  preview: PreviewTypeQuery["previewReactionType"],
): string[] {
  const {
    onlyIfNew: isNew,
    mass,
    countsAsVote,
    minRate,
    maxRate,
    rateStep,
    exclusiveGroup,
    reactantTypes,
    publicReacters,
    allowOwn,
    budget,
  } = change;
  const { reweighedReactions, reweighedReactants, alsoChanged, notice } = preview;
  const isGiven = (...values: unknown[]): boolean => values.some((value) => value !== undefined);
  const effects = [
    isNew && "People can give it as soon as it is saved.",
    (isNew || isGiven(mass, countsAsVote, minRate, maxRate)) && howItCounts(result),
    !isNew &&
      isGiven(mass, countsAsVote) &&
      (reweighedReactions > 0
        ? `${counted(reweighedReactions, "reaction")} on ${counted(reweighedReactants, "reactant")} will be weighed again, and live rankings will reorder.`
        : "No counted reaction is affected. It holds for new ones."),
    !isNew &&
      isGiven(minRate, maxRate) &&
      "Rates outside the new range will be refused. Every stored one fits.",
    isGiven(rateStep) &&
      (rateStep === null
        ? "Any rate in the range will be taken."
        : `Only rates in steps of ${rateStep} from ${result.minRate} will be taken.`),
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
    notice,
    isGiven(allowOwn) &&
      (allowOwn
        ? "Owners can give it to their own reactants."
        : "Owners cannot give it to their own reactants. What they gave stays."),
    isGiven(budget) &&
      (budget === null
        ? "There will be no limit to how much of it one reacter gives."
        : `One reacter can give at most ${budget} in a group. What they gave stays.`),
  ];
  return effects.filter((effect) => typeof effect === "string");
}
