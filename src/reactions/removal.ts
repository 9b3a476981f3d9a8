/**
 * Deletes and merges. Each takes reactions away in bounded steps, between which other writes go on, and
 * removes their owner only in the last one: run again after an interruption, it finishes the job.
 */
import { randomUUID } from "node:crypto";
import { badInput, PlauditError, quoted } from "../domain/errors.js";
import type { ReactantRecord, ReacterRecord, ReactionRecord } from "../domain/model.js";
import { excludes } from "../domain/reaction-types.js";
import { ERASED_TYPE, GUEST_TYPE, sameRef, type Ref } from "../domain/refs.js";
import type { Transaction } from "../storage/database.js";
import type { ReactantRow, ReactionRow } from "../storage/records.js";
import { isIn, sql, type Sql } from "../storage/sql.js";
import type { Store } from "../storage/store.js";
import { adoptReactants, loadPairs, type Need } from "./ledger-loading.js";
import type { Announcement, Ledger } from "./ledger.js";
import { checkNotRetired } from "./reacting.js";
import { reacterFor, REGISTER_ANYTHING, type AutoRegistration } from "./registering.js";
import type { Writer } from "./writer.js";

const STEP = 500;

type Progress = "absent" | "more" | "done";

interface Taken {
  readonly reactant: ReactantRecord;
  readonly reaction: ReactionRecord;
}

/** Runs the step until it is done. False if there was nothing to remove. */
async function inSteps(
  writer: Writer,
  needs: readonly Need[],
  step: (ledger: Ledger, transaction: Transaction) => Promise<Progress>,
): Promise<boolean> {
  let progress = await writer.task(needs, step);
  if (progress === "absent") return false;
  while (progress === "more") progress = await writer.task(needs, step);
  return true;
}

/** Removes up to STEP reactions, and gives them with their reactants. */
async function takeReactions(
  store: Store,
  ledger: Ledger,
  transaction: Transaction,
  where: Sql,
  announcement: Announcement,
): Promise<Taken[]> {
  const { records } = store;
  const rows = await transaction.query<ReactionRow>(records.selectReactions(sql`${where} LIMIT ${STEP}`));
  const reactions = rows.map((row) => records.reaction(row));
  const ids = reactions.map(({ reactantId }) => reactantId);
  adoptReactants(
    store,
    ledger,
    await transaction.query<ReactantRow>(records.selectReactants(isIn(sql`r.id`, ids))),
  );
  ledger.adoptReactions(reactions);
  const byId = new Map(Array.from(ledger.reactants.stored.values(), (reactant) => [reactant.id, reactant]));
  return reactions.map((reaction) => {
    const reactant = byId.get(reaction.reactantId);
    if (!reactant) throw new Error(`Reaction ${reaction.id} has a reactant that does not exist.`);
    ledger.removeReaction(reactant, reaction, announcement);
    return { reactant, reaction };
  });
}

export function deleteReactant(writer: Writer, ref: Ref): Promise<boolean> {
  return inSteps(writer, [{ reactant: ref }], async (ledger, transaction) => {
    const reactant = ledger.reactant(ref);
    if (!reactant) return "absent";
    const taken = await takeReactions(
      writer.store,
      ledger,
      transaction,
      sql`x.reactant_id = ${reactant.id}`,
      "event",
    );
    if (taken.length === STEP) return "more";
    ledger.deleteReactant(ref);
    return "done";
  });
}

export function deleteReacter(writer: Writer, ref: Ref, keepReactions: boolean): Promise<boolean> {
  const { store } = writer;
  return inSteps(writer, [{ reacter: ref }], async (ledger, transaction) => {
    const reacter = ledger.reacter(ref);
    if (!reacter) return "absent";
    if (keepReactions) {
      const extra = store.layout.extra.reacters.patch(null);
      ledger.saveReacter({ id: reacter.id, type: ERASED_TYPE, key: randomUUID(), retired: false, extra });
      ledger.touchAll();
    } else {
      const taken = await takeReactions(
        store,
        ledger,
        transaction,
        sql`x.reacter_id = ${reacter.id}`,
        "nameless",
      );
      if (taken.length === STEP) return "more";
    }
    ledger.deleteReacter(ref);
    return "done";
  });
}

/** A moved reaction is removed from the one and added to the other, with its rate, date and extra columns. */
export async function mergeReacters(
  writer: Writer,
  from: Ref,
  into: Ref,
  allowed: AutoRegistration,
): Promise<void> {
  if (sameRef(from, into)) throw badInput("A reacter cannot be merged into itself. Name two different ones.");
  const { store } = writer;
  const isGuest = from.type === GUEST_TYPE;
  await inSteps(writer, [{ reacter: from }, { reacter: into }], async (ledger, transaction) => {
    // A guest's row stays behind, retired: its token is valid for a while yet.
    const source: ReacterRecord | undefined = isGuest
      ? ledger.saveReacter({ ...reacterFor(store.layout, ledger, from, REGISTER_ANYTHING), retired: true })
      : ledger.reacter(from);
    if (!source) return "absent";
    const target = reacterFor(store.layout, ledger, into, allowed);
    checkNotRetired(target);

    const taken = await takeReactions(store, ledger, transaction, sql`x.reacter_id = ${source.id}`, "event");
    await loadPairs(
      store,
      transaction,
      ledger,
      taken.map(({ reactant }) => [target.id, reactant.id]),
    );
    for (const { reactant, reaction } of taken) {
      const type = ledger.typeOf(reaction);
      const beaten = ledger.reactionsOf(target, reactant).some((own) => excludes(type, ledger.typeOf(own)));
      if (!beaten) ledger.addReaction(target, reactant, type, reaction, "event");
    }
    if (taken.length === STEP) return "more";
    if (!isGuest) ledger.deleteReacter(from);
    return "done";
  });
}

export function deleteReactionType(writer: Writer, name: string, deleteReactions: boolean): Promise<boolean> {
  const { tables } = writer.store.layout;
  return inSteps(writer, [], async (ledger, transaction) => {
    const type = ledger.catalog.find(name);
    if (!type) return "absent";
    const taken = await takeReactions(
      writer.store,
      ledger,
      transaction,
      sql`x.type_id = ${type.id}`,
      "event",
    );
    if (taken.length > 0 && !deleteReactions) {
      throw new PlauditError(
        "CONFLICT",
        `${quoted(type.name)} has reactions. Set deleteReactions to delete them with it.`,
      );
    }
    if (taken.length === STEP) return "more";
    // Only a counter that has drifted is left by now.
    ledger.writes.push(sql`DELETE FROM ${tables.reaction_counters} WHERE type_id = ${type.id}`);
    ledger.changeTypes(sql`DELETE FROM ${tables.reaction_types} WHERE id = ${type.id}`);
    return "done";
  });
}
