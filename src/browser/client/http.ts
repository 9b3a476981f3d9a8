import { fromServer, PlauditClientError, type ServerError } from "./errors.js";
import type { Operation } from "./operations.js";

const TIMEOUT_MS = 20_000;

export interface Endpoint {
  readonly url: string;
  readonly tenant: string | undefined;
  readonly credentials?: "include";
}

interface Result<Data> {
  readonly data?: Data;
  readonly errors?: readonly ServerError[];
}

/** Gives the response's JSON. Throws if the request as a whole failed. */
async function send(
  { url, tenant, credentials }: Endpoint,
  token: string | null,
  body: object,
): Promise<unknown> {
  const response = await fetch(url, {
    method: "POST",
    credentials,
    headers: {
      "content-type": "application/json",
      ...(token && { authorization: `Bearer ${token}` }),
      ...(tenant && { "x-tenant": tenant }),
    },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((cause: unknown) => {
    throw new PlauditClientError("OFFLINE", `No answer from ${url}. Check the connection.`, { cause });
  });

  const answer = (await response.json().catch(() => null)) as Result<unknown> | null;
  if (Array.isArray(answer?.errors)) throw fromServer(answer.errors);
  if (Array.isArray(body) ? Array.isArray(answer) : answer?.data) return answer;
  throw new PlauditClientError("UNAVAILABLE", `${url} answered with HTTP ${response.status}, not GraphQL.`);
}

/** Sends one operation, and gives its data or throws its first error. */
export async function post<Data, Variables>(
  endpoint: Endpoint,
  token: string | null,
  query: Operation<Data, Variables>,
  variables: Variables,
): Promise<Data> {
  return ((await send(endpoint, token, { query, variables })) as Result<Data>).data as Data;
}

/** Sends several operations in one request, and gives each one's data or first error. */
export async function postBatch(
  endpoint: Endpoint,
  token: string | null,
  operations: readonly object[],
): Promise<unknown[]> {
  const results = (await send(endpoint, token, operations)) as Result<unknown>[];
  return results.map(({ data, errors }) => (errors ? fromServer(errors) : data));
}
