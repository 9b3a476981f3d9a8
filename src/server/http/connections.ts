/** What is kept per HTTP connection: whether its client is still there, and how many requests it has open. */
import { setMaxListeners } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { NOT_WANTED } from "../../fairness/request-scope.js";

/** A client may send requests without waiting for the answers, and Node would take any number. */
const MAX_OPEN_REQUESTS = 100;

export interface HttpConnection {
  /** Aborts when the client has left. */
  readonly gone: AbortSignal;
  openRequests: number;
}

function watch(socket: Socket): HttpConnection {
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  if (socket.destroyed) closing.abort(NOT_WANTED);
  else socket.once("close", () => closing.abort(NOT_WANTED));
  return { gone: closing.signal, openRequests: 0 };
}

export class HttpConnections {
  private readonly bySocket = new WeakMap<Socket, HttpConnection>();

  /** Counts a request as open until its answer has been sent. Undefined if its client floods, and has been dropped. */
  accept({ socket }: IncomingMessage, response: ServerResponse): HttpConnection | undefined {
    const connection = this.bySocket.get(socket) ?? watch(socket);
    this.bySocket.set(socket, connection);
    if (++connection.openRequests > MAX_OPEN_REQUESTS) return void socket.destroy();
    response.on("finish", () => connection.openRequests--);
    return connection;
  }
}
