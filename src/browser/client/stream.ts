import type { Connection } from "./connection.js";
import { fromServer, isTemporary, type PlauditClientError, type ServerError } from "./errors.js";
import type { Operation } from "./operations.js";
import type { ErrorListener, Listener } from "./types.js";

/** Doubles from a quarter of a second to eight, spread so that a restarted server is not met by everyone at once. */
export function retryDelayMs(failures: number): number {
  return 250 * 2 ** Math.min(failures, 5) * (0.5 + Math.random() / 2);
}

export interface StreamOptions<Data, Variables> {
  readonly query: Operation<Data, Variables>;
  /** Asked at every start, so that a stream can resume where it was. */
  readonly variables: () => Variables | Promise<Variables>;
  /** Reads the first value without a socket, for networks that let none through. */
  readonly fallback?: () => Promise<Data>;
  readonly onData: Listener<Data>;
  readonly onError: ErrorListener;
}

/** One subscription, which outlives the connections that carry it. */
export class Stream<Data, Variables> {
  /** Ends the current run: the subscription on one connection, or the wait for the next try. */
  private endRun: (() => void) | undefined;
  private failures = 0;
  private needsFallback = true;
  private ended = false;

  constructor(
    private readonly options: StreamOptions<Data, Variables>,
    private readonly leaveSocket: () => void,
  ) {}

  start(connection: Connection): void {
    let running = true;
    let delivered = false;
    let unsubscribe: (() => void) | undefined;
    this.endRun = () => {
      running = false;
      unsubscribe?.();
    };

    const interrupt = (error?: PlauditClientError): void => {
      if (!running) return;
      // Before any data LIMIT_EXCEEDED refuses the request. After some, it means that the stream fell behind.
      const fellBehind = delivered && error?.code === "LIMIT_EXCEEDED";
      if (error && !fellBehind && !isTemporary(error)) return this.fail(error);
      this.pause();
      const timer = setTimeout(() => this.start(connection), retryDelayMs(this.failures++));
      this.endRun = () => clearTimeout(timer);
    };

    const subscribe = async (): Promise<void> => {
      const variables = (await this.options.variables()) as Record<string, unknown>;
      if (!running) return;
      unsubscribe = connection.subscribe<Data>(
        { query: this.options.query, variables },
        {
          next: ({ data, errors }) => {
            if (errors) return interrupt(fromServer(errors));
            if (!running || !data) return;
            delivered = true;
            this.failures = 0;
            this.deliver(data);
          },
          // Anything but a list of GraphQL errors is the loss of the connection, which the socket handles.
          error: (cause) => interrupt(Array.isArray(cause) ? fromServer(cause as ServerError[]) : undefined),
          complete: interrupt,
        },
      );
    };
    subscribe().catch(interrupt);
  }

  /** Stops until the next `start`. */
  pause(): void {
    this.endRun?.();
    this.endRun = undefined;
  }

  /** Tells it that no socket can be had for now. */
  goOffline(): void {
    if (!this.needsFallback) return;
    this.options.fallback?.().then(
      (data) => {
        if (this.needsFallback) this.deliver(data);
      },
      (error: PlauditClientError) => {
        if (this.needsFallback && !isTemporary(error)) this.fail(error);
      },
    );
  }

  end(): void {
    this.ended = true;
    this.needsFallback = false;
    this.pause();
  }

  fail(error: PlauditClientError): void {
    if (this.ended) return;
    this.leaveSocket();
    this.options.onError(error);
  }

  private deliver(data: Data): void {
    this.needsFallback = false;
    this.options.onData(data);
  }
}
