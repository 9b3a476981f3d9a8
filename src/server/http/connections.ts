/** What is kept per HTTP connection: whether its client is still there, and how many requests it has open. */
import { setMaxListeners } from "node:events";
import type { Socket } from "node:net";
import { NOT_WANTED } from "../../fairness/pace.js";

/** A client may send requests without waiting for the answers, and Node would take any number. */
const MAX_OPEN_REQUESTS = 100;

interface Connection {
  readonly gone: AbortSignal;
  openRequests: number;
}

function watch(socket: Socket): Connection {
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  if (socket.destroyed) closing.abort(NOT_WANTED);
  else socket.once("close", () => closing.abort(NOT_WANTED));
  return { gone: closing.signal, openRequests: 0 };
}

export class HttpConnections {
  private readonly bySocket = new WeakMap<Socket, Connection>();

  /** Runs one request, with a signal that aborts when its client has gone. A client that floods is dropped. */
  async serve(socket: Socket, answer: (gone: AbortSignal) => Promise<void>): Promise<void> {
    let connection = this.bySocket.get(socket);
    if (!connection) this.bySocket.set(socket, (connection = watch(socket)));
    if (connection.openRequests >= MAX_OPEN_REQUESTS) return void socket.destroy();
    connection.openRequests++;
    try {
      await answer(connection.gone);
    } finally {
      connection.openRequests--;
    }
  }
}
