/** GraphQL over WebSocket. graphql-ws speaks the protocol, and hands everything else to the shared pipeline. */
import { GraphQLError, type ExecutionArgs } from "graphql";
import {
  CloseCode,
  GRAPHQL_TRANSPORT_WS_PROTOCOL,
  makeServer,
  type Server,
  type SubscribePayload,
} from "graphql-ws";
import type { Limits } from "../../config/config.js";
import { PlauditError } from "../../domain/errors.js";
import { CHEAP_REQUEST_MS, NOT_WANTED, RequestScope } from "../../fairness/request-scope.js";
import { hasCredential } from "../../graphql/access.js";
import type { Session } from "../../graphql/context.js";
import { Payload } from "../../graphql/execution/payload.js";
import type { Admitted, Pipeline } from "../../graphql/execution/pipeline.js";
import { Subscriptions } from "../../graphql/subscriptions/subscriptions.js";
import type { InFlight } from "../in-flight.js";
import { tooManyValues } from "../json-size.js";
import type { Metrics } from "../metrics.js";
import type { Sessions } from "../auth/sessions.js";
import type { SocketClient } from "./socket-client.js";
import { socketCredentials } from "./socket-credentials.js";
import { SocketOperation } from "./socket-operation.js";

const MESSAGE_TOO_BIG = 1009;
const TRY_AGAIN_LATER = 1013;
const INIT_TIMEOUT_MS = 10_000;
/** As much as Node allows of HTTP headers. */
const MAX_INIT_BYTES = 16 * 1024;

interface Call {
  readonly id: string;
  readonly client: SocketClient;
  readonly session: Session;
  readonly admitted: Admitted;
  readonly bytes: number;
}

/** graphql-ws passes a thrown error on as `originalError`, and this keeps any other value there too. */
function carry(thrown: unknown): GraphQLError[] {
  return [new GraphQLError("Refused", { originalError: thrown as Error })];
}

/** A subscription's handling lasts as long as it does. A callback made in `receive` would keep the message's bytes that long. */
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
  const run = (): void => {
    // Only a write is still worth making for a client that has gone, and that takes a token.
    if (client.dismissed || (client.hasGone && !(session && hasCredential(session.caller)))) return;
    const excess = session && tooManyValues(data, session.caller, limits);
    if (excess) return client.close(MESSAGE_TOO_BIG, `LIMIT_EXCEEDED: ${excess}`);
    client.messageBytes = data.length;
    closeIfFailed(client, handle(data.toString()));
  };
  if (!session) return run();
  socket.pause();
  client.waitingMessages++;
  const freeMs = client.operations === 0 && client.waitingMessages === 1 ? CHEAP_REQUEST_MS : 0;
  void session.account.scheduler.nextStep({ account: session.account, allowance: { freeMs } }).then(() => {
    if (--client.waitingMessages === 0) socket.resume();
    run();
  });
}

export class GraphqlSockets {
  private readonly server: Server<SocketClient>;
  private readonly subscriptions: Subscriptions;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly sessions: Sessions,
    private readonly metrics: Metrics,
    private readonly inFlight: InFlight,
  ) {
    this.subscriptions = new Subscriptions(pipeline, sessions.accounts, sessions.tenants.logger);
    this.server = makeServer<Record<string, unknown>, SocketClient>({
      connectionInitWaitTimeout: INIT_TIMEOUT_MS,
      onConnect: (context) => {
        const { extra, connectionParams = {} } = context;
        // graphql-ws would keep them, and so the token, for as long as the socket.
        Object.assign(context, { connectionParams: undefined });
        return this.connect(extra, connectionParams);
      },
      onSubscribe: ({ extra }, id, payload) => this.admit(extra, id, payload),
      execute: ({ contextValue }) => this.execute(contextValue as Call),
      subscribe: ({ contextValue }) => this.subscribe(contextValue as Call),
      onError: (_context, _id, _payload, [error]) =>
        pipeline.refusals.ofThrown(error?.originalError ?? error),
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
          socket.on("message", (data: Buffer) =>
            receive(client, data, this.pipeline.settings.limits, handle),
          ),
      },
      client,
    );
    socket.on("close", (code, reason) => void closed(code, reason.toString()));
  }

  private async connect(client: SocketClient, params: Record<string, unknown>): Promise<boolean> {
    try {
      const request = client.takeRequest();
      client.begin(await this.sessions.open(request, socketCredentials(params, request.headers)));
      return true;
    } catch (error) {
      const [refusal] = this.pipeline.refusals.ofThrown(error);
      const code = refusal?.extensions.code;
      const passing = code === "UNAVAILABLE" || code === "INTERNAL_SERVER_ERROR";
      client.close(passing ? TRY_AGAIN_LATER : CloseCode.Forbidden, `${code}: ${refusal?.message}`);
      return false;
    }
  }

  /** A refusal must be returned: closing the socket here would not keep the operation from running. */
  private async admit(
    client: SocketClient,
    id: string,
    payload: SubscribePayload,
  ): Promise<ExecutionArgs | GraphQLError[]> {
    const { session, messageBytes: bytes } = client;
    const { maxSubscriptionsPerSocket, maxBodyBytes } = this.pipeline.settings.limits;
    try {
      if (++client.operations > maxSubscriptionsPerSocket) {
        throw new PlauditError(
          "LIMIT_EXCEEDED",
          `This socket has ${maxSubscriptionsPerSocket} operations open (limits.maxSubscriptionsPerSocket). End one first.`,
        );
      }
      if (!session) throw new PlauditError("UNAUTHENTICATED", "Send connection_init first.");
      const admitted = this.pipeline.admit(payload, session);
      const { schema, document, name, subscribes } = admitted.operation;
      // An error would end a subscription for good. The socket's close is on its way, and makes its client start again.
      if (!subscribes) this.inFlight.checkOpen();
      if (subscribes) {
        if (client.hasGone) throw NOT_WANTED;
        if (client.heldBytes + bytes > maxBodyBytes) {
          throw new PlauditError(
            "LIMIT_EXCEEDED",
            `This socket's subscriptions together are larger than limits.maxBodyBytes, ${maxBodyBytes}. End one first.`,
          );
        }
        client.heldBytes += bytes;
      }
      const call: Call = { id, client, session, admitted, bytes };
      return { schema, document, operationName: name, contextValue: call };
    } catch (error) {
      client.operations--;
      return carry(error);
    }
  }

  /** It starts at once, so that a mutation is made even if the client ends it before graphql-ws asks for a result. */
  private execute({ id, client, session, admitted }: Call): SocketOperation {
    const ending = new AbortController();
    if (client.hasGone) ending.abort(NOT_WANTED);
    const scope = new RequestScope(session.account, { freeMs: client.operations === 1 ? CHEAP_REQUEST_MS : 0 });
    const request = { gone: ending.signal, startedAt: performance.now(), length: 0 };
    const answering = this.inFlight.track(this.pipeline.perform(admitted, session, scope, request)).finally(() => {
      scope.end();
      client.operations--;
    });
    const sendAnswer = async (own: SocketOperation): Promise<undefined> => {
      own.send(new Payload(await answering));
      await own.return();
    };
    const operation = new SocketOperation(id, session, client, sendAnswer, () => {
      client.running.delete(operation);
      ending.abort(NOT_WANTED);
    });
    client.running.add(operation);
    return operation;
  }

  private subscribe({ id, client, session, admitted, bytes }: Call): SocketOperation {
    const start = (own: SocketOperation) => this.subscriptions.start(admitted, own);
    const subscription = new SocketOperation(id, session, client, start, () => {
      client.running.delete(subscription);
      client.operations--;
      client.heldBytes -= bytes;
      this.metrics.subscribers.dec();
    });
    client.running.add(subscription);
    this.metrics.subscribers.inc();
    return subscription;
  }
}
