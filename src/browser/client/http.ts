import { fromServer, PlauditClientError, type ServerError } from "./errors.js";
import type { Operation } from "./operations.js";

const TIMEOUT_MS = 20_000;

export interface Endpoint {
  readonly url: string;
  readonly tenant: string | undefined;
}

/** Sends one operation, and gives its data or throws its first error. */
export async function post<Data, Variables>(
  { url, tenant }: Endpoint,
  token: string | null,
  query: Operation<Data, Variables>,
  variables: Variables,
): Promise<Data> {
  const response = await fetch(url, {
    method: "POST",
    headers: {
      "content-type": "application/json",
      ...(token && { authorization: `Bearer ${token}` }),
      ...(tenant && { "x-tenant": tenant }),
    },
    body: JSON.stringify({ query, variables }),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((cause: unknown) => {
    throw new PlauditClientError("OFFLINE", `No answer from ${url}. Check the connection.`, { cause });
  });

  const body = (await response.json().catch(() => null)) as { data?: Data; errors?: ServerError[] } | null;
  if (Array.isArray(body?.errors)) throw fromServer(body.errors);
  if (body?.data) return body.data;
  throw new PlauditClientError("UNAVAILABLE", `${url} answered with HTTP ${response.status}, not GraphQL.`);
}
