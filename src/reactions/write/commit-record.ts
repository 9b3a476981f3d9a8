/** Sums up what a ledger changed, for the processes that follow the log. */
import { randomUUID } from "node:crypto";
import { addTo } from "../../domain/grouping.js";
import { isSealed, type ReactantRecord } from "../../domain/model.js";
import type { Commit } from "../../storage/event-log.js";
import {
  rankInputsOf,
  type RankInputs,
  type ReactantChange,
  type ReactionChange,
} from "../../storage/reactant-changes.js";
import type { Ledger } from "./ledger.js";

/** Past this many reactants and reactions, the record would be too large for a database to take as one value. */
const MAX_LOGGED = 20_000;

/** By the reactant's id. */
function reactionChanges(ledger: Ledger): Map<number, ReactionChange[]> {
  const changes = new Map<number, ReactionChange[]>();
  ledger.forEachCountedChange(({ reactantId, typeId, rate, createdAt, reacterId, influence }, sign) => {
    const change = [typeId, sign, sign * rate, createdAt, reacterId, influence] as const;
    addTo(changes, reactantId, change);
  });
  return changes;
}

function changeOf(
  { repaired }: Ledger,
  { id, type, key }: ReactantRecord,
  before: ReactantRecord | undefined,
  now: RankInputs | null,
  reactions: readonly ReactionChange[] = [],
) {
  if (!before) return [id, type, key, "new", now, reactions, null] as const;
  if (before.hidden || repaired.has(id)) return [id, type, key, "unranked", now, reactions, null] as const;
  return [id, type, key, "ranked", now, reactions, before.group] as const;
}

export function commitRecord(ledger: Ledger): Commit {
  const { layout, reactants, reactions, storedState } = ledger;
  const head = {
    sequence: ++ledger.state.sequence,
    previous: storedState.sequence,
    time: ledger.now,
    token: randomUUID(),
  };
  if (reactants.changed.size + reactions.changed.size > MAX_LOGGED)
    return { ...head, reactants: [], reset: true };
  const changedReactions = reactionChanges(ledger);
  const changes: ReactantChange[] = [];
  for (const [ref, after] of reactants.changed) {
    const before = reactants.stored.get(ref);
    // One that was deleted and registered again in the same batch has another id.
    const isSame = before?.id === after?.id;
    if (before && !isSame) changes.push(changeOf(ledger, before, before, null));
    if (!after) continue;
    const now = rankInputsOf(layout, after);
    const change = changeOf(ledger, after, isSame ? before : undefined, now, changedReactions.get(after.id));
    const isSecret = isSame && isSealed(after, ledger.now) && before?.sealedVersion === after.sealedVersion;
    changes.push(isSecret ? [...change, after.revealsAt!] : change);
  }
  const commit = { ...head, reactants: changes };
  // A repair may have moved a reactant out of a group that only its wrong total named.
  return ledger.wakeAll || ledger.repaired.size > 0 ? { ...commit, wakeAll: true } : commit;
}
