/**
 * Tells the comment lines of a CSV file from its rows. A key may start with "#" too, so the file itself decides:
 * a line with the mark is a comment unless it also fits the columns. One that could be either is refused.
 */
import { badInput } from "../../domain/errors.js";
import { firstRows, type CsvRecord } from "./csv-records.js";
import type { CsvLayout } from "./csv-layout.js";

/** The marks other than "#" count only before a space or more of themselves, since a URL may start with them. */
const OPENING_MARK = /^ *(#|%(?=[%\s]|$)|\/\/(?=\s|$)|--(?=\s|$))/;

/** What starts a comment in a file that does not open with one. */
export const PLAIN_COMMENT = "# ";

/** The mark of the comment that the lines open with, if they do. Lines that all have it are taken for rows. */
export function openingMark(lines: readonly string[]): string | undefined {
  const filled = lines.filter((line) => line.trim() !== "");
  const mark = OPENING_MARK.exec(filled[0] ?? "")?.[1];
  return mark && filled.some((line) => !isComment(line, mark)) ? mark : undefined;
}

export function isComment(line: string, mark: string): boolean {
  return mark !== "" && line.trimStart().startsWith(mark);
}

export function classify({ text, cells }: CsvRecord, layout: CsvLayout): "row" | "comment" | "unclear" {
  const { comment, commentIsCertain, delimiter, names } = layout;
  if (cells.length === 0) {
    const fitsColumns = !commentIsCertain && firstRows(text, delimiter, 1)[0]?.length === names.length;
    return fitsColumns ? "unclear" : "comment";
  }
  if (commentIsCertain || comment !== PLAIN_COMMENT || !text.startsWith("#")) return "row";
  return cells.length === 1 && names.length > 1 ? "comment" : "unclear";
}

export function unclearLine({ comment }: CsvLayout): Error {
  return badInput(
    `This could be a row or a comment. Add --comment '' to read such lines, or --comment='${comment.trim()}' to skip them.`,
  );
}
