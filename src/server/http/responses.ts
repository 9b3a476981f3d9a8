import type { IncomingMessage, ServerResponse } from "node:http";
import type { GraphQLFormattedError } from "graphql";
import { PlauditError } from "../../domain/errors.js";

const PLAIN_JSON = "application/json; charset=utf-8";
const GRAPHQL_RESPONSE = "application/graphql-response+json";

const STATUSES: Record<string, number> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  RATE_LIMITED: 429,
  INTERNAL_SERVER_ERROR: 500,
  UNAVAILABLE: 503,
};

/** A refusal with an HTTP status of its own. */
export class HttpError extends PlauditError {
  constructor(
    readonly status: number,
    ...rest: ConstructorParameters<typeof PlauditError>
  ) {
    super(...rest);
  }
}

/** The status of a request that was refused before it ran. `thrown` is what the errors were made of. */
export function statusOf(errors: readonly GraphQLFormattedError[], thrown?: unknown): number {
  return thrown instanceof HttpError ? thrown.status : (STATUSES[String(errors[0]?.extensions?.code)] ?? 400);
}

export function responseType({ headers }: IncomingMessage): string {
  return headers.accept?.includes(GRAPHQL_RESPONSE) ? `${GRAPHQL_RESPONSE}; charset=utf-8` : PLAIN_JSON;
}

export function send(response: ServerResponse, status: number, type: string, body: string): void {
  if (status === 401) response.setHeader("www-authenticate", "Bearer");
  response.writeHead(status, {
    "content-type": type,
    "content-length": Buffer.byteLength(body),
    "x-content-type-options": "nosniff",
  });
  response.end(body);
}

export function sendJson(response: ServerResponse, status: number, body: unknown): void {
  response.setHeader("cache-control", "no-store");
  send(response, status, responseType(response.req), JSON.stringify(body));
}
