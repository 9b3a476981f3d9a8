/** Saves and deletes formulas. They change with the catalog, so every process and every watcher follows at once. */
import {
  findFormula,
  withFormula,
  type FormulaInput,
  type SavedFormula,
} from "../../domain/formula/saved.js";
import { changeBetween, type Attribution, type Change } from "../../domain/moderation.js";
import { Catalog } from "../../domain/reaction-types.js";
import { readParts } from "../jobs/stored-jobs.js";
import { record } from "../write/moderation-log.js";
import type { Writer } from "../write/writer.js";

/** It always has the name, since nothing else in an entry says which formula that is about. */
function changeOf(before: SavedFormula | undefined, after: SavedFormula | undefined): Change | null {
  const change = changeBetween(before, after);
  return change && { name: { before: before?.name ?? null, after: after?.name ?? null }, ...change };
}

/** Without `by` it is kept off the record. */
export function saveFormula(writer: Writer, input: FormulaInput, by?: Attribution): Promise<SavedFormula> {
  const { store } = writer;
  return writer.task([], async (ledger, transaction) => {
    const { catalog } = ledger;
    // A type that is being deleted counts as unknown already.
    const deletions = await readParts(store, transaction, "deleteType");
    const lasting = catalog.all.filter((type) => !deletions.some(({ id }) => id === type.id));
    const types = new Catalog(catalog.version, lasting);
    const formulas = withFormula(catalog.formulas, input, types, store.layout.extra.reactants);
    const saved = findFormula(formulas, input.name) as SavedFormula;
    const change = changeOf(findFormula(catalog.formulas, input.name), saved);
    if (change) ledger.changeCatalog(store.saveFormulas(formulas));
    if (change && by) record(ledger, "SAVE_FORMULA", { ...by, change });
    return saved;
  });
}

/** False if there was none of that name. */
export function deleteFormula(writer: Writer, name: string, by: Attribution): Promise<boolean> {
  const { store } = writer;
  return writer.task([], (ledger) => {
    const { formulas } = ledger.catalog;
    const found = findFormula(formulas, name);
    if (!found) return Promise.resolve(false);
    ledger.changeCatalog(store.saveFormulas(formulas.filter((it) => it !== found)));
    record(ledger, "DELETE_FORMULA", { ...by, change: changeOf(found, undefined) });
    return Promise.resolve(true);
  });
}
