/** The checks on variables that graphql-js does not make, or makes too late. */
import {
  coerceInputValue,
  getNullableType,
  getVariableValues,
  GraphQLError,
  isInputObjectType,
  isListType,
  typeFromAST,
  type GraphQLInputType,
  type GraphQLSchema,
  type GraphQLType,
  type OperationDefinitionNode,
} from "graphql";
import type { Limits } from "../../config/config.js";
import { badInput, PlauditError } from "../../domain/errors.js";
import type { Steps } from "../../fairness/request-scope.js";
import { Json } from "../types/scalars.js";
import { MAX_NESTING } from "./measure.js";
import { coerceIfValid } from "./valid-values.js";
import { RequestError } from "../execution/refusals.js";

const MAX_ERRORS = 10;
/** graphql-js spells a value out in each error about it, which is slow for one with more values than this. */
const PRINTABLE_VALUES = 200;
/** A list up to this long is quick to coerce, and is then refused by the field that it is too long for. */
const HARMLESS_LENGTH = 2000;

/** Gives the number of values. It refuses those that JSON has rounded, which as a key would name somebody else. */
export function checkVariables(value: unknown, depth = 0): number {
  if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    throw badInput("A number in the variables is too large for JSON to keep exact. Send it as a string.");
  }
  if (typeof value !== "object" || value === null) return 1;
  if (depth > MAX_NESTING) {
    throw new PlauditError(
      "LIMIT_EXCEEDED",
      `The variables nest more than ${MAX_NESTING} deep. Flatten them.`,
    );
  }
  let values = 1;
  for (const inner of Array.isArray(value) ? value : Object.values(value))
    values += checkVariables(inner, depth + 1);
  return values;
}

/** The entries of all the lists in a value. What a scalar holds is not counted, as it is never looked into. */
function listEntries(value: unknown, declared: GraphQLType | undefined): number {
  if (typeof value !== "object" || value === null) return 0;
  const type = getNullableType(declared);
  if (isListType(type)) return Array.isArray(value) ? value.length : listEntries(value, type.ofType);
  if (!isInputObjectType(type)) return 0;
  const given = value as Record<string, unknown>;
  return Object.values(type.getFields()).reduce(
    (sum, field) => sum + listEntries(given[field.name], field.type),
    0,
  );
}

/** Where a value has an object or a list that should be a scalar, as a path such as `[3].key`. */
function misplacedObject(value: unknown, declared: GraphQLInputType): string | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  const type = getNullableType(declared);
  if (isListType(type)) {
    for (const [at, entry] of (Array.isArray(value) ? value : [value]).entries()) {
      const path = misplacedObject(entry, type.ofType);
      if (path !== undefined) return `[${at}]${path}`;
    }
  } else if (isInputObjectType(type)) {
    for (const field of Object.values(type.getFields())) {
      const path = misplacedObject((value as Record<string, unknown>)[field.name], field.type);
      if (path !== undefined) return `.${field.name}${path}`;
    }
  } else if (type.name !== Json.name) return "";
  return undefined;
}

/** Stops at the first mistake, and says only where it is. */
function coerceWithoutPrinting(name: string, value: unknown, type: GraphQLInputType): unknown {
  const refuse = (path: string, problem: string): never => {
    throw new RequestError("BAD_USER_INPUT", [
      new GraphQLError(`$${name}${path} has an invalid value. ${problem}`),
    ]);
  };
  const misplaced = misplacedObject(value, type);
  if (misplaced !== undefined) refuse(misplaced, "It cannot be an object or a list.");
  return coerceInputValue(value, type, (path, _invalid, { message }) =>
    refuse(path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join(""), message),
  );
}

/** One variable per step, so none may be so long that coercing it holds up other callers. `values` counts them all. */
export function* coerceVariables(
  schema: GraphQLSchema,
  { variableDefinitions = [] }: OperationDefinitionNode,
  { given, values }: { given: Record<string, unknown>; values: number },
  { maxPageSize, maxBatchSize }: Limits,
): Steps<Record<string, unknown>> {
  const variables: [string, unknown][] = [];
  for (const definition of variableDefinitions) {
    yield;
    const name = definition.variable.name.value;
    const type = typeFromAST(schema, definition.type) as GraphQLInputType;
    const entries = values > HARMLESS_LENGTH ? listEntries(given[name], type) : 0;
    if (entries > Math.max(HARMLESS_LENGTH, maxPageSize, maxBatchSize)) {
      throw new PlauditError(
        "LIMIT_EXCEEDED",
        `$${name} lists ${entries} things, past limits.maxPageSize and limits.maxBatchSize. Split the request.`,
      );
    }
    const valid = Object.hasOwn(given, name) ? coerceIfValid(given[name], type) : undefined;
    if (valid !== undefined) {
      variables.push([name, valid]);
      continue;
    }
    if (values > PRINTABLE_VALUES && checkVariables(given[name]) > PRINTABLE_VALUES) {
      variables.push([name, coerceWithoutPrinting(name, given[name], type)]);
      continue;
    }
    const { coerced, errors = [] } = getVariableValues(schema, [definition], given, {
      maxErrors: MAX_ERRORS,
    });
    if (!coerced) throw new RequestError("BAD_USER_INPUT", errors);
    variables.push(...Object.entries(coerced));
  }
  return Object.fromEntries(variables);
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
