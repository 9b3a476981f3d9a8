/** Adds what an export remembers of the past to the store: merges, tombstones, and having had a public type. */
import type { Ledger } from "../../reactions/write/ledger.js";
import type { Writer } from "../../reactions/write/writer.js";
import { TOMBSTONE, tombstoneRow } from "../../storage/entities/tombstone.js";
import type { Store } from "../../storage/store.js";
import type { ExportRecord } from "../export-format.js";
import type { ScratchList } from "./scratch-list.js";

export type HistoryLine = Extract<
  ExportRecord,
  { record: "plaudit" | "merge" | "tombstone_key" | "tombstone" }
>;

const STEP_SIZE = 500;

function apply(store: Store, ledger: Ledger, line: HistoryLine): void {
  const { state, catalog } = ledger;
  if (line.record === "plaudit") {
    if (line.had_public_type && !catalog.hadPublicType) ledger.changeCatalog(store.markHadPublicType());
  } else if (line.record === "merge") {
    const [source, target] = [ledger.reactant(line.from), ledger.reactant(line.into)];
    if (source?.hidden && target && source.mergedIntoId !== target.id)
      ledger.saveReactant({ ...source, mergedIntoId: target.id });
  } else if (line.record === "tombstone") {
    ledger.writes.push(store.upsert(TOMBSTONE, [tombstoneRow(line.hash, line)]));
  } else if (!state.tombstoneKeys.includes(line.key)) {
    state.tombstoneKeys = [...state.tombstoneKeys, line.key];
    // The state is saved only if its sequence has moved.
    state.sequence++;
  }
}

export async function loadHistory(writer: Writer, lines: ScratchList<HistoryLine>): Promise<void> {
  for (const step of lines.chunks(STEP_SIZE)) {
    const refs = step.flatMap((line) => (line.record === "merge" ? [line.from, line.into] : []));
    await writer.task(
      refs.map((reactant) => ({ reactant })),
      (ledger) => Promise.resolve(step.forEach((line) => apply(writer.store, ledger, line))),
    );
  }
}
