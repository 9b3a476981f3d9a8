/** Reads the rows of a CSV file, each with the line that it starts on. */
import { once } from "node:events";
import { Parser, type CsvError } from "csv-parse";
import { badInput, type PlauditError } from "../../domain/errors.js";
import { restore } from "../spreadsheet-safety.js";
import { CSV_SYNTAX, findLayout, type CsvLayout, type CsvOptions } from "./csv-layout.js";
import { Binding } from "./fields.js";
import type { RowCheck } from "./row-check.js";
import { chunksFrom, MAX_ROW_LENGTH, type TextInput } from "./text-input.js";

const TOTALS = /^((grand |sub-?)?totals?|sum|summe|gesamt):?$/i;

interface CsvRecord {
  readonly line: number;
  /** Undefined when its quotes make no sense. */
  readonly cells: readonly string[] | undefined;
}

function unclosedQuote(line: number): PlauditError {
  return badInput(
    `A quote on line ${line} is never closed, so what follows cannot be read. Close it, or remove it.`,
  );
}

async function* recordsOf(
  input: TextInput,
  { delimiter, linesBefore }: CsvLayout,
): AsyncGenerator<CsvRecord[]> {
  const records: CsvRecord[] = [];
  let line = linesBefore + 1;
  let fatal: PlauditError | undefined;
  const found = (cells: string[] | undefined): null => {
    // One line can have several faults.
    if (line <= linesBefore + parser.info.lines) records.push({ line, cells });
    line = linesBefore + parser.info.lines + 1;
    return null;
  };
  const parser: Parser = new Parser({
    ...CSV_SYNTAX,
    delimiter,
    max_record_size: MAX_ROW_LENGTH,
    skip_records_with_error: true,
    on_record: found,
    on_skip: (error: CsvError | undefined) => {
      const endless = error?.code === "CSV_QUOTE_NOT_CLOSED" || error?.code === "CSV_MAX_RECORD_SIZE";
      if (endless) fatal ??= unclosedQuote(line);
      else found(undefined);
      return undefined;
    },
  }).resume();

  const title = input.head.split("\n", linesBefore).reduce((length, text) => length + text.length + 1, 0);
  for await (const chunk of chunksFrom(input, title)) {
    await new Promise((resolve) => parser.write(chunk, resolve));
    if (fatal) throw fatal;
    yield records.splice(0);
  }
  await once(parser.end(), "end");
  if (fatal) throw fatal;
  yield records;
}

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
      if (!cells)
        throw badInput('Text follows a closing quote. Quote the whole value, and write " in it as "".');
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

  const firstLine = layout.linesBefore + (options.header === false ? 1 : 2);
  let previous: CsvRecord | undefined;
  for await (const records of recordsOf(input, layout)) {
    for (const record of records) {
      const { line, cells } = record;
      if (line < firstLine || (cells && (!cells.some(Boolean) || isHeader(cells)))) continue;
      if (previous) accept(previous, false);
      previous = record;
    }
  }
  if (previous) accept(previous, true);
}
