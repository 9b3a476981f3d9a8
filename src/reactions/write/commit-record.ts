/** Sums up what a ledger changed, for the processes that follow the log. */
import { randomUUID } from "node:crypto";
import type { ReactantRecord } from "../../domain/model.js";
import type { Commit } from "../../storage/event-log.js";
import type { Layout } from "../../storage/layout.js";
import { footprintOf, type FormerPlace, type Move, type ReactionChange } from "../../storage/moves.js";
import type { Ledger } from "./ledger.js";

/** Past this many reactants and reactions, the record would be too large for a database to take as one value. */
const MAX_LOGGED = 20_000;

/** By the reactant's id. */
function reactionChanges(ledger: Ledger): Map<number, ReactionChange[]> {
  const changes = new Map<number, ReactionChange[]>();
  ledger.forEachCountedChange(({ reactantId, typeId, rate, createdAt, reacterId }, sign) => {
    const change = [typeId, sign, sign * rate, createdAt, reacterId] as const;
    if (!changes.get(reactantId)?.push(change)) changes.set(reactantId, [change]);
  });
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
