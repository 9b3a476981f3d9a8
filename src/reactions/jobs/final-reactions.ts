/** What counts on a closed reactant is final: it outlasts the erasure or the merge of whoever gave it. */
import { randomUUID } from "node:crypto";
import { sql, type Sql } from "../../database/sql.js";
import { isClosed, type ReacterRecord } from "../../domain/model.js";
import { ERASED_TYPE } from "../../domain/refs.js";
import { IS_COUNTED } from "../../storage/entities/reaction.js";
import type { Announcement } from "../write/ledger.js";
import type { JobStep, Taken } from "./step.js";
import type { JobPart } from "./stored-jobs.js";

export function isFinal({ ledger }: JobStep, { reactant, reaction }: Taken): boolean {
  return !reaction.uncounted && isClosed(reactant, ledger.now);
}

/** The same as a condition on a reaction `x`. */
export function isFinalSql({ store, ledger }: JobStep): Sql {
  return sql`${IS_COUNTED} AND EXISTS (SELECT 1 FROM ${store.layout.tables.reactants} r
    WHERE r.id = x.reactant_id AND r.reactions_close_at <= ${ledger.now})`;
}

/** The reacter with a random alias in place of the key, and without what else could tell who they were. */
export function erased({ store }: JobStep, reacter: ReacterRecord): ReacterRecord {
  const blank = {
    retired: false,
    banned: false,
    registeredAt: null,
    extra: store.layout.extra.reacters.patch(null),
  };
  return { ...reacter, ...blank, type: ERASED_TYPE, key: randomUUID() };
}

/** Puts back a reaction of that reacter that was just removed, with no `extra` and under an alias of its own. */
export function restoreUnderAlias(
  step: JobStep,
  reacter: ReacterRecord,
  { reactant, reaction }: Taken,
  announcement: Announcement,
): void {
  const { ledger, store } = step;
  const { influence } = reaction;
  const alias = ledger.saveReacter({
    ...erased(step, reacter),
    id: ledger.nextId(),
    discounted: false,
    influence,
  });
  const extra = store.layout.extra.reactions.patch(null);
  ledger.restoreReaction(alias, reactant, { ...reaction, extra }, announcement);
}

/** Takes a reaction from its reacter and leaves it counting, with no event. */
export function moveUnderAlias(step: JobStep, reacter: ReacterRecord, taken: Taken): void {
  step.ledger.removeReaction(taken.reactant, taken.reaction, "silent");
  restoreUnderAlias(step, reacter, taken, "silent");
}

/** The same part, but it changes no final reaction's count. */
export const sparingFinal = (part: JobPart): JobPart => ({ ...part, sparesFinal: true });
