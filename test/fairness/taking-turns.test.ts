/** Nothing here is timed. Each test shows that other callers were answered while the costly work was under way. */
import { connect } from "node:net";
import { once } from "node:events";
import { describe, expect, test } from "@jest/globals";
import { backends, cleanUp, sqlite } from "../support/backends.js";
import { deployment } from "../support/deployment.js";
import { on, REACT, REACT_MANY, SAVE_TYPE, votes } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { http, transports } from "../support/transports.js";

const times = (count, part) => Array.from({ length: count }, (_, at) => part(at)).join(" ");
const refs = Array.from({ length: 100 }, (_, key) => ({ type: "Post", key }));
const overHundred = (selection) =>
  `query ($refs: [ReactantRef!]!) { reactants(refs: $refs) { ${selection} } }`;

/** The share of the work's time that the slowest vote beside it took. Near 1, the work held every vote up. */
async function longestWaitDuring(server, work) {
  await server.user("warm").get(REACT, on("other"));
  const started = performance.now();
  let [done, longest, voter] = [false, 0, 0];
  const working = work().finally(() => (done = true));
  while (!done) {
    const sent = performance.now();
    await server.user(`voter${voter++}`).get(REACT, on("other"));
    longest = Math.max(longest, performance.now() - sent);
  }
  await working;
  return longest / (performance.now() - started);
}

describe.each(transports)("over $name", (transport) => {
  test.each([
    ["a response of 490,000 values", overHundred(times(4900, (at) => `a${at}: hidden`))],
    ["9,000 errors", overHundred(times(90, (at) => `a${at}: counter(type: "Nope") { count }`))],
    [
      "a document of 59,000 tokens",
      `${overHundred("key").slice(0, -1)} ${times(72, (at) => `a${at}: reactants(refs: [${times(100, (key) => `{ type: "Post" key: ${key} }`)}]) { key }`)} }`,
    ],
  ])("votes go on during %s", async (_what, query) => {
    // Beside the votes it gets a quarter of the time, which on a slow machine would bring it to the usual deadline.
    const server = await deployment(await sqlite.create(), { limits: { maxReadMs: 100_000 } }).serve();
    // The client decodes the answer in this process, so it is kept small by being thrown away over HTTP.
    const ask = () =>
      transport === http
        ? fetch(server.url, {
            method: "POST",
            headers: { "content-type": "application/json" },
            body: JSON.stringify({ query, variables: { refs } }),
          }).then(async (response) =>
            expect((await response.arrayBuffer()).byteLength).toBeGreaterThan(50_000),
          )
        : transport
            .as(server.url)
            .request(query, { refs })
            .then(({ data }) => expect(data.reactants).toHaveLength(100));
    expect(await longestWaitDuring(server, ask)).toBeLessThan(0.5);
  });
});

describe.each(backends)("on $name", (backend) => {
  test("votes go on while eight streams resume with a filter that matches almost nothing", async () => {
    const server = await deployment(await backend.create()).serve();
    await server.admin.get(SAVE_TYPE, { input: { name: "Rare" } });
    const after = await server.admin.get("{ eventCursor }");
    for (let key = 0; key < 15; key++)
      await server.admin.get(REACT_MANY, { inputs: votes(key, "Like", 1000) });
    await server.user("ada").get(REACT, on(1, "Rare"));
    const socket = await server.anonymous.socket();
    const resume = `subscription { reactionEvents(after: "${after}", filter: { reactionType: "Rare" }) { kind } }`;
    const replays = () => Promise.all(Array.from({ length: 8 }, () => socket.subscribe(resume).received(1)));
    expect(await longestWaitDuring(server, replays)).toBeLessThan(0.5);
  });

  test("a list's totalCount comes from the counters, unless it is filtered by time", async () => {
    const { admin, anonymous, database } = await startServer(backend);
    await admin.get(REACT_MANY, { inputs: [...votes(1, "Like", 3), ...votes(1, "Dislike", 2)] });
    await database.query("DELETE FROM plaudit_reactions");
    const filters = [
      "{}",
      '{ type: "Like" }',
      '{ reactantType: "Other" }',
      '{ since: "2000-01-01T00:00:00Z" }',
    ];
    const counts = await anonymous.get(`{ reactant(ref: { type: "Post", key: 1 }) {
      ${filters.map((filter, at) => `a${at}: reactions(filter: ${filter}) { totalCount }`)} } }`);
    expect(Object.values(counts).map(({ totalCount }) => totalCount)).toEqual([5, 3, 0, 0]);
  });
});

const POST = "POST /graphql HTTP/1.1\r\nhost: a\r\ncontent-type: application/json\r\n";
const byteByByte = (text) => `${[...text].map((byte) => `1\r\n${byte}\r\n`).join("")}0\r\n\r\n`;

test.each([
  [
    "hundreds of queries without waiting",
    300,
    "GET /graphql?query=%7BeventCursor%7D HTTP/1.1\r\nhost: a\r\n\r\n",
  ],
  ["hundreds of health checks without waiting", 300, "GET /healthz HTTP/1.1\r\nhost: a\r\n\r\n"],
  [
    "a long body a byte at a time",
    1,
    `${POST}transfer-encoding: chunked\r\n\r\n${byteByByte('{"query":"{eventCursor}"}'.padEnd(50_000))}`,
  ],
])("a connection that sends %s is dropped", async (_what, requests, request) => {
  const server = await startServer(sqlite);
  const socket = connect(Number(new URL(server.url).port), "127.0.0.1").on("error", () => undefined);
  cleanUp(() => socket.destroy());
  let answers = 0;
  const closed = new Promise((resolve) =>
    socket.on("close", resolve).on("data", (text) => {
      if ((answers += String(text).split("HTTP/1.1 ").length - 1) === requests) resolve("all were answered");
    }),
  );
  await once(socket, "connect");
  socket.write(request.repeat(requests));
  expect(await closed).not.toBe("all were answered");
  expect(await server.anonymous.code("{ eventCursor }")).toBeUndefined();
});

test.each([25, 300])("a body of a thousand chunks of %i bytes is answered", async (size) => {
  const server = await startServer(sqlite);
  const socket = connect(Number(new URL(server.url).port), "127.0.0.1");
  cleanUp(() => socket.destroy());
  const body = `{"extensions":{"padding":"${"x".repeat(1000 * size)}"},"query":"{eventCursor}"}`;
  const chunks = body
    .match(new RegExp(`.{1,${size}}`, "g"))
    .map((chunk) => `${chunk.length.toString(16)}\r\n${chunk}\r\n`);
  socket.write(`${POST}transfer-encoding: chunked\r\n\r\n${chunks.join("")}0\r\n\r\n`);
  expect(String(await once(socket, "data"))).toMatch(/^HTTP\/1.1 200[^]*"eventCursor":"/);
});

test("a message of too many JSON values is refused unread, unless it is an admin's", async () => {
  const { url, anonymous } = await startServer(sqlite);
  const [many, text] = [{ unused: Array(40_000).fill(1) }, { unused: '\\",'.repeat(40_000) }];
  expect(await http.as(url).outcome("{ eventCursor }", many)).toMatch(/^LIMIT_EXCEEDED.*JSON values/);
  expect((await http.as(url).request("{ eventCursor }", text)).errors).toBeUndefined();
  expect((await http.admin(url).request("{ eventCursor }", many)).errors).toBeUndefined();
  const socket = await anonymous.socket();
  const closed = new Promise((resolve) => socket.client.on("closed", resolve));
  socket.subscribe("{ eventCursor }", many);
  expect(await closed).toMatchObject({ code: 1009, reason: expect.stringMatching(/^LIMIT_EXCEEDED/) });
});

const WIDE = Object.fromEntries(Array.from({ length: 7000 }, (_, at) => [`k${at}`, 0]));

test.each([
  ["a reference", { type: "Post", key: 1, ...WIDE }, /"k0" is not defined/],
  ["a key", { type: "Post", key: WIDE }, /\$ref\.key/],
])(
  "an object of 7,000 members in place of %s is refused without being spelled out",
  async (_what, ref, message) => {
    const { url } = await startServer(sqlite);
    const { errors } = await http
      .as(url)
      .request("query ($ref: ReactantRef!) { reactant(ref: $ref) { key } }", { ref });
    expect(errors).toMatchObject([
      { message: expect.stringMatching(message), extensions: { code: "BAD_USER_INPUT" } },
    ]);
    expect(errors[0].message).not.toContain("k1");
  },
);

test.each([
  [
    "a list of 7,000 keys",
    'query ($filter: RankingFilter) { ranking(of: { type: "Post" }, filter: $filter) { totalCount } }',
    { filter: { keys: Array(7000).fill(1) } },
    /\$filter lists 7000/,
  ],
  [
    "a long list in a fragment that many operations spread",
    `${times(100, (at) => `query Q${at}($k: ID!) { ...F }`)}
     fragment F on Query { ranking(of: { type: "Post" }, filter: { keys: [${"$k ".repeat(5000)}] }) { totalCount } }`,
    {},
    /values in its arguments/,
  ],
  [
    "a response past 64 MiB",
    `query ($refs: [ReactantRef!]!) { reactants(refs: $refs) { ${times(1000, (at) => `a${at}: key`)} } }`,
    { refs: refs.map(({ type }) => ({ type, key: "🎉".repeat(191) })) },
    /64 MiB/,
  ],
])("%s is refused, as no one step could take it", async (_what, query, variables, message) => {
  const { url } = await deployment(await sqlite.create()).serve();
  const outcome = await http.as(url).outcome(query, variables);
  expect(outcome).toMatch(/^LIMIT_EXCEEDED/);
  expect(outcome).toMatch(message);
});
