/** GraphQL over WebSocket. graphql-ws speaks the protocol, and each operation goes through Apollo, as over HTTP. */
import { parse, type GraphQLFormattedError } from "graphql";
import {
  CloseCode,
  GRAPHQL_TRANSPORT_WS_PROTOCOL,
  makeServer,
  type Server,
  type SubscribePayload,
} from "graphql-ws";
import type { Limits } from "../../config/config.js";
import { PlauditError } from "../../domain/errors.js";
import { CHEAP_REQUEST_MS } from "../../fairness/request-scope.js";
import { hasCredential } from "../../graphql/access.js";
import { Call, Usage } from "../../graphql/execution/call.js";
import type { Executor } from "../../graphql/execution/executor.js";
import type { Operation } from "../../graphql/execution/operation.js";
import { Payload } from "../../graphql/execution/payload.js";
import { checkDocumentText } from "../../graphql/limits/document-size.js";
import { apiSchema } from "../../graphql/schema.js";
import { Subscriptions } from "../../graphql/subscriptions/subscriptions.js";
import type { Apollo } from "../apollo.js";
import type { InFlight } from "../in-flight.js";
import { tooManyValues } from "../json-size.js";
import type { Metrics } from "../metrics.js";
import type { Sessions } from "../auth/sessions.js";
import { HeldDocuments } from "./held-documents.js";
import type { SocketClient } from "./socket-client.js";
import { socketCredentials } from "./socket-credentials.js";
import { SocketOperation } from "./socket-operation.js";

const MESSAGE_TOO_BIG = 1009;
const TRY_AGAIN_LATER = 1013;
const INIT_TIMEOUT_MS = 10_000;
/** As much as Node allows of HTTP headers. */
const MAX_INIT_BYTES = 16 * 1024;

/** What graphql-ws is told that every operation is. It only picks `subscribe` by it, and Apollo reads the real one. */
const ANY_OPERATION = parse("subscription { any }");

/** Apollo's errors for an operation that did not run, on their way to graphql-ws's error message. */
class Refused extends Error {
  constructor(readonly errors: readonly GraphQLFormattedError[]) {
    super();
  }
}

export interface SocketParts {
  readonly apollo: Apollo;
  readonly executor: Executor;
  readonly sessions: Sessions;
  readonly metrics: Metrics;
  readonly inFlight: InFlight;
}

/** `handling` lasts as long as its subscription. This is outside `receive`, whose callbacks would keep the message in memory that long. */
function closeIfFailed(client: SocketClient, handling: Promise<void>): void {
  handling.catch(() => client.close(CloseCode.BadRequest, "Unexpected message"));
}

/** Handles a message in its caller's turn. Nothing more is read from the socket meanwhile. */
function receive(
  client: SocketClient,
  data: Buffer,
  limits: Limits,
  handle: (text: string) => Promise<void>,
): void {
  const { session, socket } = client;
  if (!session && data.length > MAX_INIT_BYTES) {
    return client.close(
      MESSAGE_TOO_BIG,
      `LIMIT_EXCEEDED: connection_init is larger than ${MAX_INIT_BYTES} bytes.`,
    );
  }
  // Otherwise a client could have a hundred cheap operations under way for free.
  const usage = new Usage(client.operations + client.waitingMessages === 0 ? CHEAP_REQUEST_MS : 0);
  const run = (): void => {
    // Only a write is still worth making for a client that has gone, and that takes a token.
    if (client.dismissed || (client.hasGone && !(session && hasCredential(session.caller)))) return;
    const excess = session && tooManyValues(data, session.caller, limits);
    if (excess) return client.close(MESSAGE_TOO_BIG, `LIMIT_EXCEEDED: ${excess}`);
    client.message = { bytes: data.length, usage };
    closeIfFailed(client, handle(data.toString()));
  };
  if (!session) return run();
  socket.pause();
  client.waitingMessages++;
  void session.account.scheduler.nextStep({ account: session.account, allowance: usage }).then(() => {
    if (--client.waitingMessages === 0) socket.resume();
    run();
  });
}

export class GraphqlSockets {
  private readonly server: Server<SocketClient>;
  private readonly subscriptions: Subscriptions;
  private readonly documents = new HeldDocuments();

  constructor(private readonly parts: SocketParts) {
    const { executor, sessions } = parts;
    this.subscriptions = new Subscriptions(executor, sessions.accounts, sessions.tenants.logger);
    this.server = makeServer<Record<string, unknown>, SocketClient>({
      connectionInitWaitTimeout: INIT_TIMEOUT_MS,
      onConnect: (context) => {
        const { extra, connectionParams = {} } = context;
        // graphql-ws would keep them, and so the token, for as long as the socket.
        Object.assign(context, { connectionParams: undefined });
        return this.connect(extra, connectionParams);
      },
      onSubscribe: ({ extra }, id, payload) => ({
        schema: apiSchema(),
        document: ANY_OPERATION,
        contextValue: this.open(extra, id, payload),
      }),
      subscribe: ({ contextValue }) => contextValue as SocketOperation,
      onError(_context, _id, _payload, [error]) {
        const cause = error?.originalError;
        return cause instanceof Refused ? cause.errors : executor.refusals.ofThrown(cause);
      },
    });
  }

  serve(client: SocketClient): void {
    const { socket } = client;
    if (socket.protocol !== GRAPHQL_TRANSPORT_WS_PROTOCOL) {
      const reason = `Use the subprotocol ${GRAPHQL_TRANSPORT_WS_PROTOCOL}, which the graphql-ws package speaks.`;
      return client.close(CloseCode.SubprotocolNotAcceptable, reason);
    }
    const closed = this.server.opened(
      {
        protocol: socket.protocol,
        send: (text) => client.send(text),
        close: (code = CloseCode.BadRequest, reason = "") => client.close(code, reason),
        onMessage: (handle) =>
          socket.on("message", (data: Buffer) => receive(client, data, this.parts.executor.limits, handle)),
      },
      client,
    );
    socket.on("close", (code, reason) => void closed(code, reason.toString()));
  }

  private async connect(client: SocketClient, params: Record<string, unknown>): Promise<boolean> {
    try {
      const request = client.takeRequest();
      client.begin(await this.parts.sessions.open(request, socketCredentials(params, request.headers)));
      return true;
    } catch (error) {
      const [refusal] = this.parts.executor.refusals.ofThrown(error);
      const code = refusal?.extensions.code;
      const passing = code === "UNAVAILABLE" || code === "INTERNAL_SERVER_ERROR";
      client.close(passing ? TRY_AGAIN_LATER : CloseCode.Forbidden, `${code}: ${refusal?.message}`);
      return false;
    }
  }

  /** graphql-ws starts the operation at once, and ends it when its client says so. */
  private open(client: SocketClient, id: string, payload: SubscribePayload): SocketOperation {
    const { bytes, usage } = client.message!;
    // graphql-ws takes no operation before `connect` has succeeded.
    const session = client.session!;
    return new SocketOperation(id, session, client, async (operation, gone) => {
      const accept = ({ subscribes }: Operation): void => {
        // An error would end a subscription for good. The socket's close is on its way, and makes its client start again.
        if (!subscribes) this.parts.inFlight.checkOpen();
      };
      const call = new Call({ session, usage, gone, accept });
      client.operations++;
      try {
        await this.parts.inFlight.track(this.run(call, payload, client, operation));
      } finally {
        client.operations--;
      }
      if (!call.subscription || gone.aborted) return operation.finish();
      operation.onEnd(this.holdSubscription(client, bytes));
      operation.onEnd(this.documents.hold(session.account, call.subscription.operation.document));
      operation.onEnd(await this.subscriptions.start(call.subscription, operation));
    });
  }

  /** Takes an operation through Apollo, and sends the result of a query or a mutation. */
  private async run(
    call: Call,
    payload: SubscribePayload,
    client: SocketClient,
    operation: SocketOperation,
  ): Promise<void> {
    const { maxSubscriptionsPerSocket } = this.parts.executor.limits;
    if (client.operations > maxSubscriptionsPerSocket) {
      throw new PlauditError(
        "LIMIT_EXCEEDED",
        `This socket has ${maxSubscriptionsPerSocket} operations open (limits.maxSubscriptionsPerSocket). End one first.`,
      );
    }
    const { query, operationName, variables, extensions } = payload;
    const begin = (): Promise<void> => call.begin();
    try {
      await (client.lastBegun = client.lastBegun?.then(begin, begin) ?? begin());
      checkDocumentText(query);
      const request = {
        query,
        operationName: operationName ?? undefined,
        variables: variables ?? undefined,
        extensions: extensions ?? undefined,
      };
      const result = await this.parts.apollo.execute(request, call);
      if (result.errors && (result.data === undefined || call.subscription)) throw new Refused(result.errors);
      if (!call.subscription) operation.send(new Payload(result));
    } finally {
      call.end();
    }
  }

  /** Counts a subscription against its socket's limits, and gives the way to take that back. */
  private holdSubscription(client: SocketClient, bytes: number): () => void {
    const { maxBodyBytes } = this.parts.executor.limits;
    if (client.heldBytes + bytes > maxBodyBytes) {
      throw new PlauditError(
        "LIMIT_EXCEEDED",
        `This socket's subscriptions together are larger than limits.maxBodyBytes, ${maxBodyBytes}. End one first.`,
      );
    }
    client.heldBytes += bytes;
    client.operations++;
    this.parts.metrics.subscribers.inc();
    return () => {
      client.heldBytes -= bytes;
      client.operations--;
      this.parts.metrics.subscribers.dec();
    };
  }
}
