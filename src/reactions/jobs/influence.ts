/** Registers reacters and changes their influence. It changes at once, and a job makes their reactions follow. */
import { sql } from "../../database/sql.js";
import type { StoredExtra } from "../../domain/extra-columns.js";
import type { ReacterRecord } from "../../domain/model.js";
import type { Attribution } from "../../domain/moderation.js";
import type { Ref } from "../../domain/refs.js";
import type { Ledger } from "../write/ledger.js";
import { record } from "../write/moderation-log.js";
import { registerReacter } from "../write/registering.js";
import type { Jobs } from "./jobs.js";
import type { JobKind } from "./step.js";
import type { JobPart } from "./stored-jobs.js";

/** A ReacterInput that has been checked. */
export interface ReacterRegistration {
  readonly reacter: Ref;
  readonly extra: StoredExtra;
  /** Undefined keeps it. */
  readonly influence: number | undefined;
}

/** Gives a reacter's reactions the influence that the reacter has at each step, except on closed reactants. */
export const influencing: JobKind = {
  holder: "reacter",
  async step(step) {
    const { ledger, store } = step;
    const reacter = await step.reacter();
    const { influence } = reacter;
    const isOutdated = sql`x.applied_influence <> ${influence} AND (
      SELECT r.reactions_close_at IS NULL OR r.reactions_close_at > ${ledger.now}
      FROM ${store.layout.tables.reactants} r WHERE r.id = x.reactant_id)`;
    return step.rewrite(isOutdated, ({ reactant, reaction }) =>
      ledger.updateReaction(reacter, reactant, reaction, { influence }, "event"),
    );
  },
};

/** Sets it, with no entry in the record. Gives the work that is left, for the caller's job. */
export function setInfluence(ledger: Ledger, reacter: ReacterRecord, influence: number): JobPart[] {
  ledger.saveReacter({ ...reacter, influence });
  const isNew = reacter.id > ledger.storedState.lastId;
  return isNew || influence === reacter.influence ? [] : [{ kind: "influence", id: reacter.id }];
}

/** Gives each reacter's record as its own registration left it. Each change of influence gets an entry. */
export function registerReacters(
  jobs: Jobs,
  registrations: readonly ReacterRegistration[],
  by: Attribution,
): Promise<ReacterRecord[]> {
  const accept = (ledger: Ledger) => {
    // By id, since two parts for one reacter would rewrite the same rows twice in one step.
    const parts = new Map<number, JobPart>();
    let entryId: number | undefined;
    const result = registrations.map(({ reacter: ref, extra, influence }) => {
      const reacter = registerReacter(ledger, ref, extra);
      if (influence === undefined || influence === reacter.influence) return reacter;
      const change = { influence: { before: reacter.influence, after: influence } };
      entryId = record(ledger, "SET_INFLUENCE", { ...by, change, reacters: [reacter] });
      for (const part of setInfluence(ledger, reacter, influence)) parts.set(reacter.id, part);
      return ledger.reacter(ref)!;
    });
    return { result, entryId, parts: [...parts.values()] };
  };
  // A job has a transaction of its own, where a plain change shares one with the votes.
  return registrations.some(({ influence }) => influence !== undefined)
    ? jobs.run(registrations, accept)
    : jobs.writer.change(registrations, (ledger) => accept(ledger).result);
}
