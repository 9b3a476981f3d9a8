/** Parses a formula. It knows no store, so it does not check the names of reaction types and columns. */
import { badInput, quoted, type PlauditError } from "../errors.js";
import { longerThan } from "../refs.js";
import {
  formulaError,
  FUNCTIONS_OF_MANY,
  FUNCTIONS_OF_ONE,
  PLAIN_INPUTS,
  PRECEDENCE,
  TYPE_INPUTS,
  type Expression,
  type Formula,
  type Input,
  type InputName,
  type Mean,
} from "./syntax.js";
import { stringValue, tokensOf, type Token } from "./tokens.js";

const MAX_LENGTH = 1000;
const MAX_HALF_LIVES = 4;
const [MIN_HOURS, MAX_HOURS] = [0.1, 87_600];
const NAMES = [
  ...PLAIN_INPUTS,
  ...TYPE_INPUTS,
  "decayed",
  "random",
  "extra",
  "mean",
  ...FUNCTIONS_OF_ONE,
  ...FUNCTIONS_OF_MANY,
];

function isOneOf<Name extends string>(names: readonly Name[], name: string): name is Name {
  return (names as readonly string[]).includes(name);
}

class Parser {
  readonly inputs: Input[] = [];
  readonly means: Mean[] = [];
  private text = "";
  private tokens: Token[] = [];
  private inMean = false;

  whole(text: string): Expression {
    this.text = text;
    this.tokens = tokensOf(text).reverse();
    const expression = this.expression();
    if (this.next.kind !== "end") throw this.unexpected("an operator");
    return expression;
  }

  private get next(): Token {
    return this.tokens.at(-1) as Token;
  }

  private advance(): Token {
    return this.next.kind === "end" ? this.next : (this.tokens.pop() as Token);
  }

  private accept(sign: string): boolean {
    return this.next.text === sign && Boolean(this.advance());
  }

  private expect(sign: string): Token {
    if (this.next.text !== sign) throw this.unexpected(`"${sign}"`);
    return this.advance();
  }

  private mistake({ offset }: Token, cause: string): PlauditError {
    return formulaError(this.text, offset, cause);
  }

  private unexpected(wanted: string): PlauditError {
    const { next } = this;
    if (next.text === ".") return this.mistake(next, "a formula has no member access, except extra.NAME.");
    const found =
      next.kind === "end"
        ? "the formula ends"
        : `there is ${next.kind === "string" ? "a string" : quoted(next.text)}`;
    return this.mistake(next, `${found} where ${wanted} belongs.`);
  }

  private expression(): Expression {
    const test = this.operations(1);
    if (!this.accept("?")) return test;
    const yes = this.expression();
    this.expect(":");
    return { node: "choice", test, yes, no: this.expression() };
  }

  /** Operands joined by operators of at least this precedence. */
  private operations(least: number): Expression {
    let left = this.operand();
    while (this.next.kind === "sign" && Object.hasOwn(PRECEDENCE, this.next.text)) {
      const operation = this.next.text as keyof typeof PRECEDENCE;
      const precedence = PRECEDENCE[operation];
      if (precedence < least) break;
      this.advance();
      // Powers group from the right, and all else from the left.
      const right = this.operations(operation === "**" ? precedence : precedence + 1);
      left = { node: "binary", operation, left, right };
    }
    return left;
  }

  private operand(): Expression {
    const { text } = this.next;
    if (!["-", "+", "!"].includes(text)) return this.value();
    this.advance();
    const operand = this.operand();
    if (this.next.text === "**") {
      throw this.mistake(
        this.next,
        `it is unclear whether ${text} or ** comes first. Write ${text}(a ** b) or (${text}a) ** b.`,
      );
    }
    return text === "+" ? operand : { node: "unary", operation: text === "-" ? "negate" : "not", operand };
  }

  private value(): Expression {
    if (this.next.text === "(") return this.inBrackets(() => this.expression());
    if (this.next.kind === "name") return this.named(this.advance());
    return { node: "number", value: this.number("a number") };
  }

  private number(wanted: string): number {
    if (this.next.kind !== "number") throw this.unexpected(wanted);
    const token = this.advance();
    if (!Number.isFinite(Number(token.text))) throw this.mistake(token, "the number is too large.");
    return Number(token.text);
  }

  private inBrackets<Inner>(parse: () => Inner): Inner {
    this.expect("(");
    const inner = parse();
    this.expect(")");
    return inner;
  }

  private named(token: Token): Expression {
    const name = token.text;
    if (isOneOf(PLAIN_INPUTS, name)) return this.input(token, name, { kind: name });
    if (isOneOf(TYPE_INPUTS, name)) {
      const typeName = this.inBrackets(() => {
        if (this.next.kind !== "string") throw this.unexpected("a reaction type's name in quotes");
        return stringValue(this.advance());
      });
      return this.input(token, `${name}(${JSON.stringify(typeName)})`, { kind: name, typeName });
    }
    if (isOneOf(FUNCTIONS_OF_ONE, name))
      return { node: "unary", operation: name, operand: this.inBrackets(() => this.expression()) };
    if (isOneOf(FUNCTIONS_OF_MANY, name)) {
      return this.inBrackets(() => {
        let left = this.expression();
        while (this.accept(",")) left = { node: "binary", operation: name, left, right: this.expression() };
        return left;
      });
    }
    if (name === "decayed") return this.decayed(token);
    if (name === "random") return this.inBrackets(() => this.input(token, "random()", { kind: name }));
    if (name === "mean") return this.mean(token);
    if (name !== "extra")
      throw this.mistake(token, `${quoted(name)} is an unknown name. The names are ${NAMES.join(", ")}.`);
    this.expect(".");
    if (this.next.kind !== "name") throw this.unexpected("a column's name");
    const column = this.advance().text;
    return this.input(token, `extra.${column}`, { kind: "extra", column });
  }

  private decayed(token: Token): Expression {
    const wanted = `a plain number of hours from ${MIN_HOURS} to ${MAX_HOURS}`;
    const hours = this.inBrackets(() => this.number(wanted));
    if (hours < MIN_HOURS || hours > MAX_HOURS) throw this.mistake(token, `decayed takes ${wanted}.`);
    const input = this.input(token, `decayed(${hours})`, { kind: "decayed", hours });
    if (this.inputs.filter(({ kind }) => kind === "decayed").length <= MAX_HALF_LIVES) return input;
    throw this.mistake(token, `a formula has at most ${MAX_HALF_LIVES} different half-lives.`);
  }

  private mean(token: Token): Expression {
    if (this.inMean) throw this.mistake(token, "mean does not nest.");
    this.expect("(");
    this.inMean = true;
    const term = this.expression();
    this.inMean = false;
    const label = this.text.slice(token.offset, this.expect(")").offset + 1);
    if (!this.means.some((it) => it.label === label)) this.means.push({ label, term });
    return { node: "mean", index: this.means.findIndex((it) => it.label === label) };
  }

  private input({ offset }: Token, label: string, name: InputName): Expression {
    if (!this.inputs.some((it) => it.label === label)) this.inputs.push({ ...name, label, offset });
    return { node: "input", index: this.inputs.findIndex((it) => it.label === label) };
  }
}

/** Parses a formula that somebody wrote. */
export function parseFormula(text: string): Formula {
  if (typeof text !== "string") throw badInput("A formula must be a string.");
  if (longerThan(text, MAX_LENGTH))
    throw badInput(`The formula is longer than ${MAX_LENGTH} characters. Shorten it.`);
  return parseOrder(text, []);
}

/** Parses a built-in order, which may be of any length. `prior` is as in Formula. */
export function parseOrder(text: string, prior: readonly string[]): Formula {
  const parser = new Parser();
  const score = parser.whole(text);
  return {
    text,
    score,
    prior: prior.map((part) => parser.whole(part)),
    inputs: parser.inputs,
    means: parser.means,
  };
}
