/** Reads the rows of a CSV file, past its empty rows and repeated headers. */
import { badInput } from "../../domain/errors.js";
import { restore } from "../spreadsheet-safety.js";
import { findLayout, type CsvLayout, type CsvOptions } from "./csv-layout.js";
import { recordsOf, type CsvRecord } from "./csv-records.js";
import { Binding } from "./fields.js";
import type { RowCheck } from "./row-check.js";
import { chunksFrom, type TextInput } from "./text-input.js";

const TOTALS = /^((grand |sub-?)?totals?|sum|summe|gesamt):?$/i;

/** Refuses a row whose cells may have slipped into other columns. */
function checkShape(cells: readonly string[], { names, delimiter }: CsvLayout): void {
  if (cells.length > names.length && cells.slice(names.length).some(Boolean)) {
    throw badInput(
      `The row has ${cells.length} values for ${names.length} columns. ` +
        `Put quotes around a value that has ${JSON.stringify(delimiter)} in it.`,
    );
  }
  const swallowsRows = (cell: string): boolean =>
    cell.startsWith('"') && cell.includes("\n") && cell.split(delimiter).length >= names.length;
  if (cells.some(swallowsRows)) {
    throw badInput("A quote is not closed, and takes in the rows below it. Close it, or remove it.");
  }
}

export async function readCsv(input: TextInput, options: CsvOptions, check: RowCheck): Promise<void> {
  const { decoder } = input;
  const layout = findLayout(decoder.readable(input.head), options);
  const binding = new Binding(layout.names, options);
  check.noteColumns(binding);

  const accept = ({ line, cells }: CsvRecord, isLast: boolean): void =>
    check.row(line, () => {
      checkShape(cells, layout);
      if (isLast && TOTALS.test(cells[0] ?? "") && [...binding.columns.values()].some((at) => !cells[at])) {
        throw badInput("This looks like a row of totals. Remove it.");
      }
      return binding.row(line, (at) => {
        const cell = cells[at];
        if (cell !== undefined) return restore(decoder.exact(cell));
        throw badInput(`The row ends after ${cells.length} of ${layout.names.length} columns. Complete it.`);
      });
    });
  // Joined files repeat the header, each with its own byte-order mark.
  const isHeader = (cells: readonly string[]): boolean =>
    options.header !== false &&
    layout.names.length > 1 &&
    layout.names.every((name, at) => name === decoder.readable(cells[at] ?? "").replace(/^\uFEFF/, ""));

  const { delimiter, linesBefore } = layout;
  const titleLength = input.head.split("\n", linesBefore).reduce((sum, text) => sum + text.length + 1, 0);
  const firstLine = linesBefore + (options.header === false ? 1 : 2);
  let previous: CsvRecord | undefined;
  for await (const records of recordsOf(chunksFrom(input, titleLength), delimiter, linesBefore + 1)) {
    for (const record of records) {
      const { line, cells } = record;
      if (line < firstLine || !cells.some(Boolean) || isHeader(cells)) continue;
      if (previous) accept(previous, false);
      previous = record;
    }
  }
  if (previous) accept(previous, true);
}
