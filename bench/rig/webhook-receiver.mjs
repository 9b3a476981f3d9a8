/** Two receivers of webhooks: a healthy one that checks each signature and counts the events, and a dead one. */
import assert from "node:assert/strict";
import { createHmac } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

let events = 0;

async function urlOf(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}/`;
}

export async function listen(secret) {
  const key = Buffer.from(secret.replace("whsec_", ""), "base64");
  const healthy = createServer(async (request, response) => {
    const { "webhook-id": id, "webhook-timestamp": time, "webhook-signature": signature } = request.headers;
    const body = await text(request);
    // Node's own HMAC, as the library's is in JavaScript and would take the server's share of the machine.
    assert.equal(
      signature,
      `v1,${createHmac("sha256", key).update(`${id}.${time}.${body}`).digest("base64")}`,
    );
    events += JSON.parse(body).data.length;
    response.writeHead(204).end();
  });
  const dead = createServer().on("connection", (socket) => socket.destroy());
  return { healthy: await urlOf(healthy), dead: await urlOf(dead) };
}

export const received = () => events;
