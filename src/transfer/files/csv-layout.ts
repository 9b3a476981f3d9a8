/** Finds a CSV file's separator and its header, below whatever title it has. */
import { badInput, quoted } from "../../domain/errors.js";
import { firstRows } from "./csv-records.js";
import { matchColumns, type FieldOptions } from "./fields.js";

/** The comma last, because it turns up in files that another of these separates. */
const DELIMITERS = ["\t", ";", "|", ","];
const MAX_TITLE_LINES = 50;
const SAMPLE_ROWS = 20;

export interface CsvOptions extends FieldOptions {
  /** False: the first row is data, and the columns go by their numbers. */
  readonly header?: boolean;
  readonly delimiter?: string;
}

export interface CsvLayout {
  readonly delimiter: string;
  readonly names: readonly string[];
  /** How many lines come before the header, or before the first row of a file that has none. */
  readonly linesBefore: number;
}

/** The first of the items with the highest score. */
function best<Item>(items: readonly Item[], score: (item: Item) => number): Item {
  return items.reduce((leader, item) => (score(item) > score(leader) ? item : leader));
}

function withoutHeader(
  lines: string[],
  delimiters: string[],
  linesBefore: number,
  { map = {} }: CsvOptions,
): CsvLayout {
  const numbers = Object.values(map);
  if (numbers.length === 0 || !numbers.every((it) => /^[1-9]\d*$/.test(it))) {
    throw badInput("With --no-header, give the columns by number, as in --map reacter=1 --map reactant=2.");
  }
  const data = lines.slice(linesBefore).filter((line) => line.trim() !== "");
  const needed = Math.max(...numbers.map(Number));
  const candidates = delimiters.map((delimiter) => {
    const widths = firstRows(data.join("\n"), delimiter, SAMPLE_ROWS).map((cells) => cells.length);
    const fitting = widths.filter((width) => width >= Math.max(needed, 2));
    const width = best([widths[0] ?? 0, ...fitting], (it) => fitting.filter((other) => other === it).length);
    return { delimiter, width, fitting: fitting.length };
  });
  const { delimiter, width } = best(candidates, ({ fitting }) => fitting);
  return { delimiter, linesBefore, names: Array.from({ length: width }, (_, at) => String(at + 1)) };
}

export function findLayout(head: string, options: CsvOptions): CsvLayout {
  const lines = head.split("\n", MAX_TITLE_LINES + SAMPLE_ROWS);
  const declared = /^"?sep=(.)"?\s*$/i.exec(lines[0] ?? "")?.[1];
  const given = options.delimiter?.replace(/^(tab|\\t)$/i, "\t") ?? declared;
  if (given === "" || /["\n]/.test(given ?? "")) {
    throw badInput(
      `${quoted(given ?? "")} cannot separate columns. Give --delimiter one such as ";" or tab.`,
    );
  }
  const delimiters = given === undefined ? DELIMITERS : [given];
  if (options.header === false) return withoutHeader(lines, delimiters, declared ? 1 : 0, options);

  const candidates = lines.slice(0, MAX_TITLE_LINES).flatMap((_line, linesBefore) =>
    delimiters.map((delimiter) => {
      const names = firstRows(lines.slice(linesBefore).join("\n"), delimiter, 1)[0] ?? [];
      return { delimiter, linesBefore, names, matches: matchColumns(names, options).size };
    }),
  );
  const header = best(candidates, ({ matches }) => matches);
  // With no known name anywhere, the fullest row gives the best list of columns for the refusal.
  return header.matches > 0 ? header : best(candidates, ({ names }) => names.filter(Boolean).length);
}
