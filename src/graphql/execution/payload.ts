/** A result as JSON. It is encoded once however many sockets it goes to, and a large one in steps. */
import { createHash } from "node:crypto";
import { PlauditError } from "../../domain/errors.js";
import type { Steps } from "../../fairness/request-scope.js";

const PART_LENGTH = 256 * 1024;
export const MAX_RESPONSE_BYTES = 16 * 2 ** 20;

export function responseTooLarge(): PlauditError {
  return new PlauditError(
    "LIMIT_EXCEEDED",
    `The response is larger than ${MAX_RESPONSE_BYTES / 2 ** 20} MiB. Ask for less.`,
  );
}

export class Payload {
  /** Undefined for a long result, which is only in `parts`. */
  readonly text: string | undefined;

  private constructor(
    /** Equal for equal results: the text itself if it is short, and otherwise its digest. */
    readonly fingerprint: string,
    private encoded?: readonly Buffer[],
  ) {
    this.text = encoded ? undefined : fingerprint;
  }

  static of(result: object): Payload {
    const text = JSON.stringify(result);
    if (text.length < PART_LENGTH) return new Payload(text);
    const bytes = Buffer.from(text);
    return new Payload(createHash("sha256").update(bytes).digest("hex"), [bytes]);
  }

  /** The same text as `of` gives. */
  static *inSteps(result: object): Steps<Payload> {
    const parts: Buffer[] = [];
    const digest = createHash("sha256");
    let [text, size] = ["", 0];
    const endPart = (): void => {
      const part = Buffer.from(text);
      parts.push(part);
      digest.update(part);
      text = "";
      if ((size += part.length) > MAX_RESPONSE_BYTES) throw responseTooLarge();
    };
    for (const piece of piecesOf(result)) {
      if ((text += piece).length < PART_LENGTH) continue;
      endPart();
      yield;
    }
    if (parts.length === 0) return new Payload(text);
    endPart();
    return new Payload(digest.digest("hex"), parts);
  }

  /** The text in UTF-8, in order. */
  get parts(): readonly Buffer[] {
    return (this.encoded ??= [Buffer.from(this.fingerprint)]);
  }

  get bytes(): number {
    return this.parts.reduce((sum, part) => sum + part.length, 0);
  }
}

function isNested(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** An object that holds only plain values is one piece. */
function* piecesOf(value: unknown): Generator<string, void, void> {
  if (!isNested(value) || !Object.values(value).some(isNested)) return yield JSON.stringify(value);
  const isList = Array.isArray(value);
  let separator = isList ? "[" : "{";
  for (const [key, inner] of Object.entries(value)) {
    if (inner === undefined) continue;
    yield isList ? separator : `${separator}${JSON.stringify(key)}:`;
    yield* piecesOf(inner);
    separator = ",";
  }
  yield isList ? "]" : "}";
}
