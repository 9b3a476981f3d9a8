/** Accepts or refuses WebSocket upgrades, and looks after the open sockets. */
import { STATUS_CODES, type IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { handleProtocols } from "graphql-ws";
import { WebSocketServer } from "ws";
import { withTimeout } from "../../domain/waiting.js";
import type { Limits } from "../../config/config.js";
import type { Refusals } from "../../graphql/execution/refusals.js";
import type { GraphqlSockets } from "./graphql-sockets.js";
import type { InFlight } from "../in-flight.js";
import type { Metrics } from "../metrics.js";
import type { Peers } from "../peers.js";
import { HttpError, statusOf } from "../http/responses.js";
import { SocketClient } from "./socket-client.js";

const GOING_AWAY = 1001;
const CLOSE_TIMEOUT_MS = 1000;

export interface UpgradeParts {
  readonly sockets: GraphqlSockets;
  readonly peers: Peers;
  readonly limits: Limits;
  readonly refusals: Refusals;
  readonly metrics: Metrics;
  readonly inFlight: InFlight;
}

export class Upgrades {
  private readonly server: WebSocketServer;
  private readonly clients = new Set<SocketClient>();
  private readonly perAddress = new Map<string, number>();
  private readonly pulse: NodeJS.Timeout;

  constructor(private readonly parts: UpgradeParts) {
    const { maxBodyBytes, pingIntervalMs } = parts.limits;
    this.server = new WebSocketServer({
      noServer: true,
      clientTracking: false,
      maxPayload: maxBodyBytes,
      // Any subprotocol is accepted, as only an open socket can be told which one to use.
      handleProtocols: (offered) => handleProtocols(offered) || ([...offered][0] ?? false),
      // Otherwise everything that a client has sent, even a flood of pings, is handled in one go.
      allowSynchronousEvents: false,
    });
    this.pulse = setInterval(
      () => this.clients.forEach((client) => client.checkPulse()),
      pingIntervalMs,
    ).unref();
  }

  handle(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    const { peers, inFlight } = this.parts;
    try {
      inFlight.checkOpen();
      peers.checkOrigin(request);
      this.count(peers.addressOf(request), stream);
    } catch (error) {
      return this.refuse(stream, error);
    }
    this.server.handleUpgrade(request, stream, head, (socket) =>
      this.serve(new SocketClient(socket, stream, request, this.parts.limits.pingIntervalMs)),
    );
  }

  /** Closes every socket with a code that makes a graphql-ws client reconnect. */
  async close(): Promise<void> {
    clearInterval(this.pulse);
    const closed = Array.from(
      this.clients,
      ({ socket }) => new Promise((resolve) => socket.once("close", resolve)),
    );
    for (const client of this.clients) client.close(GOING_AWAY, "The server is shutting down");
    await withTimeout(Promise.all(closed), CLOSE_TIMEOUT_MS, () => {
      for (const { socket } of this.clients) socket.terminate();
      return Promise.all(closed);
    });
  }

  private serve(client: SocketClient): void {
    const { sockets, metrics } = this.parts;
    metrics.sockets.set(this.clients.add(client).size);
    client.socket.on("close", () => {
      this.clients.delete(client);
      metrics.sockets.set(this.clients.size);
    });
    sockets.serve(client);
  }

  private count(address: string, stream: Duplex): void {
    const { maxSocketsPerAddress } = this.parts.limits;
    if (maxSocketsPerAddress === 0) return;
    const open = this.perAddress.get(address) ?? 0;
    if (open >= maxSocketsPerAddress) {
      const message = `This address has ${open} sockets open (limits.maxSocketsPerAddress). Share one between subscriptions.`;
      throw new HttpError(429, "LIMIT_EXCEEDED", message);
    }
    this.perAddress.set(address, open + 1);
    stream.on("close", () => {
      const left = (this.perAddress.get(address) ?? 1) - 1;
      if (left > 0) this.perAddress.set(address, left);
      else this.perAddress.delete(address);
    });
  }

  private refuse(stream: Duplex, error: unknown): void {
    const errors = this.parts.refusals.ofThrown(error);
    const status = statusOf(errors, error);
    const body = JSON.stringify({ errors });
    const head = [
      `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
      "connection: close",
      "content-type: application/json; charset=utf-8",
      `content-length: ${Buffer.byteLength(body)}`,
    ];
    stream.on("error", () => undefined).end(`${head.join("\r\n")}\r\n\r\n${body}`, () => stream.destroy());
  }
}
