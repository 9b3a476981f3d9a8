/** A formula is an expression over a reactant's numbers, which gives its score. This is its form once it is parsed. */
import { PlauditError } from "../errors.js";

export const PLAIN_INPUTS = ["up", "down", "for", "against", "count", "weight", "age", "created"] as const;
export const TYPE_INPUTS = ["countOf", "ratesOf", "weightOf"] as const;
export const FUNCTIONS_OF_ONE = ["abs", "sign", "sqrt", "exp", "ln", "log10", "floor", "ceil"] as const;
export const FUNCTIONS_OF_MANY = ["min", "max"] as const;

/** Operators that bind more tightly have higher numbers, as in JavaScript. */
export const PRECEDENCE = {
  "||": 1,
  "&&": 2,
  "==": 3,
  "!=": 3,
  "<": 4,
  "<=": 4,
  ">": 4,
  ">=": 4,
  "+": 5,
  "-": 5,
  "*": 6,
  "/": 6,
  "**": 7,
};

export type UnaryOperation = (typeof FUNCTIONS_OF_ONE)[number] | "negate" | "not";
export type BinaryOperation = (typeof FUNCTIONS_OF_MANY)[number] | keyof typeof PRECEDENCE;

export type InputName =
  | { readonly kind: (typeof PLAIN_INPUTS)[number] | "random" }
  | { readonly kind: (typeof TYPE_INPUTS)[number]; readonly typeName: string }
  | { readonly kind: "decayed"; readonly hours: number }
  | { readonly kind: "extra"; readonly column: string };

/** One number of a reactant. `label` is how a formula writes it, and `offset` is where this one first does. */
export type Input = InputName & { readonly label: string; readonly offset: number };

/** An input or a mean is given by its index in the formula's list of them. */
export type Expression =
  | { readonly node: "number"; readonly value: number }
  | { readonly node: "input" | "mean"; readonly index: number }
  | { readonly node: "unary"; readonly operation: UnaryOperation; readonly operand: Expression }
  | {
      readonly node: "binary";
      readonly operation: BinaryOperation;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly node: "choice"; readonly test: Expression; readonly yes: Expression; readonly no: Expression };

export interface Mean {
  readonly label: string;
  readonly term: Expression;
}

export interface Formula {
  readonly text: string;
  readonly score: Expression;
  readonly inputs: readonly Input[];
  readonly means: readonly Mean[];
  /** For a Bayesian order, the weight and the mean of its prior, which share the score's means. Otherwise empty. */
  readonly prior: readonly Expression[];
}

/** The position counts characters from 1, so an emoji is one. */
export function formulaError(text: string, offset: number, cause: string): PlauditError {
  const position = [...text.slice(0, offset)].length + 1;
  const message = `The formula has a mistake at position ${position}: ${cause}`;
  return new PlauditError("BAD_USER_INPUT", message, { details: { position } });
}
