/** Bans and discounts reacters, and lifts that. The flags change at once, and a job makes the reactions follow. */
import type { ReacterRecord } from "../../domain/model.js";
import type { Moderation } from "../../domain/moderation.js";
import { distinctRefs, type Ref } from "../../domain/refs.js";
import { record } from "../write/moderation-log.js";
import { reacterFor } from "../write/registering.js";
import type { Jobs } from "./jobs.js";
import type { JobPart } from "./stored-jobs.js";

const discountOf = ({ id }: ReacterRecord): JobPart => ({ kind: "discount", id });

/** For a reacter whose flag an import has set. */
export function applyDiscount(jobs: Jobs, ref: Ref): Promise<void> {
  return jobs.run([{ reacter: ref }], (ledger) => {
    const reacter = ledger.reacter(ref);
    return { result: undefined, parts: reacter ? [discountOf(reacter)] : [] };
  });
}

/** Gives each reacter's record as the flags left it, or undefined for one that is not registered and got no flag. */
export function moderateReacters(
  jobs: Jobs,
  refs: readonly Ref[],
  change: Pick<Moderation<never>, "banned" | "discounted" | "reason" | "actor">,
): Promise<(ReacterRecord | undefined)[]> {
  const { banned, discounted, reason } = change;
  const distinct = distinctRefs(refs);
  const needs = distinct.map((reacter) => ({ reacter }));
  return jobs.run(needs, (ledger) => {
    const reacters = distinct
      .filter((ref) => banned || discounted || ledger.reacter(ref) || ledger.tombstone("reacter", ref))
      .map((ref) => reacterFor(ledger, ref));
    for (const it of reacters)
      ledger.saveReacter({ ...it, banned: banned ?? it.banned, discounted: discounted ?? it.discounted });
    const result = refs.map((ref) => ledger.reacter(ref));
    if (reacters.length === 0 || (banned ?? discounted ?? reason) === null) return { result };
    const entryId = record(ledger, "MODERATE_REACTERS", { ...change, reacters });
    return { result, entryId, parts: discounted === null ? [] : reacters.map(discountOf) };
  });
}
