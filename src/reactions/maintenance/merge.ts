import { badInput } from "../../domain/errors.js";
import { excludes } from "../../domain/reaction-types.js";
import { GUEST_TYPE, sameRef, type Ref } from "../../domain/refs.js";
import { loadPairs } from "../write/ledger-loading.js";
import { sweepReacters } from "./reacter-sweep.js";
import { checkNotRetired } from "../write/reacting.js";
import { reacterFor, REGISTER_ANYTHING, type AutoRegistration } from "../write/registering.js";
import type { Writer } from "../write/writer.js";

/** A moved reaction is removed from the one and added to the other, with its id, rate, date and extra columns. */
export async function mergeReacters(
  writer: Writer,
  from: Ref,
  into: Ref,
  allowed: AutoRegistration,
): Promise<void> {
  if (sameRef(from, into)) throw badInput("A reacter cannot be merged into itself. Name two different ones.");
  const { store } = writer;
  const isGuest = from.type === GUEST_TYPE;
  await sweepReacters(writer, [from, into], async (step) => {
    const { ledger, transaction } = step;
    // A guest's row stays behind, retired: its token is valid for a while yet.
    const source = isGuest
      ? ledger.saveReacter({ ...reacterFor(store.layout, ledger, from, REGISTER_ANYTHING), retired: true })
      : ledger.reacter(from);
    if (!source) return "absent";
    const target = reacterFor(store.layout, ledger, into, allowed);
    checkNotRetired(target);

    const taken = await step.take("reacter", source.id, "event");
    await loadPairs(
      store,
      transaction,
      ledger,
      taken.map(({ reactant }) => [target.id, reactant.id]),
    );
    for (const { reactant, reaction } of taken) {
      const type = ledger.typeOf(reaction);
      const beaten = ledger.reactionsOf(target, reactant).some((own) => excludes(type, ledger.typeOf(own)));
      if (!beaten) ledger.restoreReaction(reactant, reaction, target);
    }
    if (step.isLast && !isGuest) ledger.deleteReacter(from);
  });
}
