/** The checks on variables that graphql-js does not make, or makes too late. */
import {
  isNonNullType,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type DocumentNode,
  type GraphQLSchema,
} from "graphql";
import { badInput, PlauditError } from "../../domain/errors.js";
import { MAX_NESTING } from "./measure.js";

/** Also refuses numbers that JSON has already rounded, which as a key would name somebody else's row. */
export function checkVariables(value: unknown, depth = 0): void {
  if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    throw badInput("A number in the variables is too large for JSON to keep exact. Send it as a string.");
  }
  if (typeof value !== "object" || value === null) return;
  if (depth > MAX_NESTING) {
    throw new PlauditError(
      "LIMIT_EXCEEDED",
      `The variables nest more than ${MAX_NESTING} deep. Flatten them.`,
    );
  }
  for (const inner of Array.isArray(value) ? value : Object.values(value)) checkVariables(inner, depth + 1);
}

export function nonNullVariables(schema: GraphQLSchema, document: DocumentNode): string[] {
  const names = new Set<string>();
  const types = new TypeInfo(schema);
  const note = visitWithTypeInfo(types, {
    VariableDefinition: () => false,
    Variable: ({ name }) => void (isNonNullType(types.getInputType()) && names.add(name.value)),
  });
  visit(document, note);
  return [...names];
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
