/** Notes what staff do, in the transaction that accepts it. */
import type { ReacterRecord } from "../../domain/model.js";
import type { Attribution, ModerationAction } from "../../domain/moderation.js";
import {
  MODERATION_ENTRY,
  moderationRow,
  type StoredModeration,
} from "../../storage/entities/moderation-entry.js";
import type { Store } from "../../storage/store.js";
import type { Ledger } from "../write/ledger.js";

export type EntryDetails = Partial<
  Omit<StoredModeration, "action" | "occurredAt" | "undoneAt" | "reacters">
> &
  Attribution & {
    /** As they were before it. */
    readonly reacters?: readonly ReacterRecord[];
  };

/** Gives the entry's id. */
export function addEntry(store: Store, ledger: Ledger, entry: StoredModeration): number {
  const id = ledger.nextId();
  ledger.writes.push(store.upsert(MODERATION_ENTRY, [moderationRow(id, entry)]));
  return id;
}

function entryOf(ledger: Ledger, action: ModerationAction, details: EntryDetails): StoredModeration {
  const {
    actor,
    reason = null,
    change = null,
    banned = null,
    discounted = null,
    reacters = [],
    owners = [],
    reactants = [],
    reactionType = null,
  } = details;
  return {
    action,
    occurredAt: ledger.now,
    actor,
    reason,
    change,
    banned,
    discounted,
    reacters: reacters.map((it) => ({ reacter: it.id, wasBanned: it.banned, wasDiscounted: it.discounted })),
    owners,
    reactants,
    reactionType,
    undoneAt: null,
  };
}

/** Gives the entry's id. */
export function record(
  store: Store,
  ledger: Ledger,
  action: ModerationAction,
  details: EntryDetails,
): number {
  return addEntry(store, ledger, entryOf(ledger, action, details));
}

/** Many entries in one statement. */
export function recordAll(
  store: Store,
  ledger: Ledger,
  action: ModerationAction,
  all: readonly EntryDetails[],
): void {
  const rows = all.map((details) => moderationRow(ledger.nextId(), entryOf(ledger, action, details)));
  if (rows.length > 0) ledger.writes.push(store.upsert(MODERATION_ENTRY, rows));
}
