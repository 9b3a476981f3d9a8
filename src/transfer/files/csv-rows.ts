/** Reads the rows of a CSV file, past its empty rows, comments and repeated headers. */
import { badInput, PlauditError } from "../../domain/errors.js";
import { unescapeFormula } from "../spreadsheet-safety.js";
import { plural } from "../wording.js";
import { classify, unclearLine } from "./comments.js";
import { findLayout, type CsvLayout, type CsvOptions } from "./csv-layout.js";
import { isQuoted, recordsOf, type CsvRecord } from "./csv-records.js";
import { Binding, EXPORTED_FIELDS, type ImportField } from "./fields.js";
import { nullWordTest } from "./null-words.js";
import type { RowCheck } from "./row-check.js";
import { chunksFrom, type TextInput } from "./text-input.js";

const NEVER_EMPTY: readonly ImportField[] = ["reactant", "reactant_type"];
const TOTALS = /^((grand |sub-?)?totals?|sum|summe|gesamt):?$/i;

/** Refuses a row whose cells may have slipped into other columns. */
function checkShape(cells: readonly string[], { names, delimiter }: CsvLayout): void {
  if (cells.length > names.length && cells.slice(names.length).some(Boolean)) {
    throw badInput(
      `The row has ${cells.length} values for ${plural(names.length, "column")}. ` +
        `Put quotes around a value that has ${JSON.stringify(delimiter)} in it.`,
    );
  }
  const swallowsRows = (cell: string): boolean =>
    cell.startsWith('"') && cell.includes("\n") && cell.split(delimiter).length >= names.length;
  if (cells.some(swallowsRows)) {
    throw badInput("A quote is not closed, and takes in the rows below it. Close it, or remove it.");
  }
}

/** For the last row: refuses one that sums up the others. */
function checkNotTotals(record: CsvRecord, { delimiter }: CsvLayout, binding: Binding): void {
  const { cells } = record;
  if (!TOTALS.test(cells[0] ?? "")) return;
  if ([...binding.columns.values()].some((at) => !cells[at])) {
    throw badInput("This looks like a row of totals. Remove it.");
  }
  // In a file of counts such a row lacks no cell, so only quotes can tell it from a key.
  if (binding.has("count") && !isQuoted(record, 0, delimiter)) {
    throw badInput("This looks like a row of totals. Remove it, or put quotes around its first value.");
  }
}

/** Binds the columns. A refusal also names the flag for a header or a separator that was not found. */
function bind({ names, sample }: CsvLayout, options: CsvOptions): Binding {
  try {
    return new Binding(names, options, sample);
  } catch (error) {
    if (!(error instanceof PlauditError)) throw error;
    const isNumber = (text: string): boolean => /^\d+$/.test(text);
    const advice = [error.message];
    if (options.header !== false && [...names, ...Object.values(options.map ?? {})].some(isNumber)) {
      advice.push("If the first row is data, add --no-header, and --map the columns by number.");
    }
    if (names.length === 1)
      advice.push("If there should be more, name what separates them with --delimiter.");
    throw badInput(advice.join(" "));
  }
}

export async function readCsv(input: TextInput, options: CsvOptions, check: RowCheck): Promise<void> {
  const layout = findLayout(input.head, options);
  const isOwnExport = layout.names.join() === EXPORTED_FIELDS.join();
  const binding = bind(layout, options);
  const isNullWord = nullWordTest(options.null);
  check.noteColumns(binding);
  check.commentLines = layout.commentsBefore;

  const valueOf = (record: CsvRecord, at: number, field: ImportField): string => {
    const cell = record.cells[at];
    if (cell === undefined) {
      throw badInput(
        `The row ends after ${record.cells.length} of ${layout.names.length} columns. Complete it.`,
      );
    }
    // Quotes make NULL text, but not a word that --null names: some programs put quotes around every value.
    if (!isNullWord(cell) || (!options.null && isQuoted(record, at, layout.delimiter)))
      return unescapeFormula(cell);
    if (!NEVER_EMPTY.includes(field)) return check.nullCell();
    throw badInput(
      `${cell} stands for no value, and a row needs its ${field}. Remove the row. If it is the text, add --null ''.`,
    );
  };
  const accept = (record: CsvRecord, isLast: boolean): void =>
    check.row({ line: record.line }, () => {
      const { cells } = record;
      if (classify(record, layout) === "unclear") throw unclearLine(layout);
      checkShape(cells, layout);
      if (isLast) checkNotTotals(record, layout, binding);
      check.unused.watch(binding, (at) => cells[at] ?? "");
      // An export quotes its doubtful keys. A spreadsheet that saves it again, and may damage them, drops the quotes.
      return binding.row((at, field) => valueOf(record, at, field), isOwnExport && record.text.includes('"'));
    });
  // Joined files repeat the header, each with its own byte-order mark.
  const isHeader = (cells: readonly string[]): boolean =>
    options.header !== false &&
    layout.names.length > 1 &&
    layout.names.every((name, at) => name === (cells[at] ?? "").replace(/^\uFEFF/, ""));

  const { linesBefore } = layout;
  const titleLength = input.head.split("\n", linesBefore).reduce((sum, text) => sum + text.length + 1, 0);
  const firstLine = linesBefore + (options.header === false ? 1 : 2);
  // Each row is taken only once the next has been seen, because the last one is also checked for being a row of totals.
  let previous: CsvRecord | undefined;
  for await (const records of recordsOf(chunksFrom(input, titleLength), layout, linesBefore + 1)) {
    for (const record of records) {
      const { line, cells } = record;
      if (line < firstLine) continue;
      const kind = classify(record, layout);
      if (kind === "comment") check.commentLines++;
      if (kind === "comment" || (kind === "row" && (!cells.some(Boolean) || isHeader(cells)))) continue;
      if (previous) accept(previous, false);
      previous = record;
    }
  }
  if (previous) accept(previous, true);
}
