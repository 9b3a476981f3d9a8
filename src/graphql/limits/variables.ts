/** The checks on variables that graphql-js does not make, or makes too late. */
import { badInput, PlauditError } from "../../domain/errors.js";

const MAX_NESTING = 48;
const CHARACTERS_PER_VALUE = 100;

/** Refuses deep nesting, and a number that JSON has rounded, which as a key would name somebody else. */
export function checkVariables(value: unknown, depth = 0): void {
  if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    throw badInput("A number in the variables is too large for JSON to keep exact. Send it as a string.");
  if (typeof value !== "object" || value === null) return;
  if (depth > MAX_NESTING)
    throw new PlauditError(
      "LIMIT_EXCEEDED",
      `The variables nest more than ${MAX_NESTING} deep. Flatten them.`,
    );
  for (const inner of Object.values(value)) checkVariables(inner, depth + 1);
}

/** The number of values in an input, at every level. A long text counts as several. */
export function countValues(value: unknown): number {
  if (typeof value === "string") return 1 + Math.floor(value.length / CHARACTERS_PER_VALUE);
  if (typeof value !== "object" || value === null) return 1;
  let count = 1;
  for (const inner of Object.values(value)) count += countValues(inner);
  return count;
}

/**
 * A nullable variable with a default may stand where null may not. graphql-js notices a null only at the field,
 * and by throwing there in the middle of a list it leaves rejected promises that nobody handles.
 */
export function checkNotNull(names: readonly string[], variables: Record<string, unknown>): void {
  const name = names.find((candidate) => variables[candidate] === null);
  if (name)
    throw badInput(`The variable $${name} is null where that is not allowed. Give a value, or leave it out.`);
}
