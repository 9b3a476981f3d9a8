/** Deletes a reactant, a reacter or a reaction type, with its reactions. Each gives false if there was none. */
import { anyOf, identifier, sql } from "../../database/sql.js";
import { PlauditError, quoted } from "../../domain/errors.js";
import { checkNoFormulaNames } from "../../domain/formula/saved.js";
import type { Attribution } from "../../domain/moderation.js";
import { ERASED_TYPE, type Ref } from "../../domain/refs.js";
import { record } from "../write/moderation-log.js";
import { unregisterReactant, unregisterReacter } from "../write/registering.js";
import { erased, isFinal, isFinalSql, moveUnderAlias, restoreUnderAlias } from "./final-reactions.js";
import type { Jobs } from "./jobs.js";
import type { JobKind } from "./step.js";
import { typeHasReactions } from "./walk.js";

export function deleteReactant(jobs: Jobs, ref: Ref, by: Attribution): Promise<boolean> {
  return jobs.run([{ reactant: ref }], (ledger) => {
    const reactant = ledger.reactant(ref);
    if (!reactant) return { result: false };
    const entryId = record(ledger, "DELETE_REACTANT", { ...by, reactants: [ref] });
    return { result: true, entryId, parts: [{ kind: "deleteReactant", id: reactant.id }] };
  });
}

export const deletingReactant: JobKind = {
  holder: "reactant",
  deletes: true,
  async step(step) {
    const reactant = await step.reactant();
    const { isLast } = await step.take("event");
    if (isLast) unregisterReactant(step.ledger, reactant);
    return isLast;
  },
};

export async function deleteReacter(
  jobs: Jobs,
  ref: Ref,
  { keepReactions, ...by }: Attribution & { keepReactions: boolean },
): Promise<boolean> {
  const found = await jobs.run([{ reacter: ref }], (ledger) => {
    const reacter = ledger.reacter(ref);
    if (!reacter) return { result: false };
    const entryId = record(ledger, "DELETE_REACTER", { ...by, reacters: [reacter] });
    const kind = keepReactions ? "anonymizeReacter" : "deleteReacter";
    return { result: true, entryId, parts: [{ kind, id: reacter.id }] };
  });
  await jobs.store.database.purgeDeleted?.();
  return found;
}

export const deletingReacter: JobKind = {
  holder: "reacter",
  deletes: true,
  async step(step) {
    const reacter = await step.reacter();
    const { taken, isLast } = await step.take((it) => (isFinal(step, it) ? "silent" : "nameless"));
    for (const it of taken) if (isFinal(step, it)) restoreUnderAlias(step, reacter, it, "silent");
    if (!isLast || !(await step.handOver(reacter, null))) return false;
    unregisterReacter(step.ledger, reacter);
    return true;
  },
};

/**
 * Puts a random alias in place of the key, so that no reaction is added. Then it clears the reactions' added columns,
 * and gives each final one an alias of its own.
 */
export const anonymizing: JobKind = {
  holder: "reacter",
  deletes: true,
  async step(step) {
    const { ledger } = step;
    const { reactions } = step.store.layout.extra;
    let reacter = await step.reacter();
    if (reacter.type !== ERASED_TYPE) {
      if (!(await step.handOver(reacter, null))) return false;
      unregisterReacter(ledger, reacter);
      reacter = ledger.saveReacter(erased(step, reacter));
    }
    const hasExtra = reactions.names.map((name) => sql`x.${identifier(name)} IS NOT NULL`);
    const isLast = await step.rewrite(anyOf([...hasExtra, isFinalSql(step)]), (taken) => {
      const { reactant, reaction } = taken;
      if (isFinal(step, taken)) moveUnderAlias(step, reacter, taken);
      else ledger.updateReaction(reacter, reactant, reaction, { extra: reactions.patch(null) }, "event");
    });
    // Lists change wherever they reacted. Raising only those versions would show where that was.
    ledger.touchAll();
    return isLast;
  },
};

export interface TypeDeletion {
  readonly deleteReactions: boolean;
  /** Undefined keeps it off the record. */
  readonly by?: Attribution;
}

export function deleteReactionType(
  jobs: Jobs,
  name: string,
  { deleteReactions, by }: TypeDeletion,
): Promise<boolean> {
  return jobs.run([], async (ledger, transaction) => {
    const type = ledger.catalog.find(name);
    if (!type) return { result: false };
    if (!deleteReactions && (await typeHasReactions(jobs.store, transaction, type.id))) {
      throw new PlauditError(
        "CONFLICT",
        `${quoted(type.name)} has reactions. To delete them with it, set deleteReactions, or give the command --delete-reactions.`,
      );
    }
    checkNoFormulaNames(ledger.catalog, type);
    const entryId = by && record(ledger, "DELETE_REACTION_TYPE", { ...by, reactionType: type.name });
    return { result: true, entryId, parts: [{ kind: "deleteType", id: type.id }] };
  });
}

export const deletingType: JobKind = {
  holder: "type",
  deletes: true,
  async step(step) {
    const { ledger } = step;
    const { tables } = step.store.layout;
    const id = step.part.id!;
    if (!(await step.take("event")).isLast) return false;
    // Only a counter that has drifted is left by now.
    ledger.writes.push(sql`DELETE FROM ${tables.reaction_counters} WHERE type_id = ${id}`);
    ledger.changeCatalog(sql`DELETE FROM ${tables.reaction_types} WHERE id = ${id}`);
    return true;
  },
};
