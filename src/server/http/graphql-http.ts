/** GraphQL over HTTP. Apollo Server speaks the protocol, and hands execution to the shared pipeline. */
import type { IncomingMessage, ServerResponse } from "node:http";
import { ApolloServer, HeaderMap, type ApolloServerOptionsWithGateway } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { GraphQLError, printSchema, type DocumentNode } from "graphql";
import { LRUCache } from "lru-cache";
import { badInput } from "../../domain/errors.js";
import { NOT_WANTED } from "../../fairness/pace.js";
import { hasCredential } from "../../graphql/access.js";
import type { Session } from "../../graphql/context.js";
import { isCostly, type Admitted, type Pipeline, type Request } from "../../graphql/execution/pipeline.js";
import { RequestError } from "../../graphql/execution/refusals.js";
import { HttpError, receiveJsonBody, type Received } from "./request-body.js";
import { GRAPHQL_RESPONSE, responseType, send, sendRefusal } from "./responses.js";
import type { Sessions } from "../auth/sessions.js";

interface Exchange {
  readonly admitted: Admitted;
  readonly session: Session;
  readonly gone: AbortSignal;
}

type Options = ApolloServerOptionsWithGateway<Exchange>;
type Gateway = Options["gateway"];

const STORED_CHARACTERS = 200_000;
const MAX_CHARACTERS_FOR_APOLLO = 20_000;

/** Apollo's own store sizes a document without its text and tokens, which are most of what it keeps alive. */
function documentStore(): Options["documentStore"] {
  const cache = new LRUCache<string, DocumentNode>({
    maxSize: STORED_CHARACTERS,
    maxEntrySize: STORED_CHARACTERS / 4,
    sizeCalculation: (document, key) => key.length + (document.loc?.source.body.length ?? 0),
  });
  return {
    get: (key) => Promise.resolve(cache.get(key)),
    set: (key, document) => Promise.resolve(void cache.set(key, document)),
    delete: (key) => Promise.resolve(cache.delete(key)),
  };
}

/** A gateway is the one place where Apollo Server accepts another executor. */
function gatewayTo(pipeline: Pipeline): Gateway {
  let publish: Parameters<Gateway["onSchemaLoadOrUpdate"]>[0] | undefined;
  return {
    onSchemaLoadOrUpdate(callback) {
      publish = callback;
      return () => undefined;
    },
    load() {
      publish?.({ apiSchema: pipeline.schema, coreSupergraphSdl: printSchema(pipeline.schema) });
      return Promise.resolve({
        async executor({ context }) {
          const { admitted, session, gone } = context as Exchange;
          const { data, errors } = await pipeline.execute(admitted, session, gone);
          if (!errors) return { data };
          const asErrors = errors.map(({ message, path, extensions, locations }) =>
            Object.assign(new GraphQLError(message, { path, extensions }), { locations }),
          );
          return { data, errors: asErrors };
        },
      });
    },
    stop: () => Promise.resolve(),
  };
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function checkRequest(given: unknown): Request {
  if (!isRecord(given))
    throw badInput("The body must be one JSON object. Send a batch as separate requests.");
  const { query, operationName = null, variables = null, extensions = null } = given;
  if (typeof query !== "string" || query === "")
    throw badInput("`query` must be a GraphQL document, as a string.");
  if (operationName !== null && typeof operationName !== "string")
    throw badInput("`operationName` must be a string.");
  if (variables !== null && !isRecord(variables)) throw badInput("`variables` must be a JSON object.");
  if (extensions !== null && !isRecord(extensions)) throw badInput("`extensions` must be a JSON object.");
  return { query, operationName, variables };
}

function requestInSearch(search: string): unknown {
  const { query, operationName, variables } = Object.fromEntries(new URLSearchParams(search));
  try {
    return { query, operationName, variables: variables ? (JSON.parse(variables) as unknown) : null };
  } catch {
    throw badInput("`variables` must be a JSON object.");
  }
}

export class GraphqlHttp {
  private readonly apollo: ApolloServer<Exchange>;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly sessions: Sessions,
  ) {
    const { logger } = sessions.tenants;
    this.apollo = new ApolloServer<Exchange>({
      gateway: gatewayTo(pipeline),
      documentStore: documentStore(),
      // The pipeline has validated every document that gets this far, within its limits.
      dangerouslyDisableValidation: true,
      includeStacktraceInErrorResponses: false,
      // A POST must be JSON and a GET cannot write, so no form or link can cause a change.
      csrfPrevention: false,
      persistedQueries: false,
      stopOnTerminationSignals: false,
      logger: {
        debug: () => undefined,
        info: () => undefined,
        warn: (message: unknown) => logger.warn({}, String(message)),
        error: (message: unknown) => logger.error({}, String(message)),
      },
      plugins: [
        ApolloServerPluginCacheControlDisabled(),
        ApolloServerPluginInlineTraceDisabled(),
        ApolloServerPluginLandingPageDisabled(),
        ApolloServerPluginSchemaReportingDisabled(),
        ApolloServerPluginUsageReportingDisabled(),
      ],
    });
  }

  start(): Promise<void> {
    return this.apollo.start();
  }

  stop(): Promise<void> {
    return this.apollo.stop();
  }

  async handle(
    request: IncomingMessage,
    response: ServerResponse,
    search: string,
    gone: AbortSignal,
  ): Promise<void> {
    let exchange: Exchange;
    try {
      exchange = await this.admit(request, response, search, gone);
    } catch (error) {
      if (error === NOT_WANTED) return;
      // In plain JSON, the specification answers a bad document with 200: only the newer media type says more.
      const plain = error instanceof RequestError && responseType(request) !== GRAPHQL_RESPONSE;
      const status = error instanceof HttpError ? error.status : plain ? 200 : undefined;
      return sendRefusal(response, this.pipeline.refusals.ofThrown(error), status);
    }
    const { admitted, session } = exchange;
    response.setHeader("cache-control", "no-store");
    // Apollo parses a document and encodes a response in one go each, which for large ones would hold others up.
    if (!isCostly(admitted) && admitted.request.query.length <= MAX_CHARACTERS_FOR_APOLLO) {
      return this.answerThroughApollo(request, response, exchange);
    }
    const { parts } = await this.pipeline.answer(admitted, session, gone);
    send(response, 200, `${responseType(request)}; charset=utf-8`, parts);
  }

  private async admit(
    request: IncomingMessage,
    response: ServerResponse,
    search: string,
    gone: AbortSignal,
  ): Promise<Exchange> {
    const { method, headers } = request;
    if (method !== "GET" && method !== "POST") {
      response.setHeader("allow", "GET, POST");
      throw new HttpError(405, "BAD_USER_INPUT", "GraphQL is served over GET and POST. Use one of them.");
    }
    const received: Received =
      method === "GET"
        ? { bytes: search.length, parse: () => requestInSearch(search) }
        : await receiveJsonBody(request, this.pipeline.settings.limits);
    const session = await this.sessions.open(request, {
      authorization: headers.authorization,
      tenant: headers["x-tenant"],
    });
    session.lane.noteReceived(received.bytes, { chunks: received.chunks });
    // Only a write is still worth making for a client that has gone, and that takes a token.
    const mayWrite = hasCredential(session.caller);
    if (!mayWrite) await session.lane.probation(gone);
    await session.lane.giveWay();
    if (!mayWrite) gone.throwIfAborted();
    const asked = checkRequest(received.parse(session.caller));
    if (session.lane.isDemanding) await session.lane.giveWay();
    const admitted = await this.pipeline.admit(asked, session, gone);
    if (admitted.operation.subscribes) {
      throw badInput("A subscription needs a WebSocket. Connect to this address with a graphql-ws client.");
    }
    if (method === "GET" && admitted.operation.writes) {
      response.setHeader("allow", "POST");
      throw new HttpError(405, "BAD_USER_INPUT", "A GET cannot write. Send a mutation with POST.");
    }
    return { admitted, session, gone };
  }

  private async answerThroughApollo(
    request: IncomingMessage,
    response: ServerResponse,
    exchange: Exchange,
  ): Promise<void> {
    // Apollo gets the request as the pipeline understood it, so that the two cannot disagree on the operation.
    const { admitted } = exchange;
    const understood = { query: admitted.request.query, operationName: admitted.operation.name ?? null };
    const forwarded = new HeaderMap().set("content-type", "application/json");
    // Any other Accept gets plain JSON. Apollo would answer some with 406, after the write was made.
    if (responseType(request) === GRAPHQL_RESPONSE) forwarded.set("accept", GRAPHQL_RESPONSE);
    const result = await this.apollo.executeHTTPGraphQLRequest({
      httpGraphQLRequest: { method: "POST", headers: forwarded, search: "", body: understood },
      context: () => Promise.resolve(exchange),
    });
    if (result.body.kind !== "complete")
      throw new Error("Apollo Server answered in parts, which no operation asks for.");
    send(
      response,
      result.status ?? 200,
      result.headers.get("content-type") ?? "application/json",
      result.body.string,
    );
  }
}
