/** Deletes a reactant, a reacter or a reaction type, with its reactions. Each gives false if there was none. */
import { randomUUID } from "node:crypto";
import { PlauditError, quoted } from "../../domain/errors.js";
import { checkNoFormulaNames } from "../../domain/formula/saved.js";
import { ERASED_TYPE, type Ref } from "../../domain/refs.js";
import { sql } from "../../database/sql.js";
import { sweepReacters } from "./reacter-sweep.js";
import { sweep } from "./sweep.js";
import type { Writer } from "../write/writer.js";

export function deleteReactant(writer: Writer, ref: Ref): Promise<boolean> {
  return sweep(writer, [{ reactant: ref }], async (step) => {
    const reactant = step.ledger.reactant(ref);
    if (!reactant) return "absent";
    await step.take("reactant", reactant.id, "event");
    if (step.isLast) step.ledger.deleteReactant(ref);
  });
}

export function deleteReacter(writer: Writer, ref: Ref): Promise<boolean> {
  return sweepReacters(writer, [ref], async (step) => {
    const { ledger } = step;
    const reacter = ledger.reacter(ref);
    if (!reacter) return "absent";
    await step.take("reacter", reacter.id, "nameless");
    if (step.isLast) ledger.deleteReacter(ref);
  });
}

/** Erases the key, and leaves the reactions under a random alias. */
export function anonymizeReacter(writer: Writer, ref: Ref): Promise<boolean> {
  const extra = writer.store.layout.extra.reacters.patch(null);
  return writer.task([{ reacter: ref }], (ledger) => {
    const reacter = ledger.reacter(ref);
    if (reacter) {
      ledger.saveReacter({ id: reacter.id, type: ERASED_TYPE, key: randomUUID(), retired: false, extra });
      ledger.deleteReacter(ref);
      ledger.touchAll();
    }
    return Promise.resolve(reacter !== undefined);
  });
}

export function deleteReactionType(writer: Writer, name: string, deleteReactions: boolean): Promise<boolean> {
  const { tables } = writer.store.layout;
  return sweep(writer, [], async (step) => {
    const { ledger } = step;
    const type = ledger.catalog.find(name);
    if (!type) return "absent";
    checkNoFormulaNames(ledger.catalog, type);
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
