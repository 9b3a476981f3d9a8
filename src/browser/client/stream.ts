import { fromServer, hasCode, isTemporary, PlauditClientError, type ServerError } from "./errors.js";
import type { Operation } from "./operations.js";
import { retryDelayMs } from "./retry.js";
import type { Socket } from "./socket.js";
import type { ErrorListener, Listener } from "./types.js";

export interface StreamOptions<Data, Variables> {
  /** Without one, the stream is polled even while the socket is open. */
  readonly subscription?: Operation<Data, Variables>;
  /** Reads the same data over HTTP. Without one, the stream waits for the socket. */
  readonly query?: Operation<Data, Variables>;
  /** graphql-ws sends this same object after a reconnect, so a cursor in it is changed in place. */
  readonly variables: Variables;
  /** Runs before subscribing, and may complete the variables. */
  readonly prepare?: () => Promise<void>;
  /** True while regular polls would bring nothing new. */
  readonly isConstant?: () => boolean;
  readonly onData: Listener<Data>;
  readonly onError: ErrorListener;
}

/** One operation that is kept current, by the socket or by the poller. */
export class Stream {
  /** Ends the subscription, or the wait before it is tried again. */
  private unsubscribe: (() => void) | undefined;
  private failures = 0;
  private lastData: string | undefined;
  private ended = false;

  constructor(
    readonly options: StreamOptions<unknown, unknown>,
    private readonly onEnd: () => void,
  ) {}

  /** graphql-ws carries the subscription across reconnects. This starts it again when the server has ended it. */
  subscribe(socket: Socket): void {
    const { subscription: query, variables, prepare } = this.options;
    if (!query) return;
    this.unsubscribe?.();
    let running = true;
    let delivered = false;
    let complete: (() => void) | undefined;
    this.unsubscribe = () => {
      running = false;
      complete?.();
    };

    const interrupt = (error?: PlauditClientError): void => {
      if (!running) return;
      // Before any data LIMIT_EXCEEDED refuses the request. After some, it means that the stream fell behind.
      const fellBehind = delivered && error?.code === "LIMIT_EXCEEDED";
      if (error && !fellBehind && !isTemporary(error)) return this.fail(error);
      this.unsubscribe?.();
      const timer = setTimeout(() => this.subscribe(socket), retryDelayMs(this.failures++));
      this.unsubscribe = () => clearTimeout(timer);
    };

    Promise.resolve(prepare?.()).then(() => {
      if (!running) return;
      complete = socket.subscribe(
        { query, variables: variables as Record<string, unknown> },
        {
          next: ({ data, errors }) => {
            if (errors) return interrupt(fromServer(errors));
            if (!running || !data) return;
            delivered = true;
            this.failures = 0;
            this.deliver(data);
          },
          // Anything but a list of GraphQL errors is the socket's close.
          error: (cause) => interrupt(Array.isArray(cause) ? fromServer(cause as ServerError[]) : undefined),
          complete: interrupt,
        },
      );
    }, interrupt);
  }

  /** Takes the data or error of one polling read. A query that has worked before is tried again after a server's fault. */
  receivePoll(result: unknown): void {
    if (!(result instanceof PlauditClientError)) return this.deliver(result);
    const mayPass = this.lastData && hasCode(result, "LIMIT_EXCEEDED", "INTERNAL_SERVER_ERROR");
    if (!mayPass && !isTemporary(result)) this.fail(result);
  }

  end(): void {
    if (this.ended) return;
    this.ended = true;
    this.unsubscribe?.();
    this.onEnd();
  }

  fail(error: PlauditClientError): void {
    if (this.ended) return;
    this.end();
    this.options.onError(error);
  }

  /** Most polls bring what the last one did, and are not passed on. */
  private deliver(data: unknown): void {
    const text = this.options.query && JSON.stringify(data);
    if (text && text === this.lastData) return;
    this.lastData = text;
    this.options.onData(data);
  }
}
