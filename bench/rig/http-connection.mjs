/** A keep-alive HTTP connection on a bare socket. Node's own client would cost as much as the server under test. */
import { once } from "node:events";
import { connect } from "node:net";
import { ADMIN_KEY } from "./tokens.mjs";

const TIMEOUT_MS = 120_000;

export async function openConnection(url, localAddress = undefined) {
  const { hostname, host, port, pathname } = new URL(url);
  const socket = connect({ host: hostname, port, localAddress, noDelay: true, timeout: TIMEOUT_MS });
  let received = "";
  let waiting;
  socket.setEncoding("latin1").on("data", (text) => {
    received += text;
    const head = received.indexOf("\r\n\r\n");
    if (head < 0) return;
    const length = /content-length: (\d+)/i.exec(received.slice(0, head))?.[1];
    const body = received.slice(head + 4);
    if (length ? body.length < Number(length) : !body.endsWith("\r\n0\r\n\r\n")) return;
    received = "";
    const { data, errors } = JSON.parse(length ? body : body.replace(/(^|\r\n)[0-9a-f]+\r\n/g, ""));
    if (errors) waiting.reject(new Error(JSON.stringify(errors)));
    else waiting.resolve(Object.values(data)[0]);
  });
  socket.on("timeout", () => socket.destroy()).on("error", () => undefined);
  socket.on("close", () => waiting?.reject(new Error("The connection closed.")));
  await once(socket, "connect");

  /** One request at a time. Gives the one root field, and throws on any error. */
  function ask(query, variables, { token = ADMIN_KEY, tenant } = {}) {
    const body = JSON.stringify({ query, variables });
    socket.write(
      `POST ${pathname} HTTP/1.1\r\nhost: ${host}\r\ncontent-type: application/json\r\n` +
        (tenant ? `x-tenant: ${tenant}\r\n` : "") +
        (token ? `authorization: Bearer ${token}\r\n` : "") +
        `content-length: ${Buffer.byteLength(body)}\r\n\r\n${body}`,
    );
    return new Promise((resolve, reject) => (waiting = { resolve, reject }));
  }
  return { ask, close: () => socket.destroy() };
}

export async function askOnce(url, query, variables, options) {
  const { ask, close } = await openConnection(url);
  return ask(query, variables, options).finally(close);
}

export async function metric(url, name) {
  const response = await fetch(new URL("/metrics", url), {
    headers: { authorization: `Bearer ${ADMIN_KEY}` },
  });
  return Number(new RegExp(`^plaudit_${name} (.*)$`, "m").exec(await response.text())[1]);
}
