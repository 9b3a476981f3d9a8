/** Random formulas, each as its text and as a function `(row, mean)` over the oracle's rows. */
import fc from "fast-check";
import { divide } from "./oracle.js";

const leaf = (text, value) => ({ text, value });
const WHOLE_INPUTS = [
  ...["up", "down", "count"].map((name) => leaf(name, (row) => row[name])),
  leaf('countOf("star")', (row) => row.countOf("Star")),
  leaf("extra.comments", (row) => row.comments),
];
const LEAVES = [
  ...WHOLE_INPUTS,
  ...["weight", "age", "created"].map((name) => leaf(name, (row) => row[name])),
  leaf("ratesOf('Star')", (row) => row.ratesOf("Star")),
  leaf('weightOf("Boo")', (row) => row.weightOf("Boo")),
  ...[0, 1, 2, 0.5, 1e3].map((number) => leaf(String(number), () => number)),
  // Sums of whole numbers are the same in any order, so these means are exact.
  ...WHOLE_INPUTS.map(({ text, value }) => leaf(`mean(${text})`, (_row, mean) => mean(value))),
];

const UNARY = {
  ...Object.fromEntries(
    ["abs", "sign", "sqrt", "exp", "log10", "floor", "ceil"].map((name) => [name, Math[name]]),
  ),
  ln: Math.log,
  "-": (a) => -a,
  "!": (a) => Number(!a),
};
const BINARY = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": divide,
  "**": (a, b) => a ** b,
  "<": (a, b) => Number(a < b),
  "<=": (a, b) => Number(a <= b),
  ">": (a, b) => Number(a > b),
  ">=": (a, b) => Number(a >= b),
  "==": (a, b) => Number(a === b),
  "!=": (a, b) => Number(a !== b),
  "&&": (a, b) => Number(Boolean(a && b)),
  "||": (a, b) => Number(Boolean(a || b)),
  min: Math.min,
  max: Math.max,
};

const unary = ([name, a]) => leaf(`(${name}(${a.text}))`, (...it) => UNARY[name](a.value(...it)));
const binary = ([name, a, b]) =>
  leaf(/\w/.test(name) ? `${name}(${a.text}, ${b.text})` : `(${a.text} ${name} ${b.text})`, (...it) =>
    BINARY[name](a.value(...it), b.value(...it)),
  );
const choice = ([test, yes, no]) =>
  leaf(`(${test.text} ? ${yes.text} : ${no.text})`, (...it) => (test.value(...it) ? yes : no).value(...it));

function upTo(depth) {
  if (depth === 0) return fc.constantFrom(...LEAVES);
  const inner = upTo(depth - 1);
  return fc.oneof(
    { withCrossShrink: true },
    upTo(0),
    fc.tuple(fc.constantFrom(...Object.keys(UNARY)), inner).map(unary),
    { weight: 5, arbitrary: fc.tuple(fc.constantFrom(...Object.keys(BINARY)), inner, inner).map(binary) },
    fc.tuple(inner, inner, inner).map(choice),
  );
}

/** A decayed weight is not exact, so it is only ever added: a comparison would turn its last digit into a whole step. */
const decaying = fc
  .constantFrom(0.1, 1, 24, 87_600)
  .map((hours) =>
    leaf(`decayed(${hours}) + decayed(2) + up`, (row) => row.decayed(hours) + row.decayed(2) + row.up),
  );

export const randomFormula = fc.oneof({ weight: 4, arbitrary: upTo(3) }, decaying);
