/** Nothing here is timed. Each test shows that other callers were answered while the costly work was under way. */
import { connect } from "node:net";
import { once } from "node:events";
import { describe, expect, jest, test } from "@jest/globals";
import { cleanUp, drivers, sqlite } from "../support/backends.js";
import { deployment } from "../support/deployment.js";
import { on, REACT, REACT_MANY, SAVE_TYPE, votes } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { http } from "../support/transports.js";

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

test("votes go on while eight streams resume with a filter that matches almost nothing", async () => {
  const server = await deployment(await sqlite.create()).serve();
  await server.admin.get(SAVE_TYPE, { input: { name: "Rare" } });
  const after = await server.admin.get("{ eventCursor }");
  for (let key = 0; key < 5; key++) await server.admin.get(REACT_MANY, { inputs: votes(key, "Like", 1000) });
  await server.user("ada").get(REACT, on(1, "Rare"));
  const socket = await server.anonymous.socket();
  const resume = `subscription { reactionEvents(after: "${after}", filter: { reactionType: "Rare" }) { kind } }`;
  const replays = () => Promise.all(Array.from({ length: 8 }, () => socket.subscribe(resume).received(1)));
  expect(await longestWaitDuring(server, replays)).toBeLessThan(0.5);
});

test("a quick request is free, unless it is priced as a costly one", async () => {
  const { api, anonymous } = await startServer(sqlite);
  const addDebt = jest.spyOn(api.sessions.accounts.ofCaller("127.0.0.1"), "addDebt");
  // By this clock every request is quick.
  let now = performance.now();
  jest.spyOn(performance, "now").mockImplementation(() => (now += 0.001));
  const isChargedFor = async (...aliases) => {
    addDebt.mockClear();
    const ranking = 'ranking(of: { type: "Post", period: MONTH }) { totalCount }';
    await anonymous.get(`{ ${aliases.map((alias) => `${alias}: ${ranking}`)} }`);
    return addDebt.mock.calls.some(([ms]) => ms > 0);
  };
  expect([await isChargedFor("a"), await isChargedFor("a", "b")]).toEqual([false, true]);
});

describe.each(drivers)("on $name", (backend) => {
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
