/** The same caller over HTTP and over WebSocket, for `describe.each(transports)("over $name", …)`. */
import { WebSocket } from "ws";
import { cleanUp } from "./backends.js";
import { ADMIN_KEY, caller, signToken } from "./http.js";
import { connect } from "./socket.js";

/** A socket that is refused says why in its close reason, as "CODE: message". */
function errorsOf(ending) {
  if (Array.isArray(ending)) return { errors: ending };
  const [, code, message = ending.message] = /^([A-Z_]+): (.*)/s.exec(ending.reason) ?? [];
  return { closed: ending.code, errors: [{ message, extensions: { code } }] };
}

/** A subscription's answer is its first push. */
function socketRequests(url, { token = undefined, tenant = undefined, headers = {} }) {
  class WithHeaders extends WebSocket {
    constructor(address, protocol) {
      super(address, protocol, { headers });
    }
  }
  const connectionParams = async () => ({ authorization: token && `Bearer ${await token}`, tenant });
  const { client } = connect(url, { webSocketImpl: WithHeaders, connectionParams });
  return async (query, variables = {}) => {
    try {
      for await (const result of client.iterate({ query, variables })) return result;
    } catch (ending) {
      return errorsOf(ending);
    }
  };
}

function transport(name, requestsOf) {
  function as(url, options = {}) {
    const request = requestsOf(url, options);
    return {
      request,
      /** The one root field's value. Any error fails the test. */
      async get(query, variables = {}) {
        const { data, errors } = await request(query, variables);
        if (errors) throw new Error(JSON.stringify(errors.slice(0, 3)));
        return data[Object.keys(data)[0]];
      },
      /** The first error as "CODE: message", or "ok". */
      async outcome(query, variables = {}) {
        const [error] = (await request(query, variables)).errors ?? [];
        return error ? `${error.extensions.code}: ${error.message}` : "ok";
      },
    };
  }
  return {
    name,
    as,
    admin: (url, options = {}) => as(url, { token: ADMIN_KEY, ...options }),
    user: (url, key, tenant = undefined) => as(url, { token: signToken(key, { tenant }), tenant }),
  };
}

export const http = transport("HTTP", (url, options) => caller(url, options).request);
export const webSocket = transport("WebSocket", socketRequests);
export const transports = [http, webSocket];

/** A bare upgrade: `{ status: 101, socket }`, or the refusal's `{ status, errors }`. */
export function upgrade(url, headers = {}): Promise<{ status: number; socket?: WebSocket; errors? }> {
  const socket = new WebSocket(url.replace(/^http/, "ws"), "graphql-transport-ws", { headers });
  cleanUp(() => socket.terminate());
  return new Promise((resolve, reject) => {
    socket.on("error", reject).on("open", () => resolve({ status: 101, socket }));
    socket.on("unexpected-response", async (_request, response) => {
      const body = JSON.parse(Buffer.concat(await response.toArray()).toString());
      resolve({ status: response.statusCode, ...body });
    });
  });
}
