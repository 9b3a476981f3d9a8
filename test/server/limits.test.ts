import { once } from "node:events";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { DEFAULT_LIMITS } from "../../src/config/config.js";
import { shared, sqlite } from "../support/backends.js";
import { on, REACT, REACT_MANY, REGISTER, SAVE_TYPE, votes } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { transports, upgrade, webSocket } from "../support/transports.js";
import { eventually } from "../support/waiting.js";

const refs = (count) => Array.from({ length: count }, (_, key) => ({ type: "Post", key }));
const past = (limit) => new RegExp(`^LIMIT_EXCEEDED: .*${limit}`);
const WATCH = 'subscription { reactantsChanged(refs: [{ type: "Post", key: 1 }]) { key } }';

let server;
beforeAll(
  shared(async () => {
    const limits = {
      maxBodyBytes: 4000,
      maxPageSize: 30,
      maxBatchSize: 5,
      maxDepth: 5,
      maxCost: 1000,
      maxStaffCost: 1500,
    };
    server = await startServer(sqlite, { limits });
  }),
);

test("the defaults are the documented ones", () => {
  expect(DEFAULT_LIMITS).toMatchObject({
    maxBodyBytes: 1_048_576,
    maxPageSize: 100,
    maxBatchSize: 1000,
    maxDepth: 12,
    maxCost: 20_000,
    maxStaffCost: 200_000,
    maxSubscriptionsPerSocket: 100,
    maxSocketsPerAddress: 1000,
    writesPerMinute: 600,
    guestTokensPerHour: 100,
    pushIntervalMs: 100,
    eventRetentionHours: 24,
  });
});

describe.each(transports)("over $name", (transport) => {
  const text = (length) => "🎉".repeat(length);
  const list = (field) => (first) => [`{ ${field.replace("FIRST", `first: ${first}`)} }`];
  const rows = [
    ["a reactant type", 64, "64", (n) => [REGISTER, { inputs: [{ type: text(n), key: 1 }] }]],
    ["a reacter type", 64, "64", (n) => [REACT, on(1, "Like", { reacter: { type: text(n), key: 1 } })]],
    ["a reaction type name", 64, "64", (n) => [SAVE_TYPE, { input: { name: text(n) } }]],
    ["a reactant key", 191, "191", (n) => [REGISTER, { inputs: [{ type: "Post", key: text(n) }] }]],
    ["a reacter key", 191, "191", (n) => [REACT, on(1, "Like", { reacter: { key: text(n) } })]],
    ["a group", 191, "191", (n) => [REGISTER, { inputs: [{ type: "Post", key: 1, group: text(n) }] }]],
    ["a ranking", 30, "maxPageSize", list('ranking(of: { type: "Post" }, FIRST) { totalCount }')],
    ["reacters", 30, "maxPageSize", list("reacters(FIRST) { totalCount }")],
    [
      "a reacter's list",
      30,
      "maxPageSize",
      list("reacter(ref: { key: 1 }) { reactions(FIRST) { totalCount } }"),
    ],
    [
      "a reactant's list",
      30,
      "maxPageSize",
      list('reactant(ref: { type: "Post", key: 1 }) { reactions(FIRST) { totalCount } }'),
    ],
    [
      "refs",
      30,
      "maxPageSize",
      (n) => ["query ($refs: [ReactantRef!]!) { reactants(refs: $refs) { key } }", { refs: refs(n) }],
    ],
    [
      "keys",
      30,
      "maxPageSize",
      (n) => [`{ ranking(of: { type: "Post" }, filter: { keys: [${"1 ".repeat(n)}] }) { totalCount } }`],
    ],
    ["reactMany", 5, "maxBatchSize", (n) => [REACT_MANY, { inputs: votes(1, "Like", n) }]],
    ["registerReactants", 5, "maxBatchSize", (n) => [REGISTER, { inputs: refs(n) }]],
    [
      "registerReacters",
      5,
      "maxBatchSize",
      (n) => [`mutation { registerReacters(inputs: [${"{ key: 1 }".repeat(n)}]) { key } }`],
    ],
    ["an alias", 100, "100", (n) => [`{ ${"a".repeat(n)}: eventCursor }`]],
  ] as const;

  test.each(rows)("%s may be %i long, and no longer", async (_what, most, named, ask) => {
    const admin = transport.admin(server.url);
    const outcome = (size) => admin.outcome(...(ask(size) as [string, object]));
    expect(await outcome(most)).toBe("ok");
    expect(await outcome(most + 1)).toMatch(past(named));
  });

  test("a negative page size is bad input, and buys no cost back", async () => {
    const ranking = (name, first) =>
      `${name}: ranking(of: { type: "Post" }, first: ${first}) { nodes { rank } }`;
    const anonymous = transport.as(server.url);
    expect(await anonymous.outcome(`{ ${ranking("a", -1)} }`)).toMatch(/^BAD_USER_INPUT/);
    const five = `{ ${ranking("a", -9999)} ${["b", "c", "d", "e"].map((name) => ranking(name, 1))} }`;
    expect(await anonymous.outcome(five)).toMatch(past("maxCost"));
  });

  test("maxDepth counts the fields in fragments too", async () => {
    const ask = (leaf) =>
      transport.as(server.url).outcome(`{ viewer { reactions(first: 1) { nodes { ...F } } } }
        fragment F on Reaction { reactant { ${leaf} } }`);
    expect(await ask("key")).toBe("ok");
    expect(await ask("total { count }")).toMatch(past("maxDepth"));
  });

  test("maxCost multiplies nested lists, with each request's own variables", async () => {
    const query = `query ($refs: [ReactantRef!]!, $first: Int! = 30) {
      reactants(refs: $refs) { ...F } } fragment F on Reactant { reactions(first: $first) { nodes { id } } }`;
    const anonymous = transport.as(server.url);
    expect(await anonymous.outcome(query, { refs: refs(30), first: 5 })).toBe("ok");
    expect(await anonymous.outcome(query, { refs: refs(5) })).toBe("ok");
    expect(await anonymous.outcome(query, { refs: refs(30) })).toMatch(past("ask for 2409 rows.*maxCost"));
  });

  test("cost is counted as the documentation's example says", async () => {
    const query = `query ($refs: [ReactantRef!]!) {
      reactants(refs: $refs) { key counters { count } standing { rank } } }`;
    const types = await server.anonymous.get("{ reactionTypes { name } }");
    const rows = 1 + 4 + 4 + 30 * (1 + 0.5 + types.length * 1.5 + 41.5);
    expect(await transport.as(server.url).outcome(query, { refs: refs(30) })).toMatch(
      past(`ask for ${Math.round(rows)} rows`),
    );
  });

  test("a mutation that is refused for its size writes nothing", async () => {
    const admin = transport.admin(server.url);
    const react = 'react(input: { reactant: { type: "Post", key: 77 }, type: "Like", reacter: { key: 1 } })';
    const costly = "reactions(first: 30) { nodes { reacter { reactions(first: 30) { nodes { id } } } } }";
    expect(await admin.outcome(`mutation { ${react} { reactant { ${costly} } } }`)).toMatch(past(""));
    const read = '{ reactant(ref: { type: "Post", key: 77 }) { registered } }';
    expect(await admin.get(read)).toEqual({ registered: false });
  });
});

describe("maxBodyBytes", () => {
  const bodyOf = (bytes) => JSON.stringify({ query: "{ eventCursor }" }).padEnd(bytes);

  test.each([
    ["with a length", (body) => body],
    ["in chunks", (body) => new Blob([body]).stream()],
  ])("holds for a body sent %s", async (_how, wrap) => {
    const headers = { "content-type": "application/json" };
    const post = (bytes) =>
      fetch(server.url, {
        method: "POST",
        headers,
        body: wrap(bodyOf(bytes)),
        duplex: "half",
      } as RequestInit);
    expect((await post(4000)).status).toBe(200);
    const refused = await post(4001);
    expect(refused.status).toBe(413);
    expect((await refused.json()).errors[0].message).toContain("maxBodyBytes");
  });

  test("closes a socket that sends more in one message", async () => {
    const { request } = webSocket.as(server.url);
    expect((await request("{ eventCursor }".padEnd(3800))).errors).toBeUndefined();
    expect((await request("{ eventCursor }".padEnd(4000))).closed).toBe(1009);
  });

  test("holds for a socket's open subscriptions together", async () => {
    const socket = await server.anonymous.socket();
    const first = socket.subscribe(WATCH.padEnd(2500));
    await first.received(1);
    const second = socket.subscribe(WATCH.padEnd(2500));
    expect(await second.errorCode()).toBe("LIMIT_EXCEEDED");
    expect(second.ended[0].message).toContain("maxBodyBytes");
    first.stop();
    await eventually(async () => (await server.metric("subscribers")) === 0);
    await socket.subscribe(WATCH.padEnd(2500)).received(1);
  });
});

test.each([
  ["maxPageSize", `reactantsChanged(refs: [${'{ type: "Post", key: 1 }'.repeat(31)}]) { key }`],
  ["maxPageSize", 'rankingChanged(of: { type: "Post" }, first: 31) { totalCount }'],
  ["maxDepth", "reactionAdded { reaction { reactant { counters { type { name } } } } }"],
  ["maxCost", 'rankingChanged(of: { type: "Post" }, first: 30) { nodes { reactant { standing { rank } } } }'],
])("%s holds for a subscription", async (limit, field) => {
  expect(await webSocket.as(server.url).outcome(`subscription { ${field} }`)).toMatch(past(limit));
});

test("maxSubscriptionsPerSocket refuses one more, keeps the others, and frees a place when one ends", async () => {
  const { anonymous, user, metric } = await startServer(sqlite, { limits: { maxSubscriptionsPerSocket: 2 } });
  const socket = await anonymous.socket();
  const [first, second, third] = [1, 2, 3].map(() =>
    socket.subscribe(WATCH.replace("{ key }", "{ version }")),
  );
  expect(await third.errorCode()).toBe("LIMIT_EXCEEDED");
  expect(third.ended[0].message).toContain("maxSubscriptionsPerSocket");
  await second.received(1);
  await user("a").get(REACT, on(1));
  await second.received(2);
  first.stop();
  await eventually(async () => (await metric("subscribers")) === 1);
  await socket.subscribe(WATCH).received(1);
});

test("maxSocketsPerAddress counts each address apart, and frees a place when a socket closes", async () => {
  const { url } = await startServer(sqlite, { trustProxy: true, limits: { maxSocketsPerAddress: 2 } });
  const from = (address) => upgrade(url, { "x-forwarded-for": address });
  const { socket } = await from("192.0.2.1");
  await from("192.0.2.1");
  const { status, errors } = await from("192.0.2.1");
  expect([status, errors?.[0].message]).toEqual([429, expect.stringContaining("maxSocketsPerAddress")]);
  expect((await from("192.0.2.2")).status).toBe(101);
  socket.close();
  await eventually(async () => (await from("192.0.2.1")).status === 101);
});

test("a caller's subscriptions may share a large document freely, but have only so many different ones", async () => {
  const { anonymous, user } = await startServer(sqlite);
  const fields = Array.from({ length: 1500 }, (_, at) => `k${at}: key`).join(" ");
  const large = (key) =>
    `subscription { reactantsChanged(refs: [{ type: "Post", key: ${key} }]) { ${fields} } }`;
  const sockets = [await anonymous.socket(), await anonymous.socket()];
  const feeds = [0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map((key, at) => sockets[at % 2].subscribe(large(key)));
  for (const feed of feeds) await feed.received(1);
  expect(await sockets[0].subscribe(large(10)).errorCode()).toBe("LIMIT_EXCEEDED");
  await (await user("ada").socket()).subscribe(large(10)).received(1);
  feeds.at(-1).stop();
  await sockets[1].subscribe(large(10)).received(1);
});

test("maxSocketsPerAddress: 0 turns it off", async () => {
  const { url } = await startServer(sqlite, { limits: { maxSocketsPerAddress: 0 } });
  expect((await upgrade(url)).status).toBe(101);
});

test("connectionParams may be no larger than HTTP headers", async () => {
  const { socket } = await upgrade((await startServer(sqlite)).url);
  socket.send(JSON.stringify({ type: "connection_init", payload: { padding: "x".repeat(16_384) } }));
  const answer = await Promise.race([once(socket, "close"), once(socket, "message")]);
  expect(answer.map(String)).toEqual(["1009", expect.stringMatching(past("connection_init"))]);
});

test("pushIntervalMs holds back a second push, while a newcomer gets the value at once", async () => {
  const { anonymous, user } = await startServer(sqlite, { limits: { pushIntervalMs: 3_600_000 } });
  const socket = await anonymous.socket();
  const watch = () => socket.subscribe(WATCH.replace("{ key }", "{ total { count } }"));
  const early = watch();
  await early.received(1);
  await user("a").get(REACT, on(1));
  await eventually(async () => (await watch().received(1))[0][0].total.count === 1);
  await socket.request("{ eventCursor }");
  expect(early.pushes).toEqual([[{ total: { count: 0 } }]]);
});

test("eventRetentionHours expires a cursor whose events are older", async () => {
  const { url, anonymous, user } = await startServer(sqlite, { limits: { eventRetentionHours: 0.0001 } });
  const after = await anonymous.get("{ eventCursor }");
  await user("a").get(REACT, on(1));
  const resume = `subscription { reactionEvents(after: "${after}") { kind } }`;
  const { outcome } = webSocket.as(url);
  await eventually(async () => expect(await outcome(resume)).toMatch(/^CURSOR_EXPIRED.*eventRetentionHours/));
});
