import { hash } from "node:crypto";
import { PlauditError } from "../../domain/errors.js";

/** The cost limit bounds a response's values, but not how long each is. */
const MAX_RESPONSE_LENGTH = 16_000_000;
const SHORT_LENGTH = 64 * 1024;

/** About the length of a value as JSON. Counting stops soon after `most`. */
function lengthOf(value: unknown, most: number): number {
  if (typeof value === "string") return value.length + 2;
  if (typeof value !== "object" || value === null) return 4;
  let length = 2;
  for (const key in value) {
    length += key.length + 4 + lengthOf((value as Record<string, unknown>)[key], most - length);
    if (length > most) break;
  }
  return length;
}

/** Gives a result's length, or refuses it before it is encoded. `spent` is the length of those before it in its batch. */
export function checkResponseLength(result: object, spent = 0): number {
  const length = lengthOf(result, MAX_RESPONSE_LENGTH - spent);
  if (spent + length <= MAX_RESPONSE_LENGTH) return length;
  throw new PlauditError(
    "LIMIT_EXCEEDED",
    `The response has more than ${MAX_RESPONSE_LENGTH} characters. Ask for less.`,
  );
}

/** A result as JSON, encoded once however many sockets it goes to. */
export class Payload {
  /** Text if it is short, which leaves no buffer behind to be collected. Otherwise bytes, which sockets can share. */
  readonly json: string | Buffer;
  /** Equal for equal results. */
  readonly fingerprint: string;

  constructor(result: object) {
    const text = JSON.stringify(result);
    this.json = text.length <= SHORT_LENGTH ? text : Buffer.from(text);
    this.fingerprint = typeof this.json === "string" ? text : hash("sha256", this.json);
  }
}
