import { expect, jest, test } from "@jest/globals";
import {
  getIntrospectionQuery,
  Lexer,
  parse,
  Source,
  specifiedRules,
  validate as validateAtOnce,
} from "graphql";
import { runAtOnce } from "../../src/fairness/pace.js";
import { parseInSteps } from "../../src/graphql/execution/parsing.js";
import { survey } from "../../src/graphql/execution/survey.js";
import { validate } from "../../src/graphql/execution/validation.js";
import { apiSchema } from "../../src/graphql/schema.js";

function stepsOf(text) {
  const [schema, document] = [apiSchema(), parse(text)];
  return validate(schema, document, specifiedRules, runAtOnce(survey(schema, document)));
}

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
  [
    2,
    "query ($n: Int, $key: ID) { ...F } fragment F on Query { reactants(refs: [{ type: $n, key: $key }]) { key } }",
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

const refs = Array.from({ length: 4000 }, (_, at) => `{ type: "Post" # ${at}\n key: ${at} }`).join();
const LONG = `query ($a: [Int] = [1]) { a: reactants(refs: [${refs}]) { ${"key ... on Reactant { type } ".repeat(900)} } }`;

test("a long document is parsed in many steps, to the tree that graphql-js makes", () => {
  const steps = () => parseInSteps(new Lexer(new Source(LONG)));
  expect([...steps()].length).toBeGreaterThan(8);
  expect(JSON.stringify(runAtOnce(steps()))).toBe(JSON.stringify(parse(LONG)));
});

test("a mistake at its end is reported as graphql-js reports it", () => {
  const broken = `${LONG.slice(0, -1)} b(: 1) }`;
  const errorOf = (run) => Promise.resolve().then(run).catch(String);
  return Promise.all(
    [() => runAtOnce(parseInSteps(new Lexer(new Source(broken)))), () => parse(broken)].map(errorOf),
  ).then(([own, expected]) => expect([own, own.includes("Expected Name")]).toEqual([expected, true]));
});

test("no token is read again and again, whatever makes the document long", () => {
  const text = `query (${"$a: Int ".repeat(3000)}) ${"@a ".repeat(3000)}{ b(${"c: 1 ".repeat(3000)}) ${"d ".repeat(3000)}}`;
  const lexer = new Lexer(new Source(text));
  const advance = jest.spyOn(lexer, "advance");
  expect([...parseInSteps(lexer)].length).toBeGreaterThan(7);
  expect(advance.mock.calls.length).toBeLessThan(1.02 * parse(text).tokenCount);
});
