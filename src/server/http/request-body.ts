import { isUtf8 } from "node:buffer";
import type { IncomingMessage } from "node:http";
import getRawBody, { type RawBodyError } from "raw-body";
import type { Limits } from "../../config/config.js";
import { badInput } from "../../domain/errors.js";
import type { Session } from "../../graphql/context.js";
import { tooManyValues } from "../json-size.js";
import { HttpError } from "./responses.js";

/** Node handles each chunk by itself, however small. A full batch fits with one input in each, and so does a long body. */
const MAX_CHUNKS = 1100;
const BYTES_PER_FURTHER_CHUNK = 256;
/** About what Node takes over one chunk, before anybody knows whose it is. */
const MS_PER_CHUNK = 0.01;

/** A body that has arrived. Parsing it has to wait for its caller's turn. */
export interface ReceivedBody {
  parse(session: Session): unknown;
}

function tooLarge({ maxBodyBytes }: Limits): HttpError {
  const problem = `The body is larger than limits.maxBodyBytes, ${maxBodyBytes}.`;
  return new HttpError(413, "LIMIT_EXCEEDED", `${problem} Split the request.`);
}

function parseJson(bytes: Buffer, { caller }: Session, limits: Limits): unknown {
  const excess = tooManyValues(bytes, caller, limits);
  if (excess) throw new HttpError(413, "LIMIT_EXCEEDED", excess);
  if (!isUtf8(bytes)) throw badInput("The body is not valid UTF-8. Send it in that encoding.");
  try {
    return JSON.parse(bytes.toString().replace(/^\uFEFF/, ""));
  } catch {
    throw badInput('The body is not valid JSON. Send an object such as {"query": "..."}.');
  }
}

/** What a host's own parser has made of the body: JSON's value, or only the text or the bytes. */
function readByHost(body: unknown, limits: Limits): ReceivedBody {
  if (body === undefined)
    throw new Error(
      "The host has read the request's body. Pass it on: handler(request, response, { body }).",
    );
  const isRaw = typeof body === "string" || Buffer.isBuffer(body);
  return { parse: (session) => (isRaw ? parseJson(Buffer.from(body), session, limits) : body) };
}

/** `parsedBody` is what the host has handed over, if anything. Express leaves that on the request instead. */
export async function receiveJsonBody(
  request: IncomingMessage & { body?: unknown },
  parsedBody: unknown,
  limits: Limits,
): Promise<ReceivedBody> {
  const { headers } = request;
  // Also what keeps other sites' forms out, where a host identifies callers by cookie.
  if (!/^application\/json\s*(;|$)/i.test(headers["content-type"] ?? ""))
    throw new HttpError(415, "BAD_USER_INPUT", "The body must be JSON. Send Content-Type: application/json.");
  if (Number(headers["content-length"]) > limits.maxBodyBytes) throw tooLarge(limits);
  if (parsedBody !== undefined) return readByHost(parsedBody, limits);
  if (request.readableEnded) return readByHost(request.body, limits);

  const reading = getRawBody(request, { limit: limits.maxBodyBytes });
  let [chunks, length] = [0, 0];
  request.on("data", (chunk: Buffer) => {
    length += chunk.length;
    if (++chunks > MAX_CHUNKS + Math.min(length, limits.maxBodyBytes) / BYTES_PER_FURTHER_CHUNK)
      request.socket.destroy();
  });
  const bytes = await reading.catch((error: RawBodyError) => {
    // A client may not read the refusal before it has sent the rest.
    request.resume();
    throw error.status === 413
      ? tooLarge(limits)
      : badInput("The request ended before its body did. Send it again.");
  });
  return {
    parse(session) {
      if (chunks > 1) session.account.charge(chunks * MS_PER_CHUNK);
      return parseJson(bytes, session, limits);
    },
  };
}
