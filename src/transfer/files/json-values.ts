/**
 * Cuts JSON into the texts of its objects as it arrives, whether it is JSON Lines, an array, or pretty objects one
 * after another. It only finds where each ends and leaves the rest to JSON.parse. A streaming parser would give
 * values and not texts, and so lose the line numbers and the digits of a long numeric key.
 */
import { badInput } from "../../domain/errors.js";
import type { FilePlace } from "../import/findings.js";
import { chunksFrom, MAX_ROW_LENGTH, type TextInput } from "./text-input.js";

/** Blank lines, comments and code fences. A fence is then reported as a bad line. */
const PREAMBLE = /^\s*(?:(?:\/\/|#|```)[^\n]*\n\s*)*/;
const COMMENT = /^(#|\/\/)/;

type OnValue = (text: string, place: FilePlace) => void;

/** The start of the text, past whatever may come before JSON. */
export function pastPreamble(head: string): string {
  return head.replace(PREAMBLE, "");
}

export function looksLikeJson(head: string): boolean {
  return /^(\{\s*["}]|\[\s*[{[\]])/.test(pastPreamble(head));
}

function tooLong(line: number): Error {
  return badInput(
    `What starts on line ${line} has more than ${MAX_ROW_LENGTH} characters. ` +
      "Give the rows as one array of objects, or put one object on each line.",
  );
}

/** Splits JSON Lines, where a broken line spoils no other. */
class LineSplitter {
  commentLines = 0;
  private unfinished = "";
  private line = 0;

  constructor(private readonly onValue: OnValue) {}

  write(chunk: string): void {
    const lines = chunk.split("\n");
    lines[0] = this.unfinished + lines[0];
    this.unfinished = lines.pop() ?? "";
    for (const text of lines) this.found(text.trim());
    if (this.unfinished.length > MAX_ROW_LENGTH) throw tooLong(this.line + 1);
  }

  end(): void {
    this.found(this.unfinished.trim());
  }

  private found(text: string): void {
    this.line++;
    if (COMMENT.test(text)) this.commentLines++;
    else if (text !== "") this.onValue(text, { line: this.line });
  }
}

/** Splits by counting brackets. The items of an outermost array are values of their own. */
class BracketSplitter {
  commentLines = 0;
  private state: "between" | "comment" | "value" | "string" | "escape" = "between";
  private inArray = false;
  /** How many brackets of the current value are open. */
  private depth = 0;
  private line = 1;
  private place = { line: 1, item: 0 };
  /** The part of the current value that earlier chunks had. */
  private unfinished = "";

  constructor(private readonly onValue: OnValue) {}

  write(chunk: string): void {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const character = chunk.charAt(at);
      if (this.state === "between" && this.startsValue(character)) start = at;
      if (this.state === "comment" && character === "\n") this.state = "between";
      if (this.isInValue() && this.endsValue(character)) {
        this.onValue(this.unfinished + chunk.slice(start, at + 1), this.place);
        [this.state, this.unfinished] = ["between", ""];
      }
      if (character === "\n") this.line++;
    }
    if (this.isInValue()) this.unfinished += chunk.slice(start);
    if (this.unfinished.length > MAX_ROW_LENGTH) throw tooLong(this.place.line);
  }

  end(): void {
    this.write("\n");
    if (!this.inArray && !this.isInValue()) return;
    throw badInput(
      `The JSON was cut short, or lacks a closing bracket, from line ${this.place.line} on. Export it again.`,
    );
  }

  private isInValue(): boolean {
    return this.state !== "between" && this.state !== "comment";
  }

  private startsValue(character: string): boolean {
    if (character === (this.inArray ? "]" : "[")) this.inArray = !this.inArray;
    else if (character === "#" || character === "/") {
      this.state = "comment";
      this.commentLines++;
    } else if (character !== "," && character.trim() !== "") {
      this.state = "value";
      this.place = { line: this.line, item: this.place.item + 1 };
    }
    return this.state === "value";
  }

  private endsValue(character: string): boolean {
    if (this.state !== "value") {
      if (character === "\n") throw badInput(`A quote on line ${this.line} is never closed. Close it.`);
      if (this.state === "escape") this.state = "string";
      else if (character === "\\") this.state = "escape";
      else if (character === '"') this.state = "value";
    } else if (character === '"') this.state = "string";
    else if (character === "{" || character === "[") this.depth++;
    else if (this.depth > 0) return (character === "}" || character === "]") && --this.depth === 0;
    else {
      // A value with no brackets, such as a number, ends with the character after it. It is a bad row in any case.
      if (character === "]") this.inArray = false;
      return ",]\n".includes(character);
    }
    return false;
  }
}

/** Whether the text starts with an array, or with an object that goes on past its first line. */
function spansLines(head: string): boolean {
  return /^(\[|\{ *\n|\{[^\n]*([,{] *\n\s*"|\[ *\n))/.test(pastPreamble(head));
}

/** Calls `onValue` for the text of each row, and gives the number of comment lines. */
export async function eachJsonValue(input: TextInput, onValue: OnValue): Promise<number> {
  const splitter = spansLines(input.head) ? new BracketSplitter(onValue) : new LineSplitter(onValue);
  for await (const chunk of chunksFrom(input)) splitter.write(chunk);
  splitter.end();
  return splitter.commentLines;
}
