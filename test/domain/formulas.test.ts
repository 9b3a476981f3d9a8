import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { PlauditError } from "../../src/domain/errors.js";
import { scoreOf } from "../../src/domain/formula/evaluate.js";
import { parseFormula } from "../../src/domain/formula/parser.js";

const valueOf = (text) => scoreOf(parseFormula(text).score, [], []);

test.each([
  ["1 + 2 * 3 ** 2", 19],
  ["2 ** 3 ** 2", 512],
  ["2 ** -1", 0.5],
  ["-(2 ** 2)", -4],
  ["8 - 2 - 1", 5],
  ["8 / 2 / 2", 2],
  ["1 + 1 < 3 == 1", 1],
  ["0 && 1 || 5", 1],
  ["3 && 4", 1],
  ["!5 + !0", 1],
  ["0 ? 1 : 0 ? 2 : 3", 3],
  ["1 / 0", 0],
  ["0 / 0 + 2", 2],
  ["ln(0)", 0],
  ["sqrt(-1) + 1", 0],
  ["exp(1000)", 0],
  ["1 / exp(1000) + 1", 1],
  ["min(3, 1, 2) + max(4)", 5],
  ["floor(-.5) + ceil(1e-3)", 0],
  ["1 / 3", 0.333333333],
])("%s is %d", (text, value) => {
  expect(valueOf(text)).toBe(value);
});

test.each([
  ["up ^ 2", /position 4: .*\*\*/],
  ["up + likes", /position 6: "likes" is an unknown name/],
  ["constructor", /unknown name/],
  ["up.length", /position 3: .*member access/],
  ['extra["a"]', /position 6: .*member access/],
  ["extra.a.b", /position 8: .*member access/],
  ['up + "2"', /position 6: there is a string where a number belongs/],
  ["countOf(Star)", /position 9: .*name in quotes/],
  ['countOf("🎉") 1', /position 14: .*operator/],
  ['countOf("Star', /position 9: the string never ends/],
  ["mean(up + mean(up))", /position 11: mean does not nest/],
  ["decayed(up)", /position 9: .*number of hours/],
  ["decayed(0.09)", /0.1 to 87600/],
  ["decayed(87601)", /0.1 to 87600/],
  [
    "decayed(1) + decayed(2) + decayed(3) + decayed(4) + decayed(1.0) + decayed(5)",
    /position 68: .*at most 4/,
  ],
  ["-up ** 2", /position 5: it is unclear/],
  ["abs(up, down)", /position 7/],
  ["up = 1", /==/],
  ["1e999", /too large/],
  ["(up", /position 4: the formula ends/],
  [" ", /position 2: the formula ends/],
  [`up${" ".repeat(999)}`, /longer than 1000/],
])("%s is refused, with its position and cause", (text, message) => {
  expect(() => parseFormula(text)).toThrow(
    expect.objectContaining({ code: "BAD_USER_INPUT", message: expect.stringMatching(message) }),
  );
});

test("the deepest formulas that fit are worked out", () => {
  expect(
    [`${"(".repeat(499)}7${")".repeat(499)}`, `${"-".repeat(998)}7`, `7${"**1".repeat(333)}`].map(valueOf),
  ).toEqual([7, 7, 7]);
});

test("random text gives a formula with a finite score, or a coded error, and nothing else", () => {
  const words =
    'up weight age extra . a mean decayed countOf "Star" \' min abs __proto__ ( ( ) ) , ? : + - ** / ! && == ^ 1 0.1 1e308 \\ 🎉'.split(
      " ",
    );
  const soup = fc.array(fc.constantFrom(...words), { maxLength: 9 }).map((some) => some.join(" "));
  const outcomes = fc
    .sample(fc.oneof(soup, soup, fc.string({ unit: "binary" })), { seed: 1, numRuns: 10_000 })
    .map((text) => {
      try {
        const { score, inputs, means } = parseFormula(text);
        return Number.isFinite(
          scoreOf(
            score,
            inputs.map(() => 2),
            means.map(() => 3),
          ),
        )
          ? "formula"
          : text;
      } catch (error) {
        return error instanceof PlauditError ? error.code : text;
      }
    });
  expect(new Set(outcomes)).toEqual(new Set(["formula", "BAD_USER_INPUT"]));
});
