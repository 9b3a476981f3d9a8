import type { Session } from "../../graphql/context.js";
import type { Payload } from "../../graphql/execution/payload.js";
import type { Sink } from "../../graphql/subscriptions/rendering.js";

/** What an operation needs of its socket. */
export interface Outlet {
  readonly congested: boolean;
  send(text: string): void;
  /** The parts are one message, and go as its fragments, which copies nothing. */
  sendParts(parts: readonly (string | Buffer)[]): void;
  onDrained(callback: () => void): void;
}

const DONE = { done: true, value: undefined } as const;

/**
 * To graphql-ws, an operation that yields nothing and only ends, so that it keeps the protocol's bookkeeping.
 * The results go past it straight to the socket, as it would serialise each in one go, and again per subscriber.
 */
export class SocketOperation implements Sink, AsyncIterableIterator<never> {
  private ended = false;
  private stop: (() => void) | undefined;
  private settle: { resolve: (result: typeof DONE) => void; reject: (error: unknown) => void } | undefined;
  private readonly frameStart: string;

  constructor(
    id: string,
    readonly session: Session,
    private readonly outlet: Outlet,
    private readonly start: (operation: SocketOperation) => Promise<(() => void) | undefined>,
    private readonly onEnd: () => void,
  ) {
    this.frameStart = `{"id":${JSON.stringify(id)},"type":"next","payload":`;
  }

  get congested(): boolean {
    return this.outlet.congested;
  }

  send(payload: Payload): void {
    if (this.ended) return;
    const { json } = payload;
    if (typeof json === "string") this.outlet.send(`${this.frameStart}${json}}`);
    else this.outlet.sendParts([this.frameStart, json, "}"]);
  }

  onDrained(callback: () => void): void {
    this.outlet.onDrained(callback);
  }

  fail(error: unknown): void {
    this.settle?.reject(error);
    this.end();
  }

  next(): Promise<typeof DONE> {
    if (this.ended) return Promise.resolve(DONE);
    return new Promise((resolve, reject) => {
      this.settle = { resolve, reject };
      this.start(this).then(
        (stop) => (this.ended ? stop?.() : (this.stop = stop)),
        (error: unknown) => this.fail(error),
      );
    });
  }

  return(): Promise<typeof DONE> {
    this.settle?.resolve(DONE);
    this.end();
    return Promise.resolve(DONE);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  private end(): void {
    if (this.ended) return;
    this.ended = true;
    this.stop?.();
    this.onEnd();
  }
}
