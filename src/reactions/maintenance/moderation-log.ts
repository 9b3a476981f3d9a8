/** Notes what an admin does, in the transaction of its first step. So a job that is cut short is on record too. */
import type { ReacterRecord } from "../../domain/model.js";
import type { ModerationAction } from "../../domain/moderation.js";
import {
  MODERATION_ENTRY,
  moderationRow,
  type StoredModeration,
} from "../../storage/entities/moderation-entry.js";
import type { Store } from "../../storage/store.js";
import type { Ledger } from "../write/ledger.js";

type Details = Partial<Omit<StoredModeration, "action" | "occurredAt" | "reacters">> & {
  /** As they were before it. */
  readonly reacters?: readonly ReacterRecord[];
};

export function addEntry(store: Store, ledger: Ledger, entry: StoredModeration): void {
  ledger.writes.push(store.upsert(MODERATION_ENTRY, [moderationRow(ledger.nextId(), entry)]));
}

export function record(store: Store, ledger: Ledger, action: ModerationAction, details: Details): void {
  const {
    reason = null,
    banned = null,
    discounted = null,
    reacters = [],
    reactants = [],
    reactionType = null,
  } = details;
  addEntry(store, ledger, {
    action,
    occurredAt: ledger.now,
    reason,
    banned,
    discounted,
    reacters: reacters.map((it) => ({ reacter: it.id, wasBanned: it.banned, wasDiscounted: it.discounted })),
    reactants,
    reactionType,
  });
}
