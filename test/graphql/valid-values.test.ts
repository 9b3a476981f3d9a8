import { expect, test } from "@jest/globals";
import fc from "fast-check";
import {
  coerceInputValue,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isListType,
  parseType,
  typeFromAST,
} from "graphql";
import { coerceIfValid } from "../../src/graphql/limits/valid-values.js";
import { apiSchema } from "../../src/graphql/schema.js";

const SCALARS = { Int: 3, Float: 1.5, Boolean: true, DateTime: "2024-01-01T00:00:00Z", JSON: { a: [1] } };
const stray = fc.constantFrom(null, 7, 1.5, "text", false, [], [null], {}, { unknown: 1 });

/** Mostly what the type takes, with a stray value, a missing field or an unknown one here and there. */
function near(declared) {
  const type = getNullableType(declared);
  const fitting = isListType(type)
    ? fc.oneof(fc.array(near(type.ofType), { maxLength: 2 }), near(type.ofType))
    : isInputObjectType(type)
      ? fc.record(
          Object.fromEntries(Object.values(type.getFields()).map((field) => [field.name, near(field.type)])),
          { requiredKeys: [], noNullPrototype: true },
        )
      : fc.constant(isEnumType(type) ? type.getValues()[0].name : (SCALARS[type.name] ?? "Post"));
  return fc.oneof({ arbitrary: fitting, weight: 25 }, stray);
}

test.each(["RankingInput!", "[ReactInput!]", "[ReacterRef]!", "ReactantInput"])(
  "a %s is coerced as graphql-js coerces it, or left to that",
  (text) => {
    const type = typeFromAST(apiSchema(), parseType(text));
    const outcomes = fc.sample(near(type), { seed: 1, numRuns: 400 }).map((value) => {
      let isValid = true;
      const expected = coerceInputValue(value, type, () => (isValid = false));
      expect(coerceIfValid(value, type)).toEqual(isValid ? expected : undefined);
      return isValid;
    });
    expect(new Set(outcomes).size).toBe(2);
  },
);
