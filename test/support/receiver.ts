import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { expect } from "@jest/globals";
import { Webhook } from "standardwebhooks";
import { cleanUp } from "./backends.js";
import { eventually } from "./waiting.js";

export const secretOf = (letter) => `whsec_${Buffer.alloc(32, letter).toString("base64")}`;
export const SECRET = secretOf("a");

/**
 * A webhook's receiver on a spare port. `answer(request, response)` gives a status, or nothing to leave the response
 * to itself. The test fails if `standardwebhooks` refuses any request. With `tls`, a key and a certificate, it
 * speaks HTTPS.
 */
export async function startReceiver(answer: (request, response) => unknown = () => 204, tls = undefined) {
  const requests = [];
  const refusals = [];
  const server = tls ? createSecureServer(tls) : createServer();
  server.on("request", async (incoming, response) => {
    const { url, headers } = incoming;
    const body = await text(incoming).catch(() => undefined);
    if (body === undefined) return;
    const request = { url, headers, body, id: headers["webhook-id"], ...JSON.parse(body) };
    try {
      new Webhook(SECRET).verify(body, headers as Record<string, string>);
    } catch (error) {
      refusals.push(error);
    }
    requests.push(request);
    request.status = await receiver.answer(request, response);
    if (request.status) response.writeHead(request.status).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  cleanUp(() => {
    server.close().closeAllConnections();
    expect(refusals).toEqual([]);
  });
  const origin = `${tls ? "https" : "http"}://127.0.0.1:${(server.address() as AddressInfo).port}`;

  const receiver = {
    answer,
    origin,
    requests,
    server,
    /** An entry for the setting `webhooks`. */
    webhook: (more = {}) => ({
      name: "app",
      url: `${origin}/hook`,
      secret: SECRET,
      privateReacters: true,
      ...more,
    }),
    /** The events of the accepted requests, each id once, as a careful receiver keeps them. */
    events() {
      const accepted = requests.filter(({ status, type }) => status < 300 && type === "reaction.events");
      return [...new Map(accepted.map(({ id, data }) => [id, data])).values()].flat();
    },
    users: () => receiver.events().map(({ reacter }) => reacter?.key ?? null),
    gets: (users) => eventually(() => expect(receiver.users()).toEqual(users)),
    asked: (times) => eventually(() => expect(requests).toHaveLength(times)),
  };
  return receiver;
}

/** Waits until the server's first webhook is reported so, and gives the report. */
export function reported(server, expected) {
  return eventually(async () => {
    const [report] = await server.tenant.webhooks.reports();
    expect(report).toMatchObject(expected);
    return report;
  });
}

/** Waits until the server's sender has looked at its row twice more, so that whatever was due has begun. */
export async function polled({ tenant }) {
  const [sender] = tenant.webhooks.senders;
  let looks = 0;
  sender.look = () => (looks++, Object.getPrototypeOf(sender).look.call(sender));
  await eventually(() => looks >= 2);
  delete sender.look;
}
