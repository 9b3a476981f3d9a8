import { inspectReactants } from "../maintenance/drift.js";
import type { JobKind } from "./step.js";

const MAX_WRITES_PER_STEP = 400;

/** Brings every total up to a changed mass, from the counters. Its position is the id of the last reactant done. */
export const reweighing: JobKind = {
  holder: "type",
  async step({ store, ledger, transaction, rows, part }) {
    const after = Number(part.position ?? 0);
    const range = await inspectReactants(store, transaction, ledger.catalog, { after, limit: rows });
    // The size may have grown over reactants that needed nothing, and writing one takes far longer than reading it.
    const stale = range.filter(({ totalFits }) => !totalFits).slice(0, MAX_WRITES_PER_STEP);
    for (const { stored } of stale) {
      ledger.adoptReactants([stored]);
      ledger.saveReactant(stored);
    }
    part.position = (stale[MAX_WRITES_PER_STEP - 1] ?? range[rows - 1])?.stored.id ?? "end";
    return part.position === "end";
  },
};
