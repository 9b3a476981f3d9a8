import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { ORDERS, roundScore } from "../../src/domain/orders.js";
import { matchName, toHundredths } from "../../src/domain/reaction-types.js";
import { canonicalKey, compareKeys } from "../../src/domain/refs.js";
import { parseInstant } from "../../src/domain/time.js";

describe("the formulas", () => {
  test.each([
    ["BAYESIAN_RATE", 1, 500, 3.181818182],
    ["WILSON", 430, 44, 0.877675086],
    ["WILSON", 10, 4, 0.453504588],
    ["WILSON", 0, 11, 0],
    ["HOT", 100, 10_000, 12579.1554889],
    ["CONTROVERSIAL", 50, 50, 100],
    ["CONTROVERSIAL", 100, 50, 12.247448714],
    ["CONTROVERSIAL", 7, 0, 0],
    ["COUNT", 8, -200, 8],
    ["WEIGHT", 8, -200, -2],
  ])("%s of (%d, %d) is %d", (order, a, b, score) => {
    const scoring = { prior: { weight: 10, mean: 3 }, mass: 1 };
    expect(roundScore(ORDERS[order].score({ a, b }, scoring, 1_700_000_000_000))).toBe(score);
  });

  test("a Bayesian score with nothing to divide by is 0", () => {
    expect(ORDERS.BAYESIAN.score({ a: 0, b: 0 }, { prior: { weight: 0, mean: 0.5 }, mass: 1 })).toBe(0);
  });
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
