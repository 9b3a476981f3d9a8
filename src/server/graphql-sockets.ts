/** GraphQL over WebSocket. graphql-ws speaks the protocol, and hands everything else to the shared pipeline. */
import { GraphQLError, type ExecutionArgs, type ExecutionResult } from "graphql";
import { CloseCode, makeServer, type Server, type SubscribePayload } from "graphql-ws";
import { PlauditError } from "../domain/errors.js";
import type { Session } from "../graphql/context.js";
import type { Admitted, Pipeline } from "../graphql/execution/pipeline.js";
import { Subscriptions } from "../graphql/execution/subscriptions.js";
import type { InFlight } from "./in-flight.js";
import type { Metrics } from "./metrics.js";
import type { Credentials, Sessions } from "./sessions.js";
import type { SocketClient } from "./socket-client.js";
import { SocketSubscription } from "./socket-subscription.js";

const MESSAGE_TOO_BIG = 1009;
const TRY_AGAIN_LATER = 1013;
const INIT_TIMEOUT_MS = 10_000;
/** As much as Node allows of HTTP headers. connectionParams stay in memory for as long as the socket. */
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

export class GraphqlSockets {
  private readonly server: Server<SocketClient>;
  private readonly subscriptions: Subscriptions;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly sessions: Sessions,
    private readonly metrics: Metrics,
    private readonly inFlight: InFlight,
  ) {
    this.subscriptions = new Subscriptions(pipeline, sessions.tenants.logger);
    this.server = makeServer<Credentials & Record<string, unknown>, SocketClient>({
      connectionInitWaitTimeout: INIT_TIMEOUT_MS,
      onConnect: ({ extra, connectionParams }) => this.connect(extra, connectionParams ?? {}),
      onSubscribe: ({ extra }, id, payload) => this.admit(extra, id, payload),
      execute: ({ contextValue }) => this.execute(contextValue as Call),
      subscribe: ({ contextValue }) => this.subscribe(contextValue as Call),
      // The pipeline has formatted the result's errors already.
      onNext: (_context, _id, _payload, _args, result) => result,
      onError: (_context, _id, _payload, [error]) =>
        pipeline.refusals.ofThrown(error?.originalError ?? error),
    });
  }

  serve(client: SocketClient): void {
    const { socket } = client;
    const closed = this.server.opened(
      {
        protocol: socket.protocol,
        send: (text) => client.send(text),
        close: (code = CloseCode.BadRequest, reason = "") => client.close(code, reason),
        onMessage: (handle) =>
          socket.on("message", (data: Buffer) => {
            // Messages can still arrive after the server has closed its side, for an expired token say.
            if (!client.open) return;
            if (!client.session && data.length > MAX_INIT_BYTES) {
              const reason = `LIMIT_EXCEEDED: connection_init is larger than ${MAX_INIT_BYTES} bytes.`;
              return client.close(MESSAGE_TOO_BIG, reason);
            }
            client.messageBytes = data.length;
            handle(data.toString()).catch(() => client.close(CloseCode.BadRequest, "Unexpected message"));
          }),
      },
      client,
    );
    socket.once("close", (code, reason) => void closed(code, reason.toString()));
  }

  private async connect(client: SocketClient, params: Record<string, unknown>): Promise<boolean> {
    const { headers } = client.request;
    try {
      const credentials = {
        authorization: params.authorization ?? params.Authorization ?? headers.authorization,
        tenant: params.tenant ?? headers["x-tenant"],
      };
      client.begin(await this.sessions.open(client.request, credentials));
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
  private admit(client: SocketClient, id: string, payload: SubscribePayload): ExecutionArgs | GraphQLError[] {
    try {
      const { session } = client;
      if (!session) throw new PlauditError("UNAUTHENTICATED", "Send connection_init first.");
      const admitted = this.pipeline.admit(payload, session);
      const { schema, document, name } = admitted.operation;
      const call: Call = { id, client, session, admitted, bytes: client.messageBytes };
      this.inFlight.checkOpen();
      const { maxSubscriptionsPerSocket, maxBodyBytes } = this.pipeline.settings.limits;
      if (client.operations >= maxSubscriptionsPerSocket) {
        throw new PlauditError(
          "LIMIT_EXCEEDED",
          `This socket has ${maxSubscriptionsPerSocket} operations open (limits.maxSubscriptionsPerSocket). End one first.`,
        );
      }
      if (admitted.operation.subscribes) {
        if (client.heldBytes + call.bytes > maxBodyBytes) {
          throw new PlauditError(
            "LIMIT_EXCEEDED",
            `This socket's subscriptions together are larger than limits.maxBodyBytes, ${maxBodyBytes}. End one first.`,
          );
        }
        client.heldBytes += call.bytes;
      }
      client.operations++;
      return { schema, document, operationName: name, contextValue: call };
    } catch (error) {
      return carry(error);
    }
  }

  private async execute({ client, session, admitted }: Call): Promise<ExecutionResult> {
    try {
      return (await this.inFlight.track(this.pipeline.execute(admitted, session))) as ExecutionResult;
    } finally {
      client.operations--;
    }
  }

  private subscribe({ id, client, session, admitted, bytes }: Call): SocketSubscription {
    const start: ConstructorParameters<typeof SocketSubscription>[3] = (sink) =>
      this.subscriptions.start(admitted, sink);
    const subscription = new SocketSubscription(id, session, client, start, () => {
      client.subscriptions.delete(subscription);
      client.operations--;
      client.heldBytes -= bytes;
      this.metrics.subscribers.dec();
    });
    client.subscriptions.add(subscription);
    this.metrics.subscribers.inc();
    return subscription;
  }
}
