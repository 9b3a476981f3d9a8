import { refId } from "../../domain/refs.js";
import { inspectReactants } from "./drift.js";
import { StepSize } from "../write/step-size.js";
import type { Writer } from "../write/writer.js";

const MAX_WRITES_PER_STEP = 400;

/** Brings the totals up to a changed mass, from the counters. Its progress is stored, so any process can take it over. */
export async function finishReweighing(writer: Writer): Promise<void> {
  const { store } = writer;
  const size = new StepSize();
  while ((await store.state(store.database)).reweighAfter !== null) {
    await writer.step(size, [], async (ledger, transaction, rows) => {
      const after = ledger.state.reweighAfter;
      if (after === null) return;
      const range = await inspectReactants(store, transaction, ledger.catalog, { after, limit: rows });
      // The size may have grown over reactants that needed nothing, and writing one takes far longer than reading it.
      const stale = range.filter(({ totalFits }) => !totalFits).slice(0, MAX_WRITES_PER_STEP);
      for (const { stored } of stale) {
        ledger.reactants.stored.set(refId(stored), stored);
        ledger.saveReactant(stored);
      }
      ledger.state.reweighAfter = (stale[MAX_WRITES_PER_STEP - 1] ?? range[rows - 1])?.stored.id ?? null;
    });
  }
}
