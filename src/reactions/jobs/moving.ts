import type { ReactionRecord } from "../../domain/model.js";
import { loadReactions } from "../write/ledger-loading.js";
import { rivalsOf } from "../write/reacting.js";
import { refusalToGive, type Giving } from "../write/rules.js";
import type { JobStep } from "./step.js";

/**
 * Puts back the reactions that a merge has taken, each with its new reacter or reactant. One is dropped if a reaction
 * that is there already excludes it, or if it is held to the rules and breaks `allowOwn` or a budget.
 */
export async function moveReactions(
  { store, ledger, transaction }: JobStep,
  moves: readonly (Giving & { readonly reaction: ReactionRecord })[],
  isRuled: (giving: Giving) => boolean,
): Promise<void> {
  const needs = moves.map((move) => ({ ...move, type: move.type.name, ruled: isRuled(move) }));
  await loadReactions(store, transaction, ledger, needs);
  for (const move of moves) {
    const { reacter, reactant, reaction } = move;
    const breaksRule = isRuled(move) && refusalToGive(ledger, move, reaction.rate);
    if (!breaksRule && rivalsOf(ledger, move).length === 0)
      ledger.restoreReaction(reacter, reactant, reaction);
  }
}
