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
  relax_quotes: true,
  relax_column_count: true,
  max_record_size: MAX_ROW_LENGTH,
} satisfies Options;

export interface CsvSyntax {
  readonly delimiter: string;
  /** What a comment line starts with. Empty when the file has no comments. */
  readonly comment: string;
}

export interface CsvRecord {
  /** The line that it starts on. */
  readonly line: number;
  /** The record as the file has it. */
  readonly text: string;
  /** A comment has none. */
  readonly cells: readonly string[];
}

/** Undefined when the text is not CSV with this delimiter. */
function tryParse<Cell = string>(text: string, options: Options): Cell[][] | undefined {
  try {
    return parse(text, { ...SYNTAX, ...options }) as Cell[][];
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

function trimmed(cells: string[], text: string, delimiter: string): string[] {
  if (cells.every((cell) => cell === cell.trimEnd())) return cells;
  // Only the parser knows which of the spaces stood inside quotes.
  const exact = text.includes('"') ? tryParse(text, { delimiter, rtrim: true }) : undefined;
  return exact?.[0] ?? cells.map((cell) => cell.trimEnd());
}

/** Whether a cell stood in quotes. It parses the record again, since asking for every cell would double the cost. */
export function isQuoted({ text, cells }: CsvRecord, at: number, delimiter: string): boolean {
  if (!text.includes(`"${cells[at]}"`)) return false;
  const options: Options = { delimiter, cast: (_cell, { quoting }) => quoting };
  const records = tryParse<boolean>(text, { ...options, rtrim: true }) ?? tryParse<boolean>(text, options);
  return records?.[0]?.[at] ?? false;
}

/** The cells of the text's first rows, or none if they cannot be read. */
export function firstRows(text: string, delimiter: string, count: number): string[][] {
  const options = { delimiter, to: count };
  const rows = tryParse(text, { ...options, rtrim: true });
  return rows ?? tryParse(text, options)?.map((cells) => cells.map((cell) => cell.trimEnd())) ?? [];
}

/**
 * Notes the line and the text of each record as it is found. The parser's own `info` option would double the cost,
 * and its `raw` option drops all but the first character of a delimiter such as "::".
 */
class NumberingParser extends Parser {
  readonly records: CsvRecord[] = [];
  nextLine: number;
  /** The text that was written to the parser, from `nextLine` on. */
  private unclaimed = "";
  private commentsClaimed = 0;

  constructor(
    private readonly syntax: CsvSyntax,
    private readonly firstLine: number,
  ) {
    super({ ...SYNTAX, delimiter: syntax.delimiter, comment: syntax.comment, comment_no_infix: true });
    this.nextLine = firstLine;
  }

  /** Resolves to the parser's error, if it has one. */
  feed(chunk: string): Promise<unknown> {
    this.unclaimed += chunk;
    return new Promise((resolve) => this.write(chunk, resolve));
  }

  override push(cells: string[] | null): boolean {
    this.claimComments();
    if (cells === null) return super.push(null);
    const line = this.nextLine;
    const text = this.claimLines(this.firstLine + this.info.lines - line);
    this.records.push({ line, text, cells: trimmed(cells, text, this.syntax.delimiter) });
    return true;
  }

  /** The parser only counts the comments that it has passed. They are the lines before its next record. */
  claimComments(): void {
    for (; this.commentsClaimed < this.info.comment_lines; this.commentsClaimed++) {
      this.records.push({ line: this.nextLine, text: this.claimLines(1), cells: [] });
    }
  }

  private claimLines(count: number): string {
    let end = -1;
    for (let found = 0; found < count && end < this.unclaimed.length; found++) {
      end = this.unclaimed.indexOf("\n", end + 1);
      if (end < 0) end = this.unclaimed.length;
    }
    const text = this.unclaimed.slice(0, end);
    this.unclaimed = this.unclaimed.slice(end + 1);
    this.nextLine += count;
    return text;
  }
}

/** The records, as many at a time as a chunk holds. */
export async function* recordsOf(
  chunks: AsyncIterable<string>,
  syntax: CsvSyntax,
  firstLine: number,
): AsyncGenerator<CsvRecord[]> {
  const parser = new NumberingParser(syntax, firstLine).resume();
  const failed = finished(parser).then(
    () => false,
    () => true,
  );
  for await (const chunk of chunks) {
    if (await parser.feed(chunk)) break;
    parser.claimComments();
    yield parser.records.splice(0);
  }
  parser.end();
  if (await failed) {
    parser.claimComments();
    throw badInput(
      `A quote on line ${parser.nextLine} is never closed, so what follows cannot be read. Close it, or remove it.`,
    );
  }
  yield parser.records;
}
