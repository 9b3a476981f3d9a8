/** Deletes a reactant, a reacter or a reaction type, with its reactions. Each gives false if there was none. */
import { randomUUID } from "node:crypto";
import { PlauditError, quoted } from "../../domain/errors.js";
import { checkNoFormulaNames } from "../../domain/formula/saved.js";
import { ERASED_TYPE, type Ref } from "../../domain/refs.js";
import { sql } from "../../database/sql.js";
import { record } from "./moderation-log.js";
import { sweepReacters } from "./reacter-sweep.js";
import { sweep } from "./sweep.js";
import type { Writer } from "../write/writer.js";

export function deleteReactant(writer: Writer, ref: Ref, reason: string | null): Promise<boolean> {
  return sweep(writer, [{ reactant: ref }], async (step) => {
    const { ledger } = step;
    const reactant = ledger.reactant(ref);
    if (!reactant) return "absent";
    if (step.isFirst) record(writer.store, ledger, "DELETE_REACTANT", { reason, reactants: [ref] });
    await step.take("reactant", reactant.id, "event");
    if (step.isLast) ledger.deleteReactant(ref);
  });
}

export function deleteReacter(writer: Writer, ref: Ref, reason: string | null): Promise<boolean> {
  return sweepReacters(writer, [ref], async (step) => {
    const { ledger } = step;
    const reacter = ledger.reacter(ref);
    if (!reacter) return "absent";
    if (step.isFirst) record(writer.store, ledger, "DELETE_REACTER", { reason, reacters: [reacter] });
    await step.take("reacter", reacter.id, "nameless");
    if (step.isLast) await step.handOver(reacter, null);
    if (step.isLast) ledger.deleteReacter(ref);
  });
}

/** Erases the key, and leaves the reactions under a random alias. */
export function anonymizeReacter(writer: Writer, ref: Ref, reason: string | null): Promise<boolean> {
  const extra = writer.store.layout.extra.reacters.patch(null);
  return sweepReacters(writer, [ref], async (step) => {
    const { ledger } = step;
    const reacter = ledger.reacter(ref);
    if (!reacter) return "absent";
    if (step.isFirst) record(writer.store, ledger, "DELETE_REACTER", { reason, reacters: [reacter] });
    // Nobody can name the reacter afterwards, so a discount or a restore that was cut short has to be finished now.
    await step.applyDiscount(reacter);
    if (step.isLast) await step.handOver(reacter, null);
    if (!step.isLast) return;
    const erased = {
      type: ERASED_TYPE,
      key: randomUUID(),
      retired: false,
      banned: false,
      registeredAt: null,
      extra,
    };
    ledger.saveReacter({ ...reacter, ...erased });
    ledger.deleteReacter(ref);
    ledger.touchAll();
  });
}

export interface TypeDeletion {
  readonly deleteReactions: boolean;
  /** Undefined keeps it off the record. */
  readonly reason?: string | null;
}

export function deleteReactionType(
  writer: Writer,
  name: string,
  { deleteReactions, reason }: TypeDeletion,
): Promise<boolean> {
  const { tables } = writer.store.layout;
  return sweep(writer, [], async (step) => {
    const { ledger } = step;
    const type = ledger.catalog.find(name);
    if (!type) return "absent";
    checkNoFormulaNames(ledger.catalog, type);
    if (step.isFirst && reason !== undefined)
      record(writer.store, ledger, "DELETE_REACTION_TYPE", { reason, reactionType: type.name });
    const taken = await step.take("type", type.id, "event");
    if (taken.length > 0 && !deleteReactions) {
      throw new PlauditError(
        "CONFLICT",
        `${quoted(type.name)} has reactions. Set deleteReactions to delete them with it.`,
      );
    }
    if (!step.isLast) return;
    // Only a counter that has drifted is left by now.
    ledger.writes.push(sql`DELETE FROM ${tables.reaction_counters} WHERE type_id = ${type.id}`);
    ledger.changeCatalog(sql`DELETE FROM ${tables.reaction_types} WHERE id = ${type.id}`);
  });
}
