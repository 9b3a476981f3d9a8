/** JSON.parse cannot be interrupted, and its time goes with the number of values. So they are counted first. */
import type { Limits } from "../config/config.js";
import { hasCredential, isStaff, type Caller } from "../graphql/access.js";

/** Only a caller with a token can send a batch of inputs. */
const MAX_VALUES = { withToken: 30_000, without: 8000 };
const VALUES_PER_INPUT = 30;
const [QUOTE, BACKSLASH, COMMA, BRACKET, BRACE] = Buffer.from('"\\,[{');

/** The reason to refuse a message unparsed. Undefined if it has few enough values. */
export function tooManyValues(json: Buffer, caller: Caller, limits: Limits): string | undefined {
  const most = hasCredential(caller)
    ? Math.max(MAX_VALUES.withToken, VALUES_PER_INPUT * Math.max(limits.maxBatchSize, limits.maxPageSize))
    : Math.max(MAX_VALUES.without, VALUES_PER_INPUT * limits.maxPageSize);
  if (isStaff(caller) || json.length <= most) return undefined;
  let values = 0;
  let inString = false;
  for (let at = 0; at < json.length && values <= most; at++) {
    const byte = json[at];
    if (byte === QUOTE) inString = !inString;
    else if (inString) at += byte === BACKSLASH ? 1 : 0;
    else if (byte === COMMA || byte === BRACKET || byte === BRACE) values++;
  }
  return values > most ? `The request has more than ${most} JSON values. Split it.` : undefined;
}
