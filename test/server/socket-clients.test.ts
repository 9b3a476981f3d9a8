import { once } from "node:events";
import { beforeAll, expect, test } from "@jest/globals";
import { WebSocket } from "ws";
import { shared, sqlite } from "../support/backends.js";
import { signToken } from "../support/http.js";
import { startServer } from "../support/server.js";
import { connect } from "../support/socket.js";

let server;
beforeAll(shared(async () => (server = await startServer(sqlite, { tenants: { shop: {} } }))));

const viewerOf = (connectionParams) =>
  connect(server.url, { connectionParams }).request("{ viewer { key } }");

const PLACES = {
  "headers.Authorization": (token) => ({ headers: { Authorization: `Bearer ${token}` } }),
  "headers.authorization": (token) => ({ headers: { authorization: `Bearer ${token}` } }),
  authToken: (token) => ({ authToken: token }),
  token: (token) => ({ token }),
  "token, with Bearer in front": (token) => ({ token: `Bearer ${token}` }),
  "token, beside an empty authorization": (token) => ({ authorization: "", token }),
};

test.each(Object.keys(PLACES))(
  "a token under %s names the viewer, and a bad one is refused",
  async (place) => {
    expect((await viewerOf(PLACES[place](await signToken("ada")))).data).toEqual({ viewer: { key: "ada" } });
    expect((await viewerOf(PLACES[place]("nonsense"))).errors).toMatchObject({ code: 4403 });
  },
);

test("the tenant may stand among the headers too", async () => {
  const headers = {
    Authorization: `Bearer ${await signToken("ada", { tenant: "shop" })}`,
    "X-Tenant": "shop",
  };
  expect((await viewerOf({ headers })).data).toEqual({ viewer: { key: "ada" } });
});

test.each([["graphql-ws"], [undefined]])(
  "a client of the subprotocol %s is told which one to use",
  async (protocol) => {
    const [code, reason] = await once(new WebSocket(server.url.replace(/^http/, "ws"), protocol), "close");
    expect([code, String(reason)]).toEqual([4406, expect.stringContaining("graphql-transport-ws")]);
  },
);
