/** Lists in the record what a request changed of the moderated fields of stored reactants. */
import type { ReactantRecord } from "../../domain/model.js";
import { changeBetween, type Attribution, type Change } from "../../domain/moderation.js";
import { refId, type Ref } from "../../domain/refs.js";
import type { Store } from "../../storage/store.js";
import { recordAll } from "../jobs/moderation-log.js";
import type { Ledger } from "./ledger.js";

const isoOrNull = (time: number | null): string | null =>
  time === null ? null : new Date(time).toISOString();

function moderatedFields({ hidden, closesAt, revealsAt, tags }: ReactantRecord): object {
  return { hidden, closesAt: isoOrNull(closesAt), revealsAt: isoOrNull(revealsAt), tags: tags.toSorted() };
}

/**
 * Runs `edit`, which may change those reactants. A backend may register thousands, so new and unchanged ones get no
 * entry, and those that changed alike share one.
 */
export function recordingEdits<Result>(
  store: Store,
  ledger: Ledger,
  by: Attribution,
  refs: readonly Ref[],
  edit: () => Result,
): Result {
  const stored = new Map(refs.map((ref) => [refId(ref), ledger.reactant(ref)]));
  const result = edit();
  const alike = new Map<string, Attribution & { change: Change; reactants: Ref[] }>();
  for (const before of stored.values()) {
    const change =
      before && changeBetween(moderatedFields(before), moderatedFields(ledger.reactant(before)!));
    if (!change) continue;
    const key = JSON.stringify(change);
    if (!alike.has(key)) alike.set(key, { ...by, change, reactants: [] });
    alike.get(key)!.reactants.push(before);
  }
  recordAll(store, ledger, "EDIT_REACTANTS", [...alike.values()]);
  return result;
}
