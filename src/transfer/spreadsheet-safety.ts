/**
 * A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. A cell that already has
 * apostrophes there gets one more, so that taking one off always gives the original back.
 */
const FORMULA = /^'*\s*[=+\-@＝＋－＠]/;

export function escapeFormula(cell: string): string {
  return FORMULA.test(cell) ? `'${cell}` : cell;
}

/** Takes off the apostrophe that `escapeFormula` added. */
export function unescapeFormula(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}
