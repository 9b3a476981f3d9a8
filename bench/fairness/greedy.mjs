/** One client with no token, who sends one kind of request on eight connections for as long as it is told to. */
import { once } from "node:events";
import { Agent, request as httpRequest } from "node:http";
import { setPriority } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocket } from "ws";
import { KINDS } from "./kinds.mjs";
import { RANKING_KINDS } from "./ranking-kinds.mjs";

const CONNECTIONS = 8;

// A real one has a machine of its own, so this one is not to take a core from the server or the other callers.
setPriority(10);

/** A refusal before anything ran would make the work look harmless. Being stopped at the deadline is no such thing. */
function isRefusal(start) {
  return /"code":"(GRAPHQL_|BAD_USER|INTERNAL)|"message":"The (document|response|request)/.test(start);
}

async function overHttp({ url, kind, facts, seen, ended }) {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  ended.addEventListener("abort", () => agent.destroy());
  // A kind that ignores its number is encoded once, so that the client takes little of the machine.
  const fixed = kind.request.length === 0 && Buffer.from(JSON.stringify(kind.request()));
  while (!ended.aborted) {
    const body = fixed || JSON.stringify(kind.request(seen.sent, facts));
    seen.sent++;
    await new Promise((resolve) => {
      const options = { method: "POST", agent, headers: { "content-type": "application/json" } };
      const sending = httpRequest(url, options, (response) => {
        response.once(
          "data",
          (start) => isRefusal(start.toString("latin1", 0, 600)) && (seen.refusal = String(start)),
        );
        response.resume().on("error", () => undefined);
      });
      sending.on("error", () => undefined).on("close", resolve);
      const { chunks = 0 } = kind;
      for (let at = 0; at < chunks; at++) sending.write(body.slice(at, at + 1));
      sending.end(body.slice(chunks));
      if (kind.hangUpAfterMs) setTimeout(() => sending.destroy(), kind.hangUpAfterMs);
    });
  }
}

async function overSocket({ url, kind, facts, seen, ended }) {
  while (!ended.aborted) {
    const socket = new WebSocket(url.replace(/^http/, "ws"), "graphql-transport-ws", {
      skipUTF8Validation: true,
    });
    const send = (message) => socket.send(JSON.stringify(message));
    const subscribe = () =>
      send({ type: "subscribe", id: String(seen.sent), payload: kind.request(seen.sent++, facts) });
    socket.on("error", () => undefined).on("open", () => send({ type: "connection_init" }));
    socket.on("message", (data) => {
      const start = data.toString("latin1", 0, 600);
      if (isRefusal(start)) seen.refusal = start;
      if (start.includes('"connection_ack"')) for (let n = 0; n < kind.subscriptions; n++) subscribe();
      else if (/"type":"(complete|error)"/.test(start)) subscribe();
    });
    const restart = kind.restartAfterMs ? [sleep(kind.restartAfterMs)] : [];
    await Promise.race([
      once(ended, "abort"),
      new Promise((resolve) => socket.on("close", resolve)),
      ...restart,
    ]);
    socket.terminate();
  }
}

let finish;

export function start({ url, name, facts }) {
  const kind = KINDS[name] ?? RANKING_KINDS[name];
  const seen = { sent: 0, refusal: undefined };
  const connect = kind.subscriptions ? overSocket : overHttp;
  const connections = Array.from({ length: CONNECTIONS }, () => new AbortController());
  const sending = connections.map(({ signal: ended }) => connect({ url, kind, facts, seen, ended }));
  finish = async () => {
    for (const connection of connections) connection.abort();
    await Promise.all(sending);
    if (seen.refusal && !kind.refused)
      throw new Error(`"${name}" is not allowed, so it measures nothing: ${seen.refusal.slice(0, 300)}`);
  };
}

export const stop = () => finish();
