import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { CloseCode } from "graphql-ws";
import { WebSocket } from "ws";
import type { Session } from "../../graphql/context.js";
import type { Usage } from "../../graphql/execution/call.js";
import type { Outlet, SocketOperation } from "./socket-operation.js";

/** With more than this unsent, nothing more is pushed until the client has read it. */
const CONGESTED_BYTES = 256 * 1024;
/** Answers to queries cannot be held back, so a client that lets this much pile up is dropped. */
const MAX_UNSENT_BYTES = 16 * 1024 * 1024;
const MAX_REASON_BYTES = 123;
const TEXT = { binary: false };

/** One open WebSocket. */
export class SocketClient implements Outlet {
  session: Session | undefined;
  readonly running = new Set<SocketOperation>();
  /** Subscriptions, and queries and mutations under way, from when they are received. */
  operations = 0;
  /** The server has closed its side. Messages may still arrive, and are not to be served. */
  dismissed = false;
  /** The size of the messages that opened its subscriptions, which stay in memory. */
  heldBytes = 0;
  /** The message that is being handled. */
  message: { readonly bytes: number; readonly usage: Usage } | undefined;
  /** Settles when the last operation that it sent has begun. They begin in the order that they were sent. */
  lastBegun: Promise<void> | undefined;
  /** The messages that were received, and wait for their turn. */
  waitingMessages = 0;
  hasGone = false;
  private alive = true;
  private expiry: NodeJS.Timeout | undefined;
  private awaitingDrain: (() => void)[] = [];

  constructor(
    readonly socket: WebSocket,
    private readonly stream: Duplex,
    private request: IncomingMessage | undefined,
    /** The time from one `checkPulse` to the next. */
    private readonly pulseMs: number,
  ) {
    socket.on("pong", () => (this.alive = true));
    // `ws` has already closed the socket with the fitting code, such as 1009 for a message that is too large.
    socket.on("error", () => undefined);
    // It closes only once, and `once` would take a wrapper for each of thousands of sockets.
    socket.on("close", () => {
      clearTimeout(this.expiry);
      this.hasGone = true;
      for (const operation of this.running) operation.finish();
      this.drained();
    });
  }

  get open(): boolean {
    return this.socket.readyState === WebSocket.OPEN;
  }

  get congested(): boolean {
    return this.open && this.stream.writableLength > CONGESTED_BYTES && this.stream.writableNeedDrain;
  }

  /** The request that opened it, which is not kept after that. */
  takeRequest(): IncomingMessage {
    const { request } = this;
    if (!request) throw new Error("The socket has been initialised before.");
    this.request = undefined;
    return request;
  }

  send(text: string): void {
    // A stream counts the text that waits in it by characters, and the limits on that are in bytes.
    if (this.takesMore()) this.socket.send(this.stream.writableLength === 0 ? text : Buffer.from(text), TEXT);
  }

  sendParts(parts: readonly (string | Buffer)[]): void {
    if (!this.takesMore()) return;
    parts.forEach((part, at) => this.socket.send(part, { ...TEXT, fin: at === parts.length - 1 }));
  }

  onDrained(callback: () => void): void {
    if (this.awaitingDrain.push(callback) === 1) this.stream.once("drain", () => this.drained());
  }

  /** Keeps the session until its credential expires, and then closes the socket so that the client gets a new one. */
  begin(session: Session): void {
    this.session = session;
    this.watchExpiry();
  }

  close(code: number, reason: string): void {
    let short = reason.slice(0, MAX_REASON_BYTES);
    while (Buffer.byteLength(short) > MAX_REASON_BYTES) short = short.slice(0, -1);
    this.dismissed = true;
    this.socket.close(code, short);
  }

  /** Drops a socket that has not answered the last ping, and pings one that has. */
  checkPulse(): void {
    if (!this.alive || this.stream.writableLength > MAX_UNSENT_BYTES) return this.socket.terminate();
    this.alive = false;
    if (this.open) this.socket.ping();
    this.watchExpiry();
  }

  /** A timer is set only for what comes before the next pulse, since one for each of thousands of sockets takes megabytes. */
  private watchExpiry(): void {
    const left = (this.session?.caller.expiresAt ?? Infinity) - Date.now();
    clearTimeout(this.expiry);
    if (left > this.pulseMs || !this.open) return;
    if (left > 0) this.expiry = setTimeout(() => this.watchExpiry(), left);
    else this.close(CloseCode.Forbidden, "UNAUTHENTICATED: The token has expired. Connect with a new one.");
  }

  private takesMore(): boolean {
    if (this.open && this.stream.writableLength > MAX_UNSENT_BYTES) this.socket.terminate();
    return this.open;
  }

  private drained(): void {
    for (const callback of this.awaitingDrain.splice(0)) callback();
  }
}
