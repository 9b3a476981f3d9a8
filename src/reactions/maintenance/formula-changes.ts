/** Saves and deletes formulas. They change with the catalog, so every process and every watcher follows at once. */
import { isDeepStrictEqual } from "node:util";
import {
  findFormula,
  withFormula,
  type FormulaInput,
  type SavedFormula,
} from "../../domain/formula/saved.js";
import type { Writer } from "../write/writer.js";

export function saveFormula(writer: Writer, input: FormulaInput): Promise<SavedFormula> {
  const { store } = writer;
  return writer.task([], (ledger) => {
    const { catalog } = ledger;
    const formulas = withFormula(catalog.formulas, input, catalog, store.layout.extra.reactants);
    if (!isDeepStrictEqual(formulas, catalog.formulas)) ledger.changeCatalog(store.saveFormulas(formulas));
    return Promise.resolve(findFormula(formulas, input.name) as SavedFormula);
  });
}

/** False if there was none of that name. */
export function deleteFormula(writer: Writer, name: string): Promise<boolean> {
  return writer.task([], (ledger) => {
    const { formulas } = ledger.catalog;
    const found = findFormula(formulas, name);
    if (found) ledger.changeCatalog(writer.store.saveFormulas(formulas.filter((it) => it !== found)));
    return Promise.resolve(found !== undefined);
  });
}
