import { NOT_WANTED } from "../../fairness/request-scope.js";
import type { Session } from "../../graphql/context.js";
import type { Payload } from "../../graphql/execution/payload.js";
import type { Sink } from "../../graphql/subscriptions/rendering.js";

/** What an operation needs of its socket. */
export interface Outlet {
  readonly congested: boolean;
  readonly hasGone: boolean;
  /** The operations that end when the socket closes. */
  readonly running: Set<SocketOperation>;
  send(text: string): void;
  /** The parts are one message, and go as its fragments, which copies nothing. */
  sendParts(parts: readonly (string | Buffer)[]): void;
  onDrained(callback: () => void): void;
}

const DONE = { done: true, value: undefined } as const;

/**
 * To graphql-ws, an operation that yields nothing and only ends, so that it keeps the protocol's bookkeeping.
 * The results go past it straight to the socket, as it would serialise each again for every subscriber.
 */
export class SocketOperation implements Sink, AsyncIterableIterator<never> {
  private ended = false;
  private readonly endListeners: (() => void)[] = [];
  /** Kept only while it starts, as one takes over a kilobyte and a server may have thousands of subscriptions. */
  private starting: AbortController | undefined;
  private settle: { resolve: (result: typeof DONE) => void; reject: (error: unknown) => void } | undefined;
  private readonly frameStart: string;

  constructor(
    id: string,
    readonly session: Session,
    private readonly outlet: Outlet,
    /** `gone` aborts if it ends meanwhile. A rejection ends it with that error. */
    private readonly start: (operation: SocketOperation, gone: AbortSignal) => Promise<void>,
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

  finish(): void {
    this.settle?.resolve(DONE);
    this.end();
  }

  /** Calls back once it has ended, which may be now. */
  onEnd(listener: () => void): void {
    if (this.ended) listener();
    else this.endListeners.push(listener);
  }

  next(): Promise<typeof DONE> {
    if (this.ended) return Promise.resolve(DONE);
    const ending = new Promise<typeof DONE>((resolve, reject) => (this.settle = { resolve, reject }));
    this.starting = new AbortController();
    this.outlet.running.add(this);
    this.start(this, this.starting.signal).then(
      () => (this.starting = undefined),
      (error: unknown) => this.fail(error),
    );
    // Its message was still waiting when the socket closed.
    if (this.outlet.hasGone) this.finish();
    return ending;
  }

  return(): Promise<typeof DONE> {
    this.finish();
    return Promise.resolve(DONE);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  private end(): void {
    if (this.ended) return;
    this.ended = true;
    this.outlet.running.delete(this);
    this.starting?.abort(NOT_WANTED);
    for (const listener of this.endListeners) listener();
  }
}
