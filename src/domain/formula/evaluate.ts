/** Works a formula out for many reactants at once, a column of numbers at a time. No code is made from its text. */
import { roundScore } from "../orders.js";
import { BINARY, UNARY } from "./operations.js";
import type { Expression } from "./syntax.js";

/** The values of a formula's inputs for `size` reactants, one column per input, and those of its means. */
export interface Values {
  readonly size: number;
  readonly inputs: readonly Float64Array[];
  readonly means: readonly number[];
}

/** A column for each depth of an expression, which every evaluation uses again. */
const workspace: Float64Array[] = [];

function columnAt(depth: number, size: number): Float64Array {
  const column = workspace[depth];
  return column && column.length >= size ? column : (workspace[depth] = new Float64Array(size));
}

/** The result is good only until the next evaluation. */
export function evaluate(expression: Expression, values: Values, depth = 0): Float64Array {
  if (expression.node === "input") return values.inputs[expression.index]!;
  const { size } = values;
  const out = columnAt(depth, size);
  switch (expression.node) {
    case "number":
      return out.fill(expression.value, 0, size);
    case "mean":
      return out.fill(values.means[expression.index]!, 0, size);
    case "unary":
      UNARY[expression.operation](out, size, evaluate(expression.operand, values, depth));
      return out;
    case "binary": {
      const left = evaluate(expression.left, values, depth);
      BINARY[expression.operation](out, size, left, evaluate(expression.right, values, depth + 1));
      return out;
    }
    case "choice": {
      const test = evaluate(expression.test, values, depth);
      const yes = evaluate(expression.yes, values, depth + 1);
      const no = evaluate(expression.no, values, depth + 2);
      for (let at = 0; at < size; at++) out[at] = test[at] ? yes[at]! : no[at]!;
      return out;
    }
  }
}

export function finiteOrZero(value: number): number {
  return Number.isFinite(value) ? value : 0;
}

/** Writes each reactant's score to `scores`. */
export function scoresOf(expression: Expression, values: Values, scores: Float64Array): void {
  const exact = evaluate(expression, values);
  for (let at = 0; at < values.size; at++) scores[at] = roundScore(finiteOrZero(exact[at]!));
}

/** The score of one reactant, which is the very number that it gets among many. */
export function scoreOf(expression: Expression, inputs: readonly number[], means: readonly number[]): number {
  const [score = 0] = evaluate(expression, {
    size: 1,
    inputs: inputs.map((value) => Float64Array.of(value)),
    means,
  });
  return roundScore(finiteOrZero(score));
}
