import { isUtf8 } from "node:buffer";
import type { IncomingMessage } from "node:http";
import type { Limits } from "../../config/config.js";
import { badInput, PlauditError } from "../../domain/errors.js";
import type { Caller } from "../../graphql/access.js";
import { tooManyValues } from "../json-size.js";

/** A refusal with an HTTP status of its own. */
export class HttpError extends PlauditError {
  constructor(
    readonly status: number,
    ...rest: ConstructorParameters<typeof PlauditError>
  ) {
    super(...rest);
  }
}

function tooLarge(maxBytes: number): HttpError {
  return new HttpError(
    413,
    "LIMIT_EXCEEDED",
    `The body is larger than limits.maxBodyBytes, ${maxBytes}. Split the request.`,
  );
}

function readChunks(request: IncomingMessage, maxBytes: number): Promise<Buffer[]> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (chunks.length > 1100 + size / 512) request.socket.destroy();
      if (size <= maxBytes) chunks.push(chunk);
      else if (size - chunk.length <= maxBytes) reject(tooLarge(maxBytes));
    });
    request.on("end", () => resolve(chunks));
    request.on("error", () => reject(badInput("The request ended before its body did. Send it again.")));
  });
}

/** A request that has arrived. Parsing a large one has to wait for its caller's turn. */
export interface Received {
  readonly bytes: number;
  /** The pieces that it came in, if it has a body. */
  readonly chunks?: number;
  parse(caller: Caller): unknown;
}

export async function receiveJsonBody(
  request: IncomingMessage & { body?: unknown },
  limits: Limits,
): Promise<Received> {
  const maxBytes = limits.maxBodyBytes;
  // Also what keeps other sites' forms out, where a host identifies callers by cookie.
  if (!/^application\/json\s*(;|$)/i.test(request.headers["content-type"] ?? "")) {
    throw new HttpError(415, "BAD_USER_INPUT", "The body must be JSON. Send Content-Type: application/json.");
  }
  if (Number(request.headers["content-length"]) > maxBytes) throw tooLarge(maxBytes);
  // A host's own body parser has been here first.
  if (request.readableEnded) return { bytes: 0, parse: () => request.body };
  const chunks = await readChunks(request, maxBytes);
  const bytes = chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks);
  return { bytes: bytes.length, chunks: chunks.length, parse: (caller) => parseJson(bytes, caller, limits) };
}

function parseJson(bytes: Buffer, caller: Caller, limits: Limits): unknown {
  const excess = tooManyValues(bytes, caller, limits);
  if (excess) throw new HttpError(413, "LIMIT_EXCEEDED", excess);
  if (!isUtf8(bytes)) throw badInput("The body is not valid UTF-8. Send it in that encoding.");
  try {
    return JSON.parse(bytes.toString().replace(/^\uFEFF/, ""));
  } catch {
    throw badInput('The body is not valid JSON. Send an object such as {"query": "..."}.');
  }
}
