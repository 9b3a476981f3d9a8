/** Reads JSON a row at a time, whether it is JSON Lines, an array, or pretty-printed objects one after another. */
import { getManyValues, none } from "stream-chain/defs.js";
import { Assembler } from "stream-json/assembler.js";
import { jsoncParser } from "stream-json/jsonc/parser.js";
import type { Token } from "stream-json/parser.js";
import { badInput } from "../../domain/errors.js";
import type { FileLocation } from "../import/findings.js";
import { chunksFrom, MAX_ROW_LENGTH, type TextInput } from "./text-input.js";

export const JSON_SHAPE = "Put one whole object on each line, or all of them in one array.";

const TOKENS = { jsonStreaming: true, streamValues: false, streamWhitespace: false };
const NO_COMMENTS = { streamComments: false, packComments: false };

/** It looks past comments and code fences, so that those are reported as bad JSON and not as bad CSV. */
export function looksLikeJson(head: string): boolean {
  return /^(\{\s*["'}/]|\[\s*[{[\]/])/.test(head.replace(/^\s*(?:(?:\/\/|#|```).*\n\s*)*/, ""));
}

/** Calls `onValue` for each outermost value, or for each item of one that is an array. */
export async function eachJsonValue(
  input: TextInput,
  { numberAsString }: { numberAsString: boolean },
  onValue: (value: unknown, place: FileLocation) => void,
): Promise<void> {
  const tokenize = jsoncParser({ ...TOKENS, ...NO_COMMENTS });
  const assembler = new Assembler({ numberAsString });
  let [line, items, rowLength, inArray] = [1, 0, 0, false];
  let place: FileLocation = { line };

  /** `none` tells the parser that the input has ended. */
  function tokensOf(text: string | typeof none): Token[] {
    try {
      const tokens = tokenize(text as string);
      return tokens === none ? [] : (getManyValues(tokens) as Token[]);
    } catch (error) {
      const fault = text === none ? "is cut short or broken at its end" : `is broken on line ${line}`;
      throw badInput(`The JSON ${fault} (${(error as Error).message}). ${JSON_SHAPE}`);
    }
  }

  function take(token: Token): void {
    if (assembler.done && token.name === (inArray ? "endArray" : "startArray")) {
      inArray = !inArray;
      return;
    }
    if (assembler.done) place = inArray ? { line, item: ++items } : { line };
    if (!assembler.consume(token).done) return;
    rowLength = 0;
    onValue(assembler.current, place);
  }

  for await (const chunk of chunksFrom(input)) {
    // The tokens have no line numbers, so the parser is given a line at a time.
    for (const text of chunk.split(/(?<=\n)/)) {
      rowLength += text.length;
      tokensOf(text).forEach(take);
      if (rowLength > MAX_ROW_LENGTH) {
        throw badInput(
          `The row on line ${place.line} has more than ${MAX_ROW_LENGTH} characters. ${JSON_SHAPE}`,
        );
      }
      if (text.endsWith("\n")) line++;
    }
  }
  tokensOf(none).forEach(take);
}
