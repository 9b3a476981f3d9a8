/** Moves one reacter's reactions, reactants and flags to another: by an admin's merge, or by a user's claim of a guest. */
import { badInput } from "../../domain/errors.js";
import { isClosed } from "../../domain/model.js";
import type { Attribution } from "../../domain/moderation.js";
import { GUEST_TYPE, sameRef, type Ref } from "../../domain/refs.js";
import { addBeside } from "../write/discount-upkeep.js";
import { record } from "../write/moderation-log.js";
import { checkNotRetired } from "../write/reacting.js";
import { asOwner, reacterFor, unregisterReacter, type AutoRegistration } from "../write/registering.js";
import { checkNotBanned } from "../write/rules.js";
import { partsFor } from "./discount.js";
import { isFinal, restoreUnderAlias, sparingFinal } from "./final-reactions.js";
import type { Jobs } from "./jobs.js";
import { moveReactions } from "./moving.js";
import type { JobKind } from "./step.js";
import type { JobPart } from "./stored-jobs.js";

/** `claimant` is given for a user's claim of a guest, and says what that user may register. */
export async function mergeReacters(
  jobs: Jobs,
  { from, into, ...by }: Attribution & { from: Ref; into: Ref },
  claimant: AutoRegistration | undefined,
): Promise<void> {
  if (sameRef(from, into)) throw badInput("A reacter cannot be merged into itself. Name two different ones.");
  const ruled = claimant !== undefined;
  const isGuest = from.type === GUEST_TYPE;
  await jobs.run([{ reacter: from }, { reacter: into }], (ledger) => {
    if (ruled) checkNotBanned(ledger, into);
    if (!isGuest && !ledger.reacter(from) && !ledger.tombstone("reacter", from)) return { result: undefined };
    const source = reacterFor(ledger, from);
    // A new target of the same type is the source under another key, so it takes over their influence.
    const isRenaming = from.type === into.type && !ledger.reacter(into);
    const before = reacterFor(ledger, into, claimant);
    checkNotRetired(before);
    // A guest's row stays behind, retired: its token is valid for a while yet.
    if (isGuest) ledger.saveReacter({ ...source, retired: true });

    // A claim that is merely repeated must not bring back a flag that staff have since lifted.
    const banned = (!source.retired && source.banned && !before.banned) || null;
    const discounted = (!source.retired && source.discounted && !before.discounted) || null;
    ledger.saveReacter({
      ...before,
      influence: (isRenaming ? source : before).influence,
      banned: banned ?? before.banned,
      discounted: discounted ?? before.discounted,
    });
    const widened = source.retired ? [] : addBeside(ledger, source.id, before.id);
    const isFlagged = !source.retired && (source.banned || source.discounted);
    // Claims are many, so only those of a moderated guest are recorded. An undo needs that even if the target has the flag.
    const entryId =
      !ruled || isFlagged || widened.length > 0
        ? record(ledger, "MERGE_REACTERS", { ...by, banned, discounted, reacters: [source, before] })
        : undefined;
    const merge: JobPart = { kind: "mergeReacters", id: source.id, targetId: before.id, ruled };
    const passedOn: JobPart[] = discounted ? [{ kind: "discount", id: before.id }] : [];
    passedOn.push(...partsFor(widened));
    return { result: undefined, entryId, parts: [merge, ...passedOn.map(sparingFinal)] };
  });
}

/**
 * The target wins each clash. In a claim, a reaction that they could not have given themselves goes too, or a guest
 * would be a way round every rule. What has closed keeps its result: a final reaction that the target has no
 * room for, or that would not count as theirs, stays under an alias.
 */
export const mergingReacters: JobKind = {
  holder: "reacter",
  deletes: true,
  async step(step) {
    const { ledger, part } = step;
    const [source, reacter] = [await step.reacter(), await step.reacter(part.targetId)];
    const { taken, isLast } = await step.take("event");
    await moveReactions(
      step,
      taken.map(({ reactant, reaction }) => ({ reacter, reactant, reaction, type: ledger.typeOf(reaction) })),
      ({ reactant }) => part.ruled === true && !isClosed(reactant, ledger.now),
    );
    for (const final of taken.filter((it) => isFinal(step, it))) {
      const moved = ledger.reactionsOf(reacter, final.reactant).find(({ id }) => id === final.reaction.id);
      if (moved && !moved.uncounted) continue;
      if (moved) ledger.removeReaction(final.reactant, moved, "event");
      restoreUnderAlias(step, source, final, "event");
    }
    if (!isLast || !(await step.handOver(source, asOwner(reacter)))) return false;
    if (source.type !== GUEST_TYPE) unregisterReacter(ledger, source);
    return true;
  },
};
