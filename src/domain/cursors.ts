import { badInput, PlauditError } from "./errors.js";

type Part = string | number;

/**
 * Far longer than any real cursor. Longer text is not parsed, as one request can have a cursor decoded thousands of
 * times.
 */
const MAX_CURSOR_LENGTH = 4096;

/** An opaque cursor. `scope` names the store and the list, so that it is refused anywhere else. */
export function encodeCursor(scope: string, parts: readonly Part[]): string {
  return Buffer.from(JSON.stringify([scope, ...parts])).toString("base64url");
}

/** The parts of a cursor, which must be whole numbers and strings in the same places as in `shape`. */
export function decodeCursor<Parts extends Part[]>(scope: string, cursor: string, shape: [...Parts]): Parts {
  const [given, ...parts] = parseList(cursor);
  const fits = (part: unknown, at: number): boolean =>
    typeof shape[at] === "string" ? typeof part === "string" : Number.isSafeInteger(part);
  if (given === scope && parts.length === shape.length && parts.every(fits)) return parts as Parts;
  throw notACursor();
}

export function notACursor(): PlauditError {
  return badInput("`after` is not a cursor of this list. Pass one that it returned, or leave it out.");
}

/** The refusal of a cursor that should be encrypted. One in plain text is from version 0.1, and so is merely too old. */
export function undecryptableCursor(cursor: string): PlauditError {
  if (parseList(cursor).length === 0) return notACursor();
  return new PlauditError("CURSOR_EXPIRED", "This cursor is no longer valid. Start again without `after`.");
}

function parseList(cursor: string): unknown[] {
  if (cursor.length > MAX_CURSOR_LENGTH) return [];
  try {
    const parsed: unknown = JSON.parse(Buffer.from(cursor, "base64url").toString());
    return Array.isArray(parsed) ? parsed : [];
  } catch {
    return [];
  }
}
