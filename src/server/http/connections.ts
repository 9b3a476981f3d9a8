/** What is kept per HTTP connection: whether its client is still there, and how much it sends at once. */
import { setMaxListeners } from "node:events";
import type { IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import pLimit, { type LimitFunction } from "p-limit";
import { NOT_WANTED } from "../../fairness/request-scope.js";

/** A client may send requests without waiting for the answers, and Node would take any number. */
const MAX_OPEN_REQUESTS = 100;
/** Node handles each chunk of a body by itself, however small, and all that have arrived in one go. A full batch fits, an input a chunk. */
const MAX_CHUNKS_AT_ONCE = 1100;
/** Few larger chunks fit in one read from the socket, so it is enough to pause between reads. */
const SMALL_CHUNK_BYTES = 256;
const CHUNKS_BEFORE_PAUSE = 100;
/** Paused bodies go on one at a time, this far apart. Otherwise a few of them would fill every turn of the event loop. */
const PAUSE_MS = 3;

interface HttpConnection {
  readonly gone: AbortSignal;
  openRequests: number;
  /** What it has sent in this turn of the event loop. */
  burst: { requests: number; chunks: number } | undefined;
}

function watch(socket: Socket): HttpConnection {
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  if (socket.destroyed) closing.abort(NOT_WANTED);
  else socket.once("close", () => closing.abort(NOT_WANTED));
  return { gone: closing.signal, openRequests: 0, burst: undefined };
}

function burstOf(connection: HttpConnection): NonNullable<HttpConnection["burst"]> {
  if (!connection.burst) setImmediate(() => (connection.burst = undefined));
  return (connection.burst ??= { requests: 0, chunks: 0 });
}

function limitChunks(request: IncomingMessage, connection: HttpConnection, pauses: LimitFunction): void {
  let large = 0;
  request.on("data", ({ length }: Buffer) => {
    if (length < SMALL_CHUNK_BYTES) {
      if (++burstOf(connection).chunks > MAX_CHUNKS_AT_ONCE) request.socket.destroy();
    } else if (++large % CHUNKS_BEFORE_PAUSE === 0) {
      request.pause();
      void pauses(async () => request.socket.destroyed || sleep(PAUSE_MS)).then(() => request.resume());
    }
  });
}

export class HttpConnections {
  private readonly bySocket = new WeakMap<Socket, HttpConnection>();
  private readonly pauses = pLimit(1);

  constructor(private readonly onNew: () => void) {}

  /** Runs one request, with a signal that aborts when its client has gone. A client that floods is dropped. */
  async serve(request: IncomingMessage, answer: (gone: AbortSignal) => Promise<void>): Promise<void> {
    const { socket } = request;
    if (!this.bySocket.has(socket)) this.onNew();
    const connection = this.bySocket.get(socket) ?? watch(socket);
    this.bySocket.set(socket, connection);
    if (Math.max(connection.openRequests, burstOf(connection).requests++) >= MAX_OPEN_REQUESTS)
      return void socket.destroy();
    if (request.headers["transfer-encoding"]) limitChunks(request, connection, this.pauses);
    connection.openRequests++;
    try {
      await answer(connection.gone);
    } finally {
      connection.openRequests--;
    }
  }
}
