import { getOperationAST, OperationTypeNode, parse, type OperationDefinitionNode } from "graphql";
import { createClient, type FormattedExecutionResult } from "graphql-ws/client";

interface Request {
  query: string;
  operationName?: string | null;
  variables?: Record<string, unknown>;
}

type Result = FormattedExecutionResult<unknown, unknown>;
export type Fetcher = (request: Request, options?: { headers?: Record<string, string> }) => Promise<unknown>;

/** Just after a change of tab, GraphiQL still sends the last tab's name, so a lone operation goes by its own. */
function operationOf({ query, operationName }: Request): OperationDefinitionNode | null | undefined {
  try {
    const document = parse(query);
    return getOperationAST(document) ?? getOperationAST(document, operationName);
  } catch {
    // The server describes the syntax error.
    return undefined;
  }
}

function asResult(failure: unknown): Result {
  if (Array.isArray(failure)) return { errors: failure };
  const { reason } = failure as Partial<CloseEvent>;
  return { errors: [{ message: reason || "The connection was lost. Run the subscription again." }] };
}

/** A socket of its own for each run, as a socket keeps the token and tenant that it opened with. */
function subscribe(url: string, request: Request, headers: Headers): AsyncIterableIterator<Result> {
  const results = createClient({
    url: url.replace(/^http/, "ws"),
    retryAttempts: 0,
    connectionParams: {
      authorization: headers.get("authorization") ?? undefined,
      tenant: headers.get("x-tenant") ?? undefined,
    },
  }).iterate(request);
  return {
    next: () => results.next().catch((failure: unknown) => ({ value: asResult(failure) })),
    return: results.return?.bind(results),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** `complete` may add to the headers of the editor before each run. */
export function createFetcher(url: string, complete: (headers: Headers) => Promise<void>): Fetcher {
  return async (given, options) => {
    const operation = operationOf(given);
    const request = operation ? { ...given, operationName: operation.name?.value } : given;
    const headers = new Headers(options?.headers);
    await complete(headers);
    if (operation?.operation === OperationTypeNode.SUBSCRIPTION) return subscribe(url, request, headers);
    headers.set("content-type", "application/json");
    const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(request) });
    return response.json() as Promise<unknown>;
  };
}
