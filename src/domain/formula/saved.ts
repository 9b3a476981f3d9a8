/** The formulas that an admin has saved under names, and the rules that tie one to a store. */
import { badInput, checkFlag, PlauditError, quoted } from "../errors.js";
import type { ExtraColumns } from "../extra-columns.js";
import { matchName, nameTaken, type Catalog, type ReactionType } from "../reaction-types.js";
import { checkName, longerThan } from "../refs.js";
import { parseFormula } from "./parser.js";
import { formulaError, type Formula, type Input } from "./syntax.js";

const MAX_FORMULAS = 100;
const MAX_DESCRIPTION_LENGTH = 500;

export interface SavedFormula {
  readonly name: string;
  readonly expression: string;
  readonly description: string | null;
}

export interface FormulaInput {
  name: string;
  expression: string;
  description?: string | null;
  /** Refuses with CONFLICT if a formula has the name already. */
  onlyIfNew?: boolean | null;
}

/** Names match as those of reaction types do. */
export function findFormula(formulas: readonly SavedFormula[], name: string): SavedFormula | undefined {
  const exact = formulas.find((it) => it.name === name);
  if (exact) return exact;
  const wanted = matchName(checkName(name, "formula name"));
  return formulas.find((it) => matchName(it.name) === wanted);
}

export function typeOfInput(
  { text }: Formula,
  { typeName, offset }: Input & { typeName: string },
  catalog: Catalog,
): ReactionType {
  const type = catalog.match(typeName);
  if (type) return type;
  throw formulaError(
    text,
    offset,
    `${quoted(typeName)} is an unknown reaction type. List them with reactionTypes.`,
  );
}

export function checkColumnOfInput(
  { text }: Formula,
  { column, offset }: Input & { column: string },
  { columns }: ExtraColumns,
): void {
  const { type, hidden } = (Object.hasOwn(columns, column) && columns[column]) || {};
  if (hidden) {
    const cause = `${quoted(column)} is a hidden column, and scores would give its values away.`;
    throw formulaError(text, offset, `${cause} Take it out of the formula, or stop hiding it.`);
  }
  if (isNumeric(type)) return;
  const problem = type ? `is a ${type} column` : "is an unknown column";
  const advice = "Name an integer, float or boolean one of customize.reactants.columns.";
  throw formulaError(text, offset, `${quoted(column)} ${problem}. ${advice}`);
}

export function isNumeric(columnType: string | undefined): boolean {
  return columnType === "integer" || columnType === "float" || columnType === "boolean";
}

/** The list with this formula added, or in the place of the one of its name. */
export function withFormula(
  formulas: readonly SavedFormula[],
  input: FormulaInput,
  catalog: Catalog,
  columns: ExtraColumns,
): SavedFormula[] {
  const { expression, description = null } = input;
  const before = findFormula(formulas, input.name);
  if (checkFlag(input.onlyIfNew, "onlyIfNew") && before) throw nameTaken("formula", before.name);
  if (matchName(input.name) === "") throw badInput("The formula name has no visible character. Give it one.");
  if (
    description !== null &&
    (typeof description !== "string" || longerThan(description, MAX_DESCRIPTION_LENGTH))
  ) {
    throw badInput(`The description must be text of up to ${MAX_DESCRIPTION_LENGTH} characters.`);
  }
  const formula = parseFormula(expression);
  for (const read of formula.inputs) {
    if ("typeName" in read) typeOfInput(formula, read, catalog);
    if ("column" in read) checkColumnOfInput(formula, read, columns);
  }
  const saved = { name: before?.name ?? input.name, expression, description };
  if (before) return formulas.with(formulas.indexOf(before), saved);
  if (formulas.length < MAX_FORMULAS) return [...formulas, saved];
  throw new PlauditError(
    "LIMIT_EXCEEDED",
    `A tenant has at most ${MAX_FORMULAS} formulas. Delete one first.`,
  );
}

export function checkNoFormulaNames(catalog: Catalog, type: ReactionType): void {
  const naming = catalog.formulas.find(({ expression }) =>
    parseFormula(expression).inputs.some(
      (input) => "typeName" in input && catalog.match(input.typeName) === type,
    ),
  );
  if (!naming) return;
  throw new PlauditError(
    "CONFLICT",
    `The formula ${quoted(naming.name)} names ${quoted(type.name)}. Change or delete the formula first.`,
  );
}
