/** Finds where `asUser: false` made a difference to one request, for the record. */
import { PlauditError, type ErrorCode } from "../../domain/errors.js";
import type { Attribution } from "../../domain/moderation.js";
import { distinctRefs } from "../../domain/refs.js";
import type { Ledger } from "./ledger.js";
import { record } from "./moderation-log.js";
import type { Intent } from "./reacting.js";

/** Every intent is first tried under the rules, so this is also what the ledger must load for it. */
export function underRules(intent: Intent): Intent {
  return intent.ruled ? intent : { ...intent, ruled: true };
}

export class Overrides {
  private readonly found: { intent: Intent; refusal: ErrorCode }[] = [];

  constructor(private readonly ledger: Ledger) {}

  /** Notes an intent that the rules refuse, and that changes something without them. */
  decide<Result extends { changed: boolean }>(intent: Intent, decide: (intent: Intent) => Result): Result {
    if (intent.ruled) return decide(intent);
    try {
      return this.ledger.attempt(() => decide(underRules(intent)));
    } catch (error) {
      if (!(error instanceof PlauditError)) throw error;
      const result = decide(intent);
      if (result.changed) this.found.push({ intent, refusal: error.code });
      return result;
    }
  }

  /** One entry for the whole request. */
  record(by: Attribution): void {
    const { ledger, found } = this;
    if (found.length === 0) return;
    const [type, ...otherTypes] = new Set(found.map(({ intent }) => ledger.catalog.named(intent.type).name));
    record(ledger, "OVERRIDE_RULES", {
      ...by,
      reacters: distinctRefs(found.map(({ intent }) => intent.reacter)).flatMap(
        (ref) => ledger.reacter(ref) ?? [],
      ),
      reactants: distinctRefs(
        found.flatMap(({ intent }) => [intent.reactant, intent.insteadOf ?? []].flat()),
      ),
      reactionType: otherTypes.length === 0 ? type : null,
      change: { refusals: { before: [...new Set(found.map(({ refusal }) => refusal))], after: [] } },
    });
  }
}
