/** Splits CSV into cells. Spaces around a value are dropped, and kept inside quotes. */
import { finished } from "node:stream/promises";
import { CsvError, Parser, type Options } from "csv-parse";
import { parse } from "csv-parse/sync";
import { badInput } from "../../domain/errors.js";
import { MAX_ROW_LENGTH } from "./text-input.js";

// Not `rtrim`: with it the parser cannot get past a value such as `"Weird Al" Yankovic`.
const SYNTAX = {
  record_delimiter: "\n",
  ltrim: true,
  raw: true,
  relax_quotes: true,
  relax_column_count: true,
  max_record_size: MAX_ROW_LENGTH,
} satisfies Options;

interface Parsed {
  readonly record: string[];
  readonly raw: string;
}

export interface CsvRecord {
  /** The line that it starts on. */
  readonly line: number;
  readonly cells: readonly string[];
}

/** Undefined when the text is not CSV with this delimiter. */
function tryParse<Result>(text: string, options: Options): Result[] | undefined {
  try {
    return parse(text, { ...SYNTAX, ...options }) as Result[];
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

function cellsOf({ record, raw }: Parsed, delimiter: string): string[] {
  if (record.every((cell) => cell === cell.trimEnd())) return record;
  // Only the parser knows which of the spaces stood inside quotes.
  const exact = raw.includes('"') ? tryParse<Parsed>(raw, { delimiter, rtrim: true }) : undefined;
  return exact?.[0]?.record ?? record.map((cell) => cell.trimEnd());
}

/** The cells of the text's first rows, or none if they cannot be read. */
export function firstRows(text: string, delimiter: string, count: number): string[][] {
  return (tryParse<Parsed>(text, { delimiter, to: count }) ?? []).map((parsed) => cellsOf(parsed, delimiter));
}

/** Notes the line of each record as it is found. The parser's own `info` option would double the cost. */
class NumberingParser extends Parser {
  readonly records: CsvRecord[] = [];
  nextLine: number;

  constructor(
    private readonly delimiter: string,
    private readonly firstLine: number,
  ) {
    super({ ...SYNTAX, delimiter });
    this.nextLine = firstLine;
  }

  override push(parsed: Parsed | null): boolean {
    if (parsed === null) return super.push(null);
    this.records.push({ line: this.nextLine, cells: cellsOf(parsed, this.delimiter) });
    this.nextLine = this.firstLine + this.info.lines;
    return true;
  }
}

/** The records, as many at a time as a chunk holds. */
export async function* recordsOf(
  chunks: AsyncIterable<string>,
  delimiter: string,
  firstLine: number,
): AsyncGenerator<CsvRecord[]> {
  const parser = new NumberingParser(delimiter, firstLine).resume();
  const failed = finished(parser).then(
    () => false,
    () => true,
  );
  for await (const chunk of chunks) {
    if (await new Promise((resolve) => parser.write(chunk, resolve))) break;
    yield parser.records.splice(0);
  }
  parser.end();
  if (await failed) {
    throw badInput(
      `A quote on line ${parser.nextLine} is never closed, so what follows cannot be read. Close it, or remove it.`,
    );
  }
  yield parser.records;
}
