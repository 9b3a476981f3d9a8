/** Sums up what a ledger changed, for the processes that follow the log. */
import { randomUUID } from "node:crypto";
import type { ReactantRecord, ReactionRecord } from "../../domain/model.js";
import type { Commit } from "../../storage/event-log.js";
import type { Layout } from "../../storage/layout.js";
import { footprintOf, type FormerPlace, type Move, type ReactionChange } from "../../storage/moves.js";
import type { Ledger } from "./ledger.js";

/** Past this many reactants and reactions, the record would be too large for a database to take as one value. */
const MAX_LOGGED = 20_000;

/** By the reactant's id. A reaction with a new rate goes at the old one, and comes at the new. */
function reactionChanges({ reactions }: Ledger): Map<number, ReactionChange[]> {
  const changes = new Map<number, ReactionChange[]>();
  const note = (these: readonly ReactionRecord[], others: readonly ReactionRecord[], sign: 1 | -1): void => {
    for (const reaction of these) {
      if (others.includes(reaction)) continue;
      const change = [reaction.typeId, sign, sign * reaction.rate, reaction.createdAt] as const;
      if (!changes.get(reaction.reactantId)?.push(change)) changes.set(reaction.reactantId, [change]);
    }
  };
  for (const [pair, after = []] of reactions.changed) {
    const before = reactions.stored.get(pair) ?? [];
    note(before, after, -1);
    note(after, before, 1);
  }
  return changes;
}

function formerPlace(ledger: Ledger, before: ReactantRecord | undefined): FormerPlace {
  if (!before) return true;
  return before.hidden || ledger.repaired.has(before.id) ? false : before.group;
}

export function commitRecord(layout: Layout, ledger: Ledger): Commit {
  const { reactants, reactions, storedState } = ledger;
  const head = {
    sequence: ++ledger.state.sequence,
    previous: storedState.sequence,
    time: ledger.now,
    token: randomUUID(),
  };
  if (reactants.changed.size + reactions.changed.size > MAX_LOGGED)
    return { ...head, moves: [], reset: true };
  const changes = reactionChanges(ledger);
  const moves: Move[] = [];
  for (const [ref, after] of reactants.changed) {
    const before = reactants.stored.get(ref);
    // One that was deleted and registered again in the same batch has another id.
    const isSame = before?.id === after?.id;
    if (before && !isSame)
      moves.push([before.id, before.type, before.key, formerPlace(ledger, before), null, []]);
    if (!after) continue;
    const was = formerPlace(ledger, isSame ? before : undefined);
    moves.push([
      after.id,
      after.type,
      after.key,
      was,
      footprintOf(layout, after),
      changes.get(after.id) ?? [],
    ]);
  }
  // A repair may have moved a reactant out of a group that only its wrong total named.
  return ledger.wakeAll || ledger.repaired.size > 0 ? { ...head, moves, wakeAll: true } : { ...head, moves };
}
