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
    const server = await deployment(await sqlite.create()).serve();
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

test("a connection that sends hundreds of requests without waiting is dropped", async () => {
  const server = await startServer(sqlite);
  const socket = connect(Number(new URL(server.url).port), "127.0.0.1").on("error", () => undefined);
  cleanUp(() => socket.destroy());
  let answers = 0;
  const closed = new Promise((resolve) =>
    socket.on("close", resolve).on("data", (text) => {
      if ((answers += String(text).split("HTTP/1.1 ").length - 1) === 300) resolve("all were answered");
    }),
  );
  await once(socket, "connect");
  socket.write("GET /graphql?query=%7BeventCursor%7D HTTP/1.1\r\nhost: a\r\n\r\n".repeat(300));
  expect(await closed).not.toBe("all were answered");
  expect(await server.anonymous.code("{ eventCursor }")).toBeUndefined();
});

test.each([
  [
    "a list of 300,000 keys",
    'query ($filter: RankingFilter) { ranking(of: { type: "Post" }, filter: $filter) { totalCount } }',
    { filter: { keys: Array(300_000).fill(1) } },
    /\$filter lists 300000/,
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
