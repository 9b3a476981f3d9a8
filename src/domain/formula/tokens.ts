/** Cuts a formula's text into numbers, names, strings and signs. */
import { quoted } from "../errors.js";
import { formulaError } from "./syntax.js";

export interface Token {
  readonly kind: "number" | "name" | "string" | "sign" | "end";
  /** As it was written. A string has its quotes. */
  readonly text: string;
  readonly offset: number;
}

const PATTERNS = {
  number: /(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/iy,
  name: /[a-z_]\w*/iy,
  string: /"([^"\\]|\\.)*"|'([^'\\]|\\.)*'/sy,
  sign: /\*\*|&&|\|\||[<>]=?|[=!]=(?!=)|!(?!=)|[-+*/?:(),.]/y,
} as const;

const ADVICE: Readonly<Record<string, string>> = {
  "^": "Use ** for a power.",
  "=": "Use == to compare.",
  "!": "Use != to compare.",
  "&": "Use && for and.",
  "|": "Use || for or.",
  "[": "A formula has no member access, except extra.NAME.",
};

function tokenAt(text: string, offset: number): Token {
  for (const [kind, pattern] of Object.entries(PATTERNS)) {
    pattern.lastIndex = offset;
    const match = pattern.exec(text);
    if (match) return { kind: kind as Token["kind"], text: match[0], offset };
  }
  const character = String.fromCodePoint(text.codePointAt(offset) ?? 0);
  if (/["']/.test(character))
    throw formulaError(text, offset, "the string never ends. Close it with the same quote.");
  throw formulaError(
    text,
    offset,
    `${quoted(character)} has no meaning here. ${ADVICE[character] ?? "Remove it."}`,
  );
}

/** The last one is of kind `end`. */
export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  for (let offset = 0; ;) {
    while (/\s/.test(text.charAt(offset))) offset++;
    if (offset >= text.length) return [...tokens, { kind: "end", text: "", offset }];
    const token = tokenAt(text, offset);
    tokens.push(token);
    offset += token.text.length;
  }
}

/** A backslash makes the next character plain. */
export function stringValue({ text }: Token): string {
  return text.slice(1, -1).replace(/\\(.)/gs, "$1");
}
