/** The rules that every write for a reacter obeys, except an import or one with `asUser: false`. Each is decided under the write lock. */
import { PlauditError, quoted } from "../../domain/errors.js";
import { isClosed, type ReactantRecord, type ReacterRecord } from "../../domain/model.js";
import type { ReactionType } from "../../domain/reaction-types.js";
import { describeRef, type Ref } from "../../domain/refs.js";
import type { Ledger } from "./ledger.js";

export interface Giving {
  readonly reacter: ReacterRecord;
  readonly reactant: ReactantRecord;
  readonly type: ReactionType;
}

export function checkNotBanned(ledger: Ledger, ref: Ref): void {
  if (!(ledger.reacter(ref) ?? ledger.tombstone("reacter", ref))?.banned) return;
  throw new PlauditError("BANNED", "You are banned from reacting here. Only staff can lift that.");
}

export function checkOpen({ now }: Ledger, reactant: ReactantRecord | undefined): void {
  if (!reactant || !isClosed(reactant, now)) return;
  throw new PlauditError(
    "CLOSED",
    `${describeRef(reactant)} is closed, so its reactions stay as they are. Staff can reopen it with registerReactants.`,
  );
}

/** Why the reacter may not give this much more, in hundredths, of the type to the reactant. Undefined if they may. */
export function refusalToGive(
  ledger: Ledger,
  { reacter, reactant, type }: Giving,
  more: number,
): PlauditError | undefined {
  if (more <= 0) return undefined;
  if (!type.allowOwn && reactant.owner?.id === reacter.id)
    return new PlauditError("FORBIDDEN", `${quoted(type.name)} cannot be given to what is your own.`);
  if (type.budget === null || reactant.hidden || isClosed(reactant, ledger.now)) return undefined;
  if (!ledger.budgets) throw new Error("A budget was asked about that was not loaded.");
  const left = ledger.budgets.left(reacter, reactant, type);
  if (more <= left) return undefined;
  return new PlauditError(
    "BUDGET_EXCEEDED",
    `This needs ${more / 100} of your ${quoted(type.name)} budget of ${type.budget}, and you have ${left / 100} left. ` +
      "Take a reaction back first.",
    { details: { budgetLeft: left / 100 } },
  );
}
