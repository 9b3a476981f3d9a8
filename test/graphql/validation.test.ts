import { expect, test } from "@jest/globals";
import { getIntrospectionQuery, parse, specifiedRules, validate as validateAtOnce } from "graphql";
import { runAtOnce } from "../../src/fairness/pace.js";
import { validate } from "../../src/graphql/execution/validation.js";
import { apiSchema } from "../../src/graphql/schema.js";

const stepsOf = (text) => validate(apiSchema(), parse(text), specifiedRules);

function messagesOf(text) {
  try {
    runAtOnce(stepsOf(text));
    return [];
  } catch ({ errors }) {
    return errors.map(({ message }) => message);
  }
}

test.each([
  [0, getIntrospectionQuery()],
  [2, "{ nothing viewer }"],
  [2, "query ($unused: Int) { reactant(ref: $missing) { key } }"],
  [3, "query @skip(if: true) { eventCursor @include(if: true) @include(if: 1) }"],
  [1, "{ a: eventCursor a: viewer { key } }"],
  [
    3,
    'query ($a: Nothing) { reactant(ref: { type: "Post", type: "Post", key: 1 }) { ...F } } fragment F on Reactant { key }',
  ],
  [2, "type Mine { a: Other } { eventCursor }"],
])("finds the %i errors that graphql-js finds in %j", (count, text) => {
  const expected = validateAtOnce(apiSchema(), parse(text)).map(({ message }) => message);
  expect([messagesOf(text), expected.length]).toEqual([expected, count]);
});

test("a long document takes many steps, and its errors are cut short", () => {
  const aliases = (field) => `{ ${Array.from({ length: 3000 }, (_, at) => `a${at}: ${field}`).join(" ")} }`;
  expect([...stepsOf(aliases("eventCursor"))].length).toBeGreaterThan(10);
  expect(messagesOf(aliases("nothing"))).toHaveLength(21);
});
