/** Reads JSON objects as rows, whose columns are their keys. */
import { LRUCache } from "lru-cache";
import { badInput, PlauditError, quoted } from "../../domain/errors.js";
import { shellWord } from "../wording.js";
import { Binding, type FieldOptions } from "./fields.js";
import { eachJsonValue, JSON_SHAPE } from "./json-values.js";
import { nullWordTest, type NullOptions } from "./null-words.js";
import type { RowCheck } from "./row-check.js";
import type { TextInput } from "./text-input.js";

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function asObject(value: unknown): Record<string, unknown> {
  if (isObject(value)) return value;
  throw badInput(`The row is not a JSON object. ${JSON_SHAPE}`);
}

/** A value as a cell would have it. A list or an object gives an empty one. */
function asText(value: unknown): string {
  return typeof value === "string" || typeof value === "boolean" ? String(value) : "";
}

function bindObject(object: Record<string, unknown>, options: FieldOptions): Binding {
  try {
    return new Binding(Object.keys(object), options, [Object.values(object).map(asText)]);
  } catch (error) {
    const [wrapper] = Object.entries(object).find(([, it]) => Array.isArray(it) && isObject(it[0])) ?? [];
    if (!(error instanceof PlauditError) || wrapper === undefined) throw error;
    const filter = `.[${JSON.stringify(wrapper)}]`;
    const command = `jq ${shellWord(filter)} FILE | plaudit import -`;
    throw badInput(`${error.message} If the rows are inside ${quoted(wrapper)}, take them out: ${command}`);
  }
}

export async function readJson(
  input: TextInput,
  options: FieldOptions & NullOptions,
  check: RowCheck,
): Promise<void> {
  // JSON has a null of its own, so a string stands for no value only where the operator says so.
  const isNullWord = nullWordTest(options.null ?? []);
  const bindings = new LRUCache<string, Binding>({ max: 100 });
  const bind = (object: Record<string, unknown>): Binding => {
    const signature = JSON.stringify(Object.keys(object));
    let binding = bindings.get(signature);
    if (!binding) {
      binding = bindObject(object, options);
      bindings.set(signature, binding);
      check.noteColumns(binding);
    }
    return binding;
  };

  // Numbers stay as they were written, because a double cannot hold a key such as 9007199254740993.
  await eachJsonValue(input, { numberAsString: true }, (row, place) =>
    check.row(place, () => {
      const object = asObject(row);
      const [binding, values] = [bind(object), Object.values(object)];
      check.unused.watch(binding, (at) => asText(values[at]));
      return binding.row((at, field) => {
        const value = values[at] ?? "";
        if (typeof value === "string") return isNullWord(value) ? check.nullCell() : value;
        if (typeof value === "boolean" && field === "type") return String(value);
        if (Array.isArray(value) && field === "tags") return JSON.stringify(value);
        throw badInput("The value must be a string, a number or null.");
      });
    }),
  );
}
