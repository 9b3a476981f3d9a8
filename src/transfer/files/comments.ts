/**
 * Tells the comment lines of a CSV file from its rows. A key may start with "#" too, so the file itself decides:
 * one that opens with a comment has comments, and in any other a line that fits the columns is a row.
 */
import { quoted } from "../../domain/errors.js";
import { firstRows, type CsvRecord } from "./csv-records.js";
import type { CsvLayout } from "./csv-layout.js";
import type { RowCheck } from "./row-check.js";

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

/** Counts the comments, and warns where a line could have been meant the other way. */
export class CommentFilter {
  constructor(
    private readonly layout: CsvLayout,
    private readonly check: RowCheck,
  ) {}

  /** Whether the record is a comment, and so is to be left out. */
  skips({ line, text, cells }: CsvRecord): boolean {
    const { comment, commentIsCertain, delimiter, names } = this.layout;
    if (cells.length === 0) {
      this.check.commentLines++;
      if (!commentIsCertain && firstRows(text, delimiter, 1)[0]?.length === names.length) {
        const advice = "If it is a row, add --comment ''.";
        this.check.warn("comment", `Line ${line}, ${quoted(text)}, was skipped as a comment. ${advice}`);
      }
      return true;
    }
    if (commentIsCertain || comment !== PLAIN_COMMENT || !text.startsWith("#")) return false;
    if (cells.length === 1 && names.length > 1) {
      this.check.commentLines++;
      return true;
    }
    const advice = "If it is a comment, add --comment '#'.";
    this.check.warn("not a comment", `Line ${line}, ${quoted(text)}, was read as a row. ${advice}`);
    return false;
  }
}
