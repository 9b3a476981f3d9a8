/** Moves one reacter's reactions, reactants and flags to another: by an admin's merge, or by a user's claim of a guest. */
import { badInput } from "../../domain/errors.js";
import { isClosed, type ReacterRecord } from "../../domain/model.js";
import { GUEST_TYPE, sameRef, type Ref } from "../../domain/refs.js";
import type { Store } from "../../storage/store.js";
import { loadReactions } from "../write/ledger-loading.js";
import { checkNotRetired, rivalsOf } from "../write/reacting.js";
import { asOwner, reacterFor, REGISTER_ANYTHING, type Rights } from "../write/registering.js";
import { checkNotBanned, refusalToGive } from "../write/rules.js";
import type { Writer } from "../write/writer.js";
import { applyDiscount } from "./moderate.js";
import { record } from "./moderation-log.js";
import { sweepReacters } from "./reacter-sweep.js";
import type { SweepStep, Taken } from "./sweep.js";

/**
 * The target wins each clash. In a claim, a reaction that they could not have given themselves goes too, or a guest
 * would be a way round every rule. What has closed keeps its result.
 */
async function give(
  store: Store,
  step: SweepStep,
  taken: readonly Taken[],
  reacter: ReacterRecord,
  ruled: boolean,
): Promise<void> {
  const { ledger, transaction } = step;
  const needs = taken.map(({ reactant, reaction }) => ({
    reacter,
    reactant,
    type: ledger.typeOf(reaction).name,
    ruled,
  }));
  await loadReactions(store, transaction, ledger, needs);
  for (const { reactant, reaction } of taken) {
    const giving = { reacter, reactant, type: ledger.typeOf(reaction) };
    const breaksRule =
      ruled && !isClosed(reactant, ledger.now) && refusalToGive(ledger, giving, reaction.rate);
    if (!breaksRule && rivalsOf(ledger, giving).length === 0)
      ledger.restoreReaction(reacter, reactant, reaction);
  }
}

/** A moved reaction is removed from the one and added to the other, with its id, rate, date and extra columns. */
export async function mergeReacters(
  writer: Writer,
  { from, into, reason }: { from: Ref; into: Ref; reason: string | null },
  rights: Rights,
): Promise<void> {
  if (sameRef(from, into)) throw badInput("A reacter cannot be merged into itself. Name two different ones.");
  const { store } = writer;
  const { ruled } = rights;
  const isGuest = from.type === GUEST_TYPE;
  let isDiscounted = false;
  await sweepReacters(writer, [from, into], async (step) => {
    const { ledger } = step;
    if (ruled && step.isFirst) checkNotBanned(ledger.reacter(into));
    isDiscounted = ledger.reacter(into)?.discounted ?? false;
    const source = isGuest ? reacterFor(store.layout, ledger, from, REGISTER_ANYTHING) : ledger.reacter(from);
    if (!source) return "absent";
    const before = reacterFor(store.layout, ledger, into, rights);
    checkNotRetired(before);
    // A guest's row stays behind, retired: its token is valid for a while yet.
    if (isGuest) ledger.saveReacter({ ...source, retired: true });

    const taken = await step.take("reacter", source.id, "event");
    // A claim that is merely repeated must not bring back a flag that an admin has since lifted.
    const passesFlags = !source.retired || taken.length > 0;
    const banned = (passesFlags && source.banned && !before.banned) || null;
    const discounted = (passesFlags && source.discounted && !before.discounted) || null;
    const target = ledger.saveReacter({
      ...before,
      banned: banned ?? before.banned,
      discounted: discounted ?? before.discounted,
    });
    isDiscounted = target.discounted;
    // Claims are many, so only one that passes a flag on is recorded.
    if ((step.isFirst && !ruled) || banned || discounted)
      record(store, ledger, "MERGE_REACTERS", { reason, banned, discounted, reacters: [source, before] });

    await give(store, step, taken, target, ruled);
    if (step.isLast) await step.handOver(source, asOwner(target));
    if (step.isLast && !isGuest) ledger.deleteReacter(from);
  });
  if (isDiscounted) await applyDiscount(writer, into);
}
