import { CloseCode, createClient, type Client } from "graphql-ws/client";
import { retryDelayMs } from "./retry.js";
import type { Session, Token } from "./session.js";
import type { ClientOptions } from "./types.js";

const PING_AFTER_MS = 20_000;
const ANSWER_WITHIN_MS = 10_000;

export type WebSocketClass = NonNullable<ClientOptions["WebSocket"]>;
export type Socket = Pick<Client, "subscribe" | "terminate"> & { close(): void };

interface SocketListeners {
  readonly onOpen: () => void;
  /** Called when the socket is lost, and after each attempt that fails. */
  readonly onLost: () => void;
  readonly onRefused: (token: Token) => void;
}

/** A graphql-ws client that reconnects and subscribes again until it is closed, and notices a silent peer. */
export function openSocket(session: Session, Base: WebSocketClass, listeners: SocketListeners): Socket {
  const { url, tenant } = session.endpoint;
  let token: Token = null;
  let state: "connecting" | "open" | "closed" = "connecting";
  let deadline: ReturnType<typeof setTimeout> | undefined;
  let retryTimer: ReturnType<typeof setTimeout> | undefined;

  function expectAnswer(): void {
    deadline = setTimeout(() => client.terminate(), ANSWER_WITHIN_MS);
  }

  const client = createClient({
    url: url.replace(/^http/, "ws"),
    webSocketImpl: class extends (Base as typeof WebSocket) {
      constructor(address: string, protocol: string) {
        super(address, protocol);
        // Closed while it connects, a `ws` socket raises an error that would otherwise end the process.
        this.addEventListener("error", () => undefined);
      }
    },
    connectionParams: async () => {
      try {
        token = await session.watchToken();
      } catch {
        client.terminate();
      }
      return { ...(token && { authorization: `Bearer ${token}` }), ...(tenant && { tenant }) };
    },
    lazy: false,
    // After a close that graphql-ws takes as final, each stream subscribes again, and that reconnects.
    onNonLazyError: () => undefined,
    shouldRetry: () => true,
    retryAttempts: Infinity,
    retryWait: (failures) =>
      new Promise((resolve) => {
        if (state !== "closed") retryTimer = setTimeout(resolve, retryDelayMs(failures));
      }),
    keepAlive: PING_AFTER_MS,
    on: {
      connecting: expectAnswer,
      ping: (received) => received || expectAnswer(),
      pong: (received) => received && clearTimeout(deadline),
      connected: () => {
        clearTimeout(deadline);
        state = "open";
        listeners.onOpen();
      },
      closed: (event) => {
        clearTimeout(deadline);
        if (state === "closed") return;
        state = "connecting";
        listeners.onLost();
        if ((event as { code?: CloseCode }).code === CloseCode.Forbidden) listeners.onRefused(token);
      },
    },
  });

  function close(): void {
    const wasOpen = state === "open";
    state = "closed";
    clearTimeout(deadline);
    clearTimeout(retryTimer);
    // `dispose` waits for an attempt that is under way, and rejects when `terminate` ends that.
    Promise.resolve(client.dispose()).catch(() => undefined);
    if (!wasOpen) client.terminate();
  }
  return { ...client, close };
}
