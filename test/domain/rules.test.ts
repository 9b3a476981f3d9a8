import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { scoreOf } from "../../src/domain/formula/evaluate.js";
import { parseFormula } from "../../src/domain/formula/parser.js";
import { ORDERS } from "../../src/domain/orders.js";
import { matchName, toHundredths } from "../../src/domain/reaction-types.js";
import { canonicalKey, compareKeys } from "../../src/domain/refs.js";
import { parseInstant } from "../../src/domain/time.js";

test.each([
  ["BAYESIAN_RATE", { countOf: 1, ratesOf: 5 }, 3.181818182],
  ["WILSON", { up: 430, down: 44 }, 0.877675086],
  ["WILSON", { up: 10, down: 4 }, 0.453504588],
  ["WILSON", { up: 0, down: 11 }, -0.741159983],
  ["HOT", { weight: 100, created: 1_700_000_000 }, 12579.1554889],
  ["CONTROVERSIAL", { up: 50, down: 50 }, 100],
  ["CONTROVERSIAL", { up: 100, down: 50 }, 12.247448714],
  ["CONTROVERSIAL", { up: 7, down: 0 }, 0],
  ["COUNT", { countOf: 8 }, 8],
  ["WEIGHT", { weightOf: -2 }, -2],
  ["BAYESIAN", { up: 0, down: 0, priorWeight: "0" }, 0],
])("%s of %j is %d", (order, { priorWeight = "10", ...values }, expected) => {
  const { score, inputs } = parseFormula(
    ORDERS[order].formula({ weight: priorWeight, mean: "3", type: { name: "Star" } }),
  );
  expect(
    scoreOf(
      score,
      inputs.map(({ kind }) => values[kind]),
      [],
    ),
  ).toBe(expected);
});

test.each([
  [1.005, 101],
  [4.35, 435],
  [0.004, 0],
  [99.994, 9999],
])("the rate %d is %d hundredths", (rate, hundredths) => {
  expect(toHundredths(rate)).toBe(hundredths);
});

test("names match across case, composition and the emoji selector, and no further", () => {
  expect(matchName("CAF\u00c9")).toBe(matchName("cafe\u0301"));
  expect(matchName("STRASSE")).toBe(matchName("stra\u00dfe"));
  expect(matchName("\u2764\ufe0f")).toBe(matchName("\u2764"));
  expect(matchName("👍🏽")).not.toBe(matchName("👍"));
  expect(matchName("cafe")).not.toBe(matchName("caf\u00e9"));
});

test("keys are ordered by their UTF-8 bytes", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "B", " ", "\uff5e", "😀", "😁", "é"), maxLength: 3 });
  fc.assert(
    fc.property(text, text, (a, b) => {
      expect(Math.sign(compareKeys(a, b, "string"))).toBe(Buffer.compare(Buffer.from(a), Buffer.from(b)));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("a key's length is counted in characters", () => {
  expect(canonicalKey("😀".repeat(191), "string", "key")).toHaveLength(382);
  expect(() => canonicalKey("😀".repeat(192), "string", "key")).toThrow(/longer than 191/);
});

test.each(["2024-02-30T00:00:00Z", "2024-05-01T12:00:00", "2024-05-01", "2024-05-01T24:00:00Z", "yesterday"])(
  "%s is not an instant",
  (text) => expect(parseInstant(text)).toBeUndefined(),
);
