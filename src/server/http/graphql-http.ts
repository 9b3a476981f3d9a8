/** GraphQL over HTTP: reads a request in its caller's turn, has its operations run, and sends their results. */
import type { IncomingMessage, ServerResponse } from "node:http";
import { HeaderMap, type HTTPGraphQLRequest } from "@apollo/server";
import { badInput, PlauditError } from "../../domain/errors.js";
import { CHEAP_REQUEST_MS, NOT_WANTED, RequestScope } from "../../fairness/request-scope.js";
import { hasCredential } from "../../graphql/access.js";
import type { Session } from "../../graphql/context.js";
import type { Admitted, Pipeline, Request } from "../../graphql/execution/pipeline.js";
import { RequestError } from "../../graphql/execution/refusals.js";
import type { Sessions } from "../auth/sessions.js";
import type { Apollo, Refused } from "./apollo.js";
import { bodyInSearch, checkOperations, type GivenOperation } from "./graphql-request.js";
import { HttpError, receiveJsonBody, type Received } from "./request-body.js";
import { GRAPHQL_RESPONSE, responseType, send, sendRefusal, statusOf } from "./responses.js";

/** One request under way. The operations of a batch share its limits. */
interface Exchange {
  readonly response: ServerResponse;
  readonly http: HTTPGraphQLRequest;
  readonly session: Session;
  readonly gone: AbortSignal;
  /** Of its documents, those that a hash stands for included. */
  characters: number;
  cost: number;
  length: number;
  freeMs: number;
  readonly startedAt: number;
}

function headersOf({ headers }: IncomingMessage): HeaderMap {
  const map = new HeaderMap();
  for (const [name, value] of Object.entries(headers)) map.set(name, String(value));
  return map;
}

export class GraphqlHttp {
  constructor(
    private readonly pipeline: Pipeline,
    private readonly apollo: Apollo,
    private readonly sessions: Sessions,
  ) {}

  async handle(
    request: IncomingMessage,
    response: ServerResponse,
    search: string,
    gone: AbortSignal,
  ): Promise<void> {
    let session: Session, given: GivenOperation | GivenOperation[];
    try {
      ({ session, given } = await this.read(request, response, search, gone));
    } catch (error) {
      if (error === NOT_WANTED) return;
      const { errors, status } = this.refuse(error, request);
      return sendRefusal(response, errors, status);
    }
    const http = { method: request.method ?? "", headers: headersOf(request), search, body: given };
    const exchange = { response, http, session, gone, characters: 0, cost: 0, length: 0, freeMs: CHEAP_REQUEST_MS, startedAt: performance.now() };
    const type = `${responseType(request)}; charset=utf-8`;
    response.setHeader("cache-control", "no-store");
    if (Array.isArray(given)) return send(response, 200, type, await this.answerBatch(given, exchange));
    const { status, payload } = await this.answer(given, exchange);
    send(response, status, type, payload);
  }

  private async read(
    request: IncomingMessage,
    response: ServerResponse,
    search: string,
    gone: AbortSignal,
  ): Promise<{ session: Session; given: GivenOperation | GivenOperation[] }> {
    const { method, headers } = request;
    if (method !== "GET" && method !== "POST") {
      response.setHeader("allow", "GET, POST");
      throw new HttpError(405, "BAD_USER_INPUT", "GraphQL is served over GET and POST. Use one of them.");
    }
    const received: Received =
      method === "GET"
        ? { bytes: search.length, parse: () => bodyInSearch(search) }
        : await receiveJsonBody(request, this.pipeline.settings.limits);
    const session = await this.sessions.open(request, {
      authorization: headers.authorization,
      tenant: headers["x-tenant"],
    });
    // Only a write is still worth making for a client that has gone, and that takes a token.
    const mayWrite = hasCredential(session.caller);
    await session.account.scheduler.yield({ account: session.account, allowance: { freeMs: CHEAP_REQUEST_MS } });
    if (!mayWrite) gone.throwIfAborted();
    const given = checkOperations(received.parse(session.caller));
    return { session, given };
  }

  /** One after another, so that each sees the writes before it, and a batch is no more at once than its largest part. */
  private async answerBatch(operations: readonly GivenOperation[], exchange: Exchange): Promise<string> {
    const { session, gone } = exchange;
    const parts: string[] = [];
    for (const operation of operations) {
      if (gone.aborted && !hasCredential(session.caller)) break;
      parts.push((await this.answer(operation, exchange)).payload);
    }
    // What a plugin has allowed for one operation need not suit the others.
    exchange.response.setHeader("cache-control", "no-store");
    return `[${parts.join()}]`;
  }

  private async answer(
    operation: GivenOperation,
    exchange: Exchange,
  ): Promise<{ status: number; payload: string }> {
    const { response, session } = exchange;
    const { admin, reacter } = session.caller;
    const context = { tenant: session.tenant.settings.name, admin, reacter };
    const scope = new RequestScope(session.account, exchange);
    try {
      await scope.begin();
      const { http, body } = await this.apollo.run(operation, exchange.http, context, {
        admit: (request) => this.admit(request, exchange).catch((error) => this.refuse(error, response.req)),
        execute: (admitted) => this.pipeline.perform(admitted, session, scope, exchange),
      });
      if (body.kind !== "single") throw new Error("A plugin answered in parts, which no operation asks for.");
      for (const [name, value] of http.headers) response.setHeader(name, value);
      // Apollo gives 500 to any refusal by a plugin that names no status.
      const status = http.status === 500 ? statusOf(body.singleResult.errors ?? []) : (http.status ?? 200);
      return { status, payload: JSON.stringify(body.singleResult) };
    } catch (error) {
      return { status: 500, payload: JSON.stringify({ errors: this.pipeline.refusals.ofThrown(error) }) };
    } finally {
      scope.end();
    }
  }

  private async admit(request: Request, exchange: Exchange): Promise<Admitted> {
    const { maxBodyBytes } = this.pipeline.settings.limits;
    if (Array.isArray(exchange.http.body) && (exchange.characters += request.query.length) > maxBodyBytes) {
      const problem = `The batch's documents together are larger than limits.maxBodyBytes, ${maxBodyBytes}.`;
      throw new PlauditError("LIMIT_EXCEEDED", `${problem} Send this one in another request.`);
    }
    const admitted = this.pipeline.admit(request, exchange.session, exchange.cost);
    if (admitted.operation.subscribes) {
      throw badInput("A subscription needs a WebSocket. Connect to this address with a graphql-ws client.");
    }
    if (exchange.http.method === "GET" && admitted.operation.writes) {
      exchange.response.setHeader("allow", "POST");
      throw new HttpError(405, "BAD_USER_INPUT", "A GET cannot write. Send a mutation with POST.");
    }
    exchange.cost += admitted.cost;
    return admitted;
  }

  private refuse(error: unknown, request: IncomingMessage): Refused {
    const errors = this.pipeline.refusals.ofThrown(error);
    // In plain JSON, the specification answers a bad document with 200: only the newer media type says more.
    const plain = error instanceof RequestError && responseType(request) !== GRAPHQL_RESPONSE;
    return { errors, status: error instanceof HttpError ? error.status : plain ? 200 : statusOf(errors) };
  }
}
