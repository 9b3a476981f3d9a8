/** Accepts scoped discounts, and has the jobs that make stored reactions follow a discount of either kind. */
import { isIn, sql } from "../../database/sql.js";
import type { ReacterRecord } from "../../domain/model.js";
import type { Attribution } from "../../domain/moderation.js";
import { distinctRefs, refId, type Ref } from "../../domain/refs.js";
import { discountedIds, isInScope, type Scope, type ScopedDiscount } from "../../domain/scoped-discounts.js";
import { IS_COUNTED } from "../../storage/entities/reaction.js";
import { record } from "../write/moderation-log.js";
import { reacterFor } from "../write/registering.js";
import { isFinal, moveUnderAlias } from "./final-reactions.js";
import type { Jobs } from "./jobs.js";
import type { JobKind, JobStep, Taken } from "./step.js";
import type { JobPart } from "./stored-jobs.js";

function followDiscounts(step: JobStep, reacter: ReacterRecord, taken: Taken): void {
  const { ledger, part } = step;
  const { reactant, reaction } = taken;
  if (reaction.uncounted === ledger.isDiscounted(reacter, reactant)) return;
  if (part.sparesFinal && isFinal(step, taken)) moveUnderAlias(step, reacter, taken);
  else ledger.updateReaction(reacter, reactant, reaction, {}, part.silent ? "silent" : "event");
}

/** Makes a reacter's reactions count, or not, as their flag and the scoped discounts say at each step. */
export const discounting: JobKind = {
  holder: "reacter",
  async step(step) {
    const { ledger } = step;
    const reacter = await step.findReacter();
    // A scoped discount keeps the ids of those who have been deleted since.
    if (!reacter) return true;
    const follow = (taken: Taken): void => followDiscounts(step, reacter, taken);
    return !reacter.discounted && ledger.discounts.naming(reacter.id).some(({ by }) => by.has(reacter.id))
      ? step.review(follow)
      : step.rewrite(sql`x.is_uncounted <> ${Number(reacter.discounted)}`, follow);
  },
};

/** Takes out the stored reactions of a reactant that has come into a scope. */
export const discountingReactant: JobKind = {
  holder: "reactant",
  async step(step) {
    const { ledger } = step;
    const reactant = await step.findReactant();
    if (!reactant) return true;
    const ids = ledger.discounts.all.filter((it) => isInScope(it, reactant)).flatMap(discountedIds);
    const taken: Taken[] = [];
    const isLast = await step.rewrite(sql`${IS_COUNTED} AND ${isIn(sql`x.reacter_id`, ids)}`, (it) =>
      taken.push(it),
    );
    const reacters = await step.reacters(taken.map(({ reaction }) => reaction.reacterId));
    for (const it of taken) followDiscounts(step, reacters.get(it.reaction.reacterId)!, it);
    return isLast;
  },
};

/** The work that follows when these discounts are made, widened or undone. */
export function partsFor(discounts: readonly ScopedDiscount[]): JobPart[] {
  return Array.from(new Set(discounts.flatMap(discountedIds)), (id) => ({ kind: "discount", id }));
}

/** It registers the reacters and the owners that are new. Gives the id of its entry. */
export function discountReactions(
  jobs: Jobs,
  by: readonly Ref[],
  scope: Scope,
  attribution: Attribution,
): Promise<number> {
  const needs = [...by, ...scope.owners].map((reacter) => ({ reacter }));
  const reactants = distinctRefs(scope.reactants);
  return jobs.run(needs, (ledger) => {
    const registered = (refs: readonly Ref[]) => distinctRefs(refs).map((ref) => reacterFor(ledger, ref));
    const [reacters, owners] = [registered(by), registered(scope.owners).map(({ id }) => id)];
    const id = record(ledger, "DISCOUNT_REACTIONS", { ...attribution, reacters, owners, reactants });
    const discount = {
      id,
      by: new Set(reacters.map((it) => it.id)),
      owners: new Set(owners),
      reactants: new Set(reactants.map(refId)),
    };
    ledger.discounts = ledger.discounts.with(id, discount);
    return { result: id, entryId: id, parts: partsFor([discount]) };
  });
}
