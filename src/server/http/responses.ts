import type { IncomingMessage, ServerResponse } from "node:http";
import type { GraphQLFormattedError } from "graphql";
import type { Refusal } from "../../graphql/execution/refusals.js";

const PLAIN_JSON = "application/json";
export const GRAPHQL_RESPONSE = "application/graphql-response+json";

const STATUSES: Record<string, number> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  RATE_LIMITED: 429,
  INTERNAL_SERVER_ERROR: 500,
  UNAVAILABLE: 503,
};

export function responseType({ headers }: IncomingMessage): string {
  return headers.accept?.includes(GRAPHQL_RESPONSE) ? GRAPHQL_RESPONSE : PLAIN_JSON;
}

export function send(
  response: ServerResponse,
  status: number,
  type: string,
  body: string | Buffer | readonly Buffer[],
): void {
  const parts = typeof body === "string" || Buffer.isBuffer(body) ? [body] : body;
  if (status === 401) response.setHeader("www-authenticate", "Bearer");
  response.writeHead(status, {
    "content-type": type,
    "content-length": parts.reduce((length, part) => length + Buffer.byteLength(part), 0),
    "x-content-type-options": "nosniff",
  });
  for (const part of parts.slice(0, -1)) response.write(part);
  response.end(parts.at(-1));
}

export function sendJson(response: ServerResponse, status: number, body: unknown, type = PLAIN_JSON): void {
  response.setHeader("cache-control", "no-store");
  send(response, status, `${type}; charset=utf-8`, JSON.stringify(body));
}

/** The status of a request that was refused before it ran. */
export function statusOf(errors: readonly GraphQLFormattedError[]): number {
  return STATUSES[String(errors[0]?.extensions?.code)] ?? 400;
}

export function sendRefusal(
  response: ServerResponse,
  errors: readonly Refusal[],
  status = statusOf(errors),
): void {
  sendJson(response, status, { errors }, responseType(response.req));
}
