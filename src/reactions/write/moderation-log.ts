/** Notes what staff do, in the transaction that accepts it. */
import type { ReacterRecord } from "../../domain/model.js";
import type { Attribution, ModerationAction } from "../../domain/moderation.js";
import { moderationRow, type StoredModeration } from "../../storage/entities/moderation-entry.js";
import type { Ledger } from "./ledger.js";

export type EntryDetails = Partial<
  Omit<StoredModeration, "action" | "occurredAt" | "undoneAt" | "reacters">
> &
  Attribution & {
    /** As they were before it. */
    readonly reacters?: readonly ReacterRecord[];
  };

/** Gives the entry's id. */
export function addEntry(ledger: Ledger, entry: StoredModeration): number {
  const id = ledger.nextId();
  ledger.entries.push(moderationRow(id, entry));
  return id;
}

/** Gives the entry's id. */
export function record(ledger: Ledger, action: ModerationAction, details: EntryDetails): number {
  const { reacters = [] } = details;
  return addEntry(ledger, {
    action,
    occurredAt: ledger.now,
    actor: details.actor,
    reason: details.reason ?? null,
    change: details.change ?? null,
    banned: details.banned ?? null,
    discounted: details.discounted ?? null,
    reacters: reacters.map((it) => ({ reacter: it.id, wasBanned: it.banned, wasDiscounted: it.discounted })),
    owners: details.owners ?? [],
    reactants: details.reactants ?? [],
    reactionType: details.reactionType ?? null,
    undoneAt: null,
  });
}
