/** GraphQL over HTTP: reads a request, hands each of its operations to Apollo in its caller's turn, and sends the answer. */
import type { IncomingMessage, ServerResponse } from "node:http";
import { HeaderMap, type HTTPGraphQLRequest, type HTTPGraphQLResponse } from "@apollo/server";
import type { FormattedExecutionResult } from "graphql";
import type { Limits } from "../../config/config.js";
import { badInput, PlauditError } from "../../domain/errors.js";
import { CHEAP_REQUEST_MS } from "../../fairness/request-scope.js";
import { hasCredential } from "../../graphql/access.js";
import type { Session } from "../../graphql/context.js";
import { Call, Usage, type Transport } from "../../graphql/execution/call.js";
import type { Operation } from "../../graphql/execution/operation.js";
import type { Refusals } from "../../graphql/execution/refusals.js";
import { checkDocumentText } from "../../graphql/limits/document-size.js";
import type { Apollo } from "../apollo.js";
import type { Sessions } from "../auth/sessions.js";
import { cacheHeadersOf, clientHas, type CacheRules } from "./caching.js";
import { receiveJsonBody } from "./request-body.js";
import { responseType, send, statusOf } from "./responses.js";
import type { Exchange } from "./routes.js";

const MAX_BATCH_LENGTH = 50;

export interface GraphqlHttpParts {
  readonly apollo: Apollo;
  readonly sessions: Sessions;
  readonly refusals: Refusals;
  readonly limits: Limits;
  readonly cacheRules: CacheRules;
}

function headersOf(request: IncomingMessage): HeaderMap {
  const headers = new HeaderMap();
  for (const [name, value] of Object.entries(request.headers)) headers.set(name, String(value));
  return headers;
}

function refuseSubscription({ subscribes }: Operation): void {
  if (subscribes)
    throw badInput("A subscription needs a WebSocket. Connect to this address with a graphql-ws client.");
}

/** Apollo checks the rest of a request's form. */
function checkText({ search, body }: HTTPGraphQLRequest): void {
  const text = body ? (body as { query?: unknown }).query : new URLSearchParams(search).get("query");
  if (typeof text === "string") checkDocumentText(text);
}

function textOf({ body }: HTTPGraphQLResponse): string {
  if (body.kind === "complete") return body.string;
  throw new Error("A plugin answered in parts, which no operation asks for.");
}

export class GraphqlHttp {
  constructor(private readonly parts: GraphqlHttpParts) {}

  async handle({ request, response, search, connection, parsedBody }: Exchange): Promise<void> {
    const { apollo, sessions, limits } = this.parts;
    const { method = "", headers } = request;
    const body = method === "POST" ? await receiveJsonBody(request, parsedBody, limits) : undefined;
    const http: HTTPGraphQLRequest = { method, headers: headersOf(request), search, body: undefined };
    let session: Session;
    try {
      session = await sessions.open(request, {
        authorization: headers.authorization,
        tenant: headers["x-tenant"],
      });
    } catch (error) {
      return this.send(response, await apollo.refuse(http, error));
    }
    const usage = new Usage(connection.openRequests > 1 ? 0 : CHEAP_REQUEST_MS);
    const transport = {
      session,
      usage,
      gone: connection.gone,
      accept: refuseSubscription,
      contentType: responseType(request),
    };
    const answer = await this.inTurn(transport, (call) => {
      http.body = body?.parse(session);
      if (Array.isArray(http.body)) return undefined;
      checkText(http);
      return apollo.answer(http, call);
    });
    this.send(response, answer ?? (await this.answerBatch(http, transport)), session);
  }

  private async inTurn<Result>(transport: Transport, work: (call: Call) => Result): Promise<Awaited<Result>> {
    const call = new Call(transport);
    try {
      await call.begin();
      return await work(call);
    } finally {
      call.end();
    }
  }

  /** Apollo's own batches run all at once, each with limits of its own. Here each sees the writes before it. */
  private async answerBatch(batch: HTTPGraphQLRequest, transport: Transport): Promise<HTTPGraphQLResponse> {
    const { apollo, refusals } = this.parts;
    const bodies = batch.body as unknown[];
    if (bodies.length === 0) throw badInput("The batch is empty. Send at least one operation.");
    if (bodies.length > MAX_BATCH_LENGTH) {
      const problem = `A batch has at most ${MAX_BATCH_LENGTH} operations, and this one has ${bodies.length}.`;
      throw new PlauditError("LIMIT_EXCEEDED", `${problem} Split it.`);
    }
    const headers = new HeaderMap();
    const texts: string[] = [];
    for (const body of bodies) {
      const text = await this.inTurn(transport, async (call) => {
        try {
          checkText({ ...batch, body });
        } catch (error) {
          return JSON.stringify({ errors: refusals.ofThrown(error) });
        }
        const answer = await apollo.answer({ ...batch, body }, call);
        for (const [name, value] of answer.headers) headers.set(name, value);
        return textOf(answer);
      });
      texts.push(text);
    }
    // What a plugin has allowed for one operation need not suit the others.
    headers.set("cache-control", "no-store");
    return { headers, body: { kind: "complete", string: `[${texts.join()}]` } };
  }

  private send(response: ServerResponse, answer: HTTPGraphQLResponse, session?: Session): void {
    const text = textOf(answer);
    // Apollo puts the errors first.
    const isPrivate = !session || hasCredential(session.caller) || text.startsWith('{"errors"');
    const wished = answer.headers.get("cache-control");
    const { cacheControl, etag } = cacheHeadersOf(
      response.req,
      { text, isPrivate, wished },
      this.parts.cacheRules,
    );
    for (const [name, value] of answer.headers) {
      if (name === "vary") response.appendHeader(name, value);
      else response.setHeader(name, value);
    }
    response.setHeader("cache-control", cacheControl);
    if (etag) response.setHeader("etag", etag);
    if (etag && clientHas(response.req, etag)) return void response.writeHead(304).end();
    // Apollo gives 500 to any refusal that names no status.
    const status =
      answer.status === 500
        ? statusOf((JSON.parse(text) as FormattedExecutionResult).errors ?? [])
        : answer.status;
    send(response, status ?? 200, answer.headers.get("content-type") ?? responseType(response.req), text);
  }
}
