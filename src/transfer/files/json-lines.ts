/** Reads JSON Lines: one object on each line. */
import { LRUCache } from "lru-cache";
import { badInput } from "../../domain/errors.js";
import { Binding, type FieldOptions } from "./fields.js";
import type { RowCheck } from "./row-check.js";
import { chunksFrom, MAX_ROW_LENGTH, type TextInput } from "./text-input.js";

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.e+-]*)/gi;

/** Calls `onLine` for each line that is not blank. */
export async function eachLine(
  input: TextInput,
  onLine: (text: string, line: number) => void,
): Promise<void> {
  let [unfinished, line] = ["", 0];
  const found = (text: string): void => {
    const trimmed = text.trim();
    line++;
    if (trimmed !== "") onLine(trimmed, line);
  };
  for await (const chunk of chunksFrom(input)) {
    const lines = chunk.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    lines.forEach(found);
    if (unfinished.length > MAX_ROW_LENGTH) {
      throw badInput(
        `Line ${line + 1} has more than ${MAX_ROW_LENGTH} characters. Put one object on each line.`,
      );
    }
  }
  found(unfinished);
}

export function parseObject(text: string): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw badInput(`The line is not JSON: ${(error as Error).message}. Put one whole object on each line.`);
  }
  if (typeof value === "object" && value !== null && !Array.isArray(value))
    return value as Record<string, unknown>;
  throw badInput("The line is not a JSON object. Put one object on each line.");
}

/** The object with its numbers as they were written: a double cannot hold a key such as 9007199254740993. */
function withNumbersAsText(text: string): Record<string, unknown> {
  return parseObject(
    text.replace(STRING_OR_NUMBER, (token, number?: string) => (number ? `"${number}"` : token)),
  );
}

export function readJsonLines(input: TextInput, options: FieldOptions, check: RowCheck): Promise<void> {
  const { decoder } = input;
  const bindings = new LRUCache<string, Binding>({ max: 100 });
  const bind = (names: string[]): Binding => {
    const signature = JSON.stringify(names);
    let binding = bindings.get(signature);
    if (!binding) {
      binding = new Binding(
        names.map((name) => decoder.readable(name)),
        options,
      );
      bindings.set(signature, binding);
      check.noteColumns(binding);
    }
    return binding;
  };

  return eachLine(input, (text, line) =>
    check.row(line, () => {
      const object = parseObject(text);
      const values = Object.values(object);
      let written: unknown[] | undefined;
      return bind(Object.keys(object)).row(line, (at, field) => {
        const value = values[at] ?? "";
        if (typeof value === "string") return decoder.exact(value);
        if (typeof value !== "number") throw badInput("The value must be a string, a number or null.");
        if (field === "rate" || field === "created_at") return String(value);
        written ??= Object.values(withNumbersAsText(text));
        return written[at] as string;
      });
    }),
  );
}
