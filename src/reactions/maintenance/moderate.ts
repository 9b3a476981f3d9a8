/** Bans and discounts reacters, and undoes that. The flags change at once, and the reactions follow in steps. */
import type { ReacterRecord } from "../../domain/model.js";
import type { Moderation } from "../../domain/moderation.js";
import { refId, type Ref } from "../../domain/refs.js";
import { reacterFor, REGISTER_ANYTHING } from "../write/registering.js";
import type { Writer } from "../write/writer.js";
import { record } from "./moderation-log.js";
import { sweepReacters } from "./reacter-sweep.js";

/**
 * Brings the reacter's reactions into line with their flag. Each step goes by the flag as it is then, so of a discount
 * and a restore that overlap, the later wins.
 */
export async function applyDiscount(writer: Writer, ref: Ref): Promise<void> {
  await sweepReacters(writer, [ref], async (step) => {
    const reacter = step.ledger.reacter(ref);
    if (!reacter) return "absent";
    await step.applyDiscount(reacter);
  });
}

/** Gives each reacter's record as the flags left it, or undefined for one that is not registered and got no flag. */
export async function moderateReacters(
  writer: Writer,
  refs: readonly Ref[],
  change: Pick<Moderation<never>, "banned" | "discounted" | "reason">,
): Promise<(ReacterRecord | undefined)[]> {
  const { store } = writer;
  const { banned, discounted } = change;
  const distinct = [...new Map(refs.map((ref) => [refId(ref), ref])).values()];
  const needs = distinct.map((reacter) => ({ reacter }));
  const records = await writer.task(needs, (ledger) => {
    const reacters = distinct
      .filter((ref) => banned || discounted || ledger.reacter(ref))
      .map((ref) => reacterFor(store.layout, ledger, ref, REGISTER_ANYTHING));
    for (const it of reacters)
      ledger.saveReacter({ ...it, banned: banned ?? it.banned, discounted: discounted ?? it.discounted });
    if (reacters.length > 0 && (banned ?? discounted ?? change.reason) !== null)
      record(store, ledger, "MODERATE_REACTERS", { ...change, reacters });
    return Promise.resolve(refs.map((ref) => ledger.reacter(ref)));
  });
  // Also where the flag had this value already, which finishes a run that was cut short.
  if (discounted !== null) for (const ref of distinct) await applyDiscount(writer, ref);
  return records;
}
