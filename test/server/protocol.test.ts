import { once } from "node:events";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { auditServer } from "graphql-http";
import { shared, sqlite } from "../support/backends.js";
import { signToken } from "../support/http.js";
import { startServer } from "../support/server.js";
import { http, transports, upgrade, webSocket } from "../support/transports.js";

const LIKE = 'mutation { react(input: { reactant: { type: "Post", key: 1 }, type: "Like" }) { changed } }';
const [FRIEND, STRANGER] = ["https://app.example", "https://other.example"];
const BROWSER = { headers: { accept: "text/html,*/*;q=0.8" } };

let open, closed;
beforeAll(
  shared(async () => {
    open = await startServer(sqlite);
    closed = await startServer(sqlite, { corsOrigins: [FRIEND], introspection: false, playground: false });
  }),
);

const written = async ({ admin }) => (await admin.get("{ reacters { totalCount } }")).totalCount > 0;
const bearer = async () => ({ authorization: `Bearer ${await signToken("ada")}` });
const post = (url, body, headers = {}) =>
  fetch(url, { method: "POST", body, headers: { "content-type": "application/json", ...headers } });

test("graphql-http's audit finds no MUST broken, and only Apollo's status for a bad document amiss", async () => {
  const results = await auditServer({ url: open.url });
  expect(results.filter(({ name }) => name.startsWith("MUST")).length).toBeGreaterThan(10);
  const amiss = results.filter(({ status }) => status !== "ok").map(({ name }) => name);
  expect(amiss.filter((name) => !/^SHOULD use .*200 .*application\/json$/.test(name))).toEqual([]);
});

test.each([{}, { operationName: "" }])("a GET cannot write, with %j", async (more) => {
  const search = new URLSearchParams({ query: LIKE, ...more });
  const response = await fetch(`${open.url}?${search}`, { headers: await bearer() });
  expect(await written(open)).toBe(false);
  expect([response.status, response.headers.get("allow")]).toEqual([405, "POST"]);
});

test("an Accept header that names no JSON gets plain JSON, not a refusal after the fact", async () => {
  const response = await post(open.url, JSON.stringify({ query: "{ __typename }" }), { accept: "text/xml" });
  expect([response.status, await response.json()]).toEqual([200, { data: { __typename: "Query" } }]);
});

test("a form cannot write", async () => {
  const headers = { ...(await bearer()), "content-type": "text/plain" };
  expect((await post(open.url, JSON.stringify({ query: LIKE }), headers)).status).toBe(415);
  expect(await written(open)).toBe(false);
});

test.each([
  ["", "BAD_USER_INPUT"],
  ["{", "BAD_USER_INPUT"],
  ["[]", "BAD_USER_INPUT"],
  [Buffer.from([0x22, 0xff, 0x22]), "BAD_USER_INPUT"],
  ["null", "BAD_REQUEST"],
  ['{"query":1}', "BAD_REQUEST"],
])("the body %p gets %s", async (body, code) => {
  const response = await post(open.url, body);
  expect([response.status, (await response.json()).errors[0].extensions.code]).toEqual([400, code]);
});

test("the writes that a socket sends in a row are made in that order", async () => {
  const { user, admin } = await startServer(sqlite);
  const socket = await user("ada").socket();
  // Each is a new document, so that its caller runs into debt on the way.
  const padding = (at) => Array.from({ length: 300 }, (_, n) => `a${at}_${n}: changed`);
  const write = (at) =>
    `mutation { ${at % 2 ? "unreact" : "react"}(input: { reactant: { type: "Post", key: 1 }, type: "Like" }) { changed ${at % 3 ? "" : padding(at)} } }`;
  const results = await Promise.all(Array.from({ length: 31 }, (_, at) => socket.request(write(at))));
  expect(results.filter(({ data }) => !Object.values(data)[0].changed)).toEqual([]);
  expect(await admin.get('{ reactant(ref: { type: "Post", key: 1 }) { total { count } } }')).toEqual({
    total: { count: 1 },
  });
});

test("a subscription over HTTP is pointed to the WebSocket", async () => {
  const outcome = await http.as(open.url).outcome("subscription { reactionAdded { kind } }");
  expect(outcome).toMatch(/^BAD_USER_INPUT: .*WebSocket/);
});

test.each([
  ["{", 4400],
  [JSON.stringify({ id: "1", type: "subscribe", payload: { query: LIKE } }), 4401],
])("a socket that starts with %s is closed", async (message, code) => {
  const { socket } = await upgrade(open.url, await bearer());
  socket.send(message);
  expect((await once(socket, "close"))[0]).toBe(code);
  expect(await written(open)).toBe(false);
});

test.each([
  "subscription { reactionAdded @skip(if: true) { kind } }",
  "subscription ($skip: Boolean! = true) { reactionAdded @skip(if: $skip) { kind } }",
  "subscription { reactionAdded { kind } reactionRemoved { kind } }",
  "subscription { __typename }",
])("%s is the client's mistake", async (query) => {
  expect(await webSocket.as(open.url).outcome(query)).toMatch(/^(BAD_USER_INPUT|GRAPHQL_VALIDATION_FAILED)/);
});

describe("origins", () => {
  const from = (origin, { url }, query = "{ eventCursor }", headers = {}) =>
    post(url, JSON.stringify({ query }), { origin, ...headers });
  const allowed = (response) => response.headers.get("access-control-allow-origin");

  test("by default any page may call, without cookies, and can read a refusal", async () => {
    const response = await from(STRANGER, open, "{ eventCursor }", { authorization: "Bearer bad" });
    expect([response.status, allowed(response)]).toEqual([401, "*"]);
    expect(response.headers.has("access-control-allow-credentials")).toBe(false);
    expect((await upgrade(open.url, { origin: STRANGER })).status).toBe(101);
  });

  test("a listed origin passes its preflight with the token's and the tenant's headers", async () => {
    const asked = "authorization,content-type,x-tenant";
    const headers = { origin: FRIEND, "access-control-request-headers": asked };
    const response = await fetch(closed.url, { method: "OPTIONS", headers });
    expect(response.status).toBe(204);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      "access-control-allow-origin": FRIEND,
      "access-control-allow-headers": asked,
      vary: "origin",
    });
  });

  test("corsOrigins lets in the listed origins, the server's own, and programs", async () => {
    for (const origin of [FRIEND, closed.origin]) {
      const response = await from(origin, closed);
      expect([response.status, allowed(response)]).toEqual([200, origin]);
      expect((await upgrade(closed.url, { origin })).status).toBe(101);
    }
    expect((await upgrade(closed.url)).status).toBe(101);
  });

  test.each([STRANGER, "null", `${FRIEND}.other.example`, `${FRIEND}:8443`, "http://app.example"])(
    "corsOrigins keeps %s out, on both transports",
    async (origin) => {
      const response = await from(origin, closed, LIKE, await bearer());
      expect([response.status, allowed(response)]).toEqual([403, null]);
      expect(await written(closed)).toBe(false);
      const { status, errors } = await upgrade(closed.url, { origin });
      expect([status, errors?.[0].message]).toEqual([403, expect.stringContaining("corsOrigins")]);
    },
  );
});

test.each(transports)("introspection can be turned off, over $name", async (transport) => {
  const queries = [
    "{ __schema { description } }",
    '{ ...F } fragment F on Query { a: __type(name: "ID") { name } }',
  ];
  for (const query of queries) {
    expect(await transport.as(open.url).outcome(query)).toBe("ok");
    expect(await transport.admin(closed.url).outcome(query)).toMatch(/^GRAPHQL_VALIDATION_FAILED/);
  }
  expect(await transport.as(closed.url).get("{ __typename }")).toBe("Query");
});

test("a browser gets the playground, unless it is turned off", async () => {
  expect((await fetch(open.url, BROWSER)).headers.get("content-type")).toMatch(/^text\/html/);
  expect((await fetch(closed.url, BROWSER)).headers.get("content-type")).toMatch(/^application\/json/);
  expect((await fetch(`${closed.origin}/assets/playground.html`, BROWSER)).status).toBe(404);
});

test("a script is sent compressed, and not again while it is unchanged", async () => {
  const get = (headers) => fetch(`${open.origin}/plaudit.js`, { headers });
  const first = await get({ range: "bytes=5-2", "accept-encoding": "gzip" });
  expect(await first.text()).toContain("plaudit-reactions");
  expect(Object.fromEntries((await get({})).headers)).toMatchObject({
    "content-encoding": "gzip",
    "content-type": "text/javascript",
    "access-control-allow-origin": "*",
  });
  expect((await get({ "if-none-match": (await get({})).headers.get("etag") })).status).toBe(304);
});

test.each(["/", "/assets/..%2F..%2Findex.js", "/assets/nothing.js"])("%s is not found", async (path) => {
  expect((await fetch(open.origin + path)).status).toBe(404);
});
