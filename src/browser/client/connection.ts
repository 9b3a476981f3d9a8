import { createClient, type Client } from "graphql-ws/client";
import { PlauditClientError } from "./errors.js";
import type { Endpoint } from "./http.js";
import type { ClientOptions } from "./types.js";

const PING_AFTER_MS = 20_000;
const ANSWER_WITHIN_MS = 10_000;
const NORMAL_CLOSE = 1000;
const FORBIDDEN_CLOSE = 4403;

export interface Connection {
  readonly subscribe: Client["subscribe"];
  /** Closes it without calling `onLost`. */
  close(): void;
}

interface ConnectionOptions extends Endpoint, Pick<ClientOptions, "WebSocket"> {
  readonly token: string | null;
  readonly onOpen: () => void;
  /** Called once, with the server's reason if it refused the connection. */
  readonly onLost: (refusal?: PlauditClientError) => void;
}

function refusalIn(event: unknown): PlauditClientError | undefined {
  const { code, reason = "" } = event as Partial<CloseEvent>;
  if (code !== FORBIDDEN_CLOSE) return undefined;
  const [, errorCode = "FORBIDDEN", message] = /^([A-Z_]{2,})\b:? *(.*)/.exec(reason) ?? [];
  return new PlauditClientError(errorCode, message || reason);
}

/** One WebSocket, from opening to loss. It notices a peer that has gone silent, and never retries. */
export function connect(options: ConnectionOptions): Connection {
  const { url, tenant, token, onOpen, onLost } = options;
  let closeSocket: (() => void) | undefined;
  let ended = false;
  let deadline = setTimeout(lose, ANSWER_WITHIN_MS);

  function close(): void {
    ended = true;
    clearTimeout(deadline);
    closeSocket?.();
    client.terminate();
  }

  function lose(event: unknown = {}): void {
    if (ended) return;
    close();
    onLost(refusalIn(event));
  }

  const client = createClient({
    url: url.replace(/^http/, "ws"),
    webSocketImpl: class extends ((options.WebSocket ?? WebSocket) as typeof WebSocket) {
      constructor(address: string, protocol: string) {
        super(address, protocol);
        closeSocket = () => this.close(NORMAL_CLOSE);
        // Closed while it connects, a `ws` socket raises an error that would otherwise end the process.
        this.addEventListener("error", () => undefined);
      }
    },
    connectionParams: { ...(token && { authorization: `Bearer ${token}` }), ...(tenant && { tenant }) },
    lazy: false,
    retryAttempts: 0,
    keepAlive: PING_AFTER_MS,
    onNonLazyError: lose,
    on: {
      connected: () => {
        clearTimeout(deadline);
        onOpen();
      },
      ping: (received) => {
        if (!received) deadline = setTimeout(lose, ANSWER_WITHIN_MS);
      },
      pong: (received) => {
        if (received) clearTimeout(deadline);
      },
      closed: lose,
    },
  });
  return { subscribe: (payload, sink) => client.subscribe(payload, sink), close };
}
