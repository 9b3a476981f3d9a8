import type { Ref } from "../../domain/refs.js";

/**
 * Something that a change reads, and that its ledger must therefore load.
 * With both refs, that reacter's reactions to that reactant too.
 */
export interface Need {
  readonly reactant?: Ref;
  readonly reacter?: Ref;
  /** With both refs: the reaction type's name, and whether the reacter is held to its budget. */
  readonly type?: string;
  readonly ruled?: boolean;
  /** With a reactant: whose limit it counts against if the change registers it. */
  readonly registrant?: string;
  /** With a reactant: the group that the change puts it in. */
  readonly group?: string | null;
}
