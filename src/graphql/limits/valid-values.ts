/**
 * Coerces a variable that has no mistake, several times quicker than graphql-js, which is ready to say where one is.
 * Anything else is left to that.
 */
import {
  isInputObjectType,
  isListType,
  isNonNullType,
  type GraphQLInputObjectType,
  type GraphQLInputType,
} from "graphql";
import { Json } from "../types/scalars.js";

/** Gives undefined for a value that it does not take. */
type Coercer = (value: unknown) => unknown;

const byObjectType = new WeakMap<GraphQLInputObjectType, Coercer>();

function objectCoercer(type: GraphQLInputObjectType): Coercer {
  const fields = Object.values(type.getFields()).map(({ name, type, defaultValue }) => ({
    name,
    defaultValue,
    isRequired: isNonNullType(type),
    coerce: coercerOf(type),
  }));
  return (value) => {
    if (typeof value !== "object" || Array.isArray(value)) return undefined;
    const coerced: Record<string, unknown> = {};
    let known = 0;
    for (const { name, defaultValue, isRequired, coerce } of fields) {
      const given = (value as Record<string, unknown>)[name];
      const result = given === undefined ? defaultValue : coerce(given);
      if (result !== undefined) coerced[name] = result;
      else if (given !== undefined || isRequired) return undefined;
      if (given !== undefined) known++;
    }
    return known === Object.keys(value!).length ? coerced : undefined;
  };
}

/** For a value that is not null. */
function presentCoercer(type: GraphQLInputType): Coercer {
  if (isNonNullType(type)) return presentCoercer(type.ofType);
  if (isListType(type)) {
    const coerce = coercerOf(type.ofType);
    return (value) => {
      const list = Array.isArray(value) ? value.map(coerce) : [coerce(value)];
      return list.includes(undefined) ? undefined : list;
    };
  }
  if (isInputObjectType(type)) {
    if (!byObjectType.has(type)) byObjectType.set(type, objectCoercer(type));
    return byObjectType.get(type)!;
  }
  // A scalar would spell a misplaced object out in its error, however large that is.
  return (value) =>
    typeof value === "object" && type.name !== Json.name ? undefined : (type.parseValue(value) as unknown);
}

function coercerOf(type: GraphQLInputType): Coercer {
  const [coerce, forNull] = [presentCoercer(type), isNonNullType(type) ? undefined : null];
  return (value) => (value === null ? forNull : value === undefined ? undefined : coerce(value));
}

/** Undefined if the value is missing, or has a mistake. */
export function coerceIfValid(value: unknown, type: GraphQLInputType): unknown {
  try {
    return coercerOf(type)(value);
  } catch {
    return undefined;
  }
}
