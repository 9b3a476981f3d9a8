/** Finds a CSV file's separator and its header, below whatever title or comments it has. */
import { badInput, quoted } from "../../domain/errors.js";
import { isComment, openingMark, PLAIN_COMMENT } from "./comments.js";
import { firstRows, type CsvSyntax } from "./csv-records.js";
import { matchColumns, type FieldOptions } from "./fields.js";
import type { NullOptions } from "./null-words.js";

/**
 * Of two that fit equally well, the earlier wins. The last two are also common inside values: the comma in files that
 * another character separates, and "::" in keys such as "::1".
 */
const DELIMITERS = ["\t", ";", "|", ",", "::"];
const MAX_TITLE_LINES = 50;
const SAMPLE_ROWS = 20;

export interface CsvOptions extends FieldOptions, NullOptions {
  /** False: the first row is data, and the columns go by their numbers. */
  readonly header?: boolean;
  readonly delimiter?: string;
  /** What a comment line starts with, or "" if there are none. Default: told from the content. */
  readonly comment?: string;
}

export interface CsvLayout extends CsvSyntax {
  readonly names: readonly string[];
  /** How many lines come before the header, or before the first row of a file that has none. */
  readonly linesBefore: number;
  /** How many of those lines are comments. */
  readonly commentsBefore: number;
  /** Whether the comment mark was given, and not guessed. */
  readonly commentIsCertain: boolean;
  /** The cells of the first rows. */
  readonly sample: readonly (readonly string[])[];
}

type Columns = Pick<CsvLayout, "delimiter" | "names" | "linesBefore">;

/** The lines at the start of a file, and what is known of how to read them. */
interface Head {
  readonly lines: readonly string[];
  readonly delimiters: readonly string[];
  readonly comment: string;
}

/** The first of the items with the highest score. */
function best<Item>(items: readonly Item[], score: (item: Item) => number): Item {
  return items.reduce((leader, item) => (score(item) > score(leader) ? item : leader));
}

function sampleRows({ lines, comment }: Head, linesBefore: number, delimiter: string): string[][] {
  const data = lines.slice(linesBefore).filter((line) => line.trim() !== "" && !isComment(line, comment));
  return firstRows(data.slice(0, MAX_TITLE_LINES + SAMPLE_ROWS).join("\n"), delimiter, SAMPLE_ROWS);
}

function withoutHeader(head: Head, linesBefore: number, { map = {} }: CsvOptions): Columns {
  const numbers = Object.values(map);
  if (numbers.length === 0 || !numbers.every((it) => /^[1-9]\d*$/.test(it))) {
    throw badInput("With --no-header, give the columns by number, as in --map reacter=1 --map reactant=2.");
  }
  const needed = Math.max(...numbers.map(Number));
  const candidates = head.delimiters.map((delimiter) => {
    const widths = sampleRows(head, linesBefore, delimiter).map((cells) => cells.length);
    const fitting = widths.filter((width) => width >= Math.max(needed, 2));
    const width = best([widths[0] ?? 0, ...fitting], (it) => fitting.filter((other) => other === it).length);
    return { delimiter, width, fitting: fitting.length };
  });
  const { delimiter, width } = best(candidates, ({ fitting }) => fitting);
  return { delimiter, linesBefore, names: Array.from({ length: width }, (_, at) => String(at + 1)) };
}

/** The ways to read one line as the header. */
function headersAt(head: Head, linesBefore: number): Columns[] {
  const text = head.lines.slice(linesBefore, linesBefore + SAMPLE_ROWS).join("\n");
  return head.delimiters.map((delimiter) => ({
    delimiter,
    linesBefore,
    names: firstRows(text, delimiter, 1)[0] ?? [],
  }));
}

/**
 * The ways to read a comment line as the header. Its names may have another separator than the rows below it, but
 * there must be as many names as those rows have cells.
 */
function headersInComment(head: Head, linesBefore: number): Columns[] {
  const line = head.lines[linesBefore] ?? "";
  const widths = head.delimiters.map((it) => sampleRows(head, linesBefore + 1, it)[0]?.length);
  // The mark may also be a column's name, or part of it, as in "#,user" or "#user,item".
  return [line.trimStart().slice(head.comment.length).trimStart(), line].flatMap((text) =>
    [...head.delimiters, ...DELIMITERS, " "].flatMap((separator) => {
      const names = firstRows(text, separator, 1)[0] ?? [];
      const delimiter = head.delimiters[widths.indexOf(names.length)];
      return delimiter === undefined ? [] : [{ delimiter, linesBefore, names }];
    }),
  );
}

function withHeader(head: Head, options: CsvOptions): Columns {
  const positions = [...head.lines.keys()];
  const isCommentAt = (at: number): boolean => isComment(head.lines[at] ?? "", head.comment);
  const plain = positions.filter((at) => !isCommentAt(at)).slice(0, MAX_TITLE_LINES);
  const firstFilled = plain.find((at) => head.lines[at]?.trim()) ?? head.lines.length;
  const comments = positions.slice(0, firstFilled).filter(isCommentAt).slice(-MAX_TITLE_LINES);
  const candidates = [
    ...(plain.length > 0 ? plain : [0]).flatMap((at) => headersAt(head, at)),
    ...comments.flatMap((at) => headersInComment(head, at)),
  ].map((columns) => ({ ...columns, matches: matchColumns(columns.names, options).size }));
  const header = best(candidates, ({ matches }) => matches);
  // With no known name anywhere, the fullest row gives the best list of columns for the refusal.
  return header.matches > 0 ? header : best(candidates, ({ names }) => names.filter(Boolean).length);
}

/** Spaces are common inside keys, so they separate columns only where several are needed and nothing else does. */
function possibleDelimiters(
  lines: readonly string[],
  comment: string,
  { header, map = {} }: CsvOptions,
): string[] {
  const usual = DELIMITERS.filter((it) => it !== comment);
  const hasUsual = lines.some((line) => !isComment(line, comment) && usual.some((it) => line.includes(it)));
  const needsOneColumn = header === false && Object.values(map).every((number) => number === "1");
  return hasUsual || needsOneColumn ? usual : [...usual, " "];
}

export function findLayout(text: string, options: CsvOptions): CsvLayout {
  const lines = text.split("\n");
  const declared = /^"?sep=(.)"?\s*$/i.exec(lines[0] ?? "")?.[1];
  const given = options.delimiter?.replace(/^(tab|\\t)$/i, "\t") ?? declared;
  if (given === "" || /["\n]/.test(given ?? "")) {
    throw badInput(
      `${quoted(given ?? "")} cannot separate columns. Give --delimiter one such as ";" or tab.`,
    );
  }
  if (/^\s|["\n]/.test(options.comment ?? "") || (given !== undefined && options.comment === given)) {
    throw badInput(
      `${quoted(options.comment ?? "")} cannot start a comment. Give --comment one such as "#".`,
    );
  }
  const comment = options.comment ?? openingMark(lines) ?? PLAIN_COMMENT;
  const delimiters = given === undefined ? possibleDelimiters(lines, comment, options) : [given];
  const head = { lines, delimiters, comment };
  const hasHeader = options.header !== false;
  const columns = hasHeader ? withHeader(head, options) : withoutHeader(head, declared ? 1 : 0, options);
  const { delimiter, names, linesBefore } = columns;
  return {
    delimiter,
    names,
    linesBefore,
    comment,
    commentsBefore: lines.slice(0, linesBefore).filter((line) => isComment(line, comment)).length,
    commentIsCertain: options.comment !== undefined,
    sample: sampleRows(head, linesBefore + Number(hasHeader), delimiter),
  };
}
