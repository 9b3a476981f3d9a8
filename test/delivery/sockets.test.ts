/** Clients that go away, go silent or stop reading. */
import { describe, expect, test } from "@jest/globals";
import pLimit from "p-limit";
import { Reads } from "../../src/reactions/read/reads.js";
import { sqlite } from "../support/backends.js";
import { startServer } from "../support/server.js";
import {
  eventCursor,
  EVENTS,
  followEvents,
  like,
  likeAll,
  numbered,
  TOTALS,
  usersOf,
  watchTotal,
} from "../support/votes.js";
import { eventually } from "../support/waiting.js";

/** A server whose post 1 has 60 kB of `extra`, so that a few pushes fill a loopback connection's buffers. */
async function startBulkyServer() {
  const server = await startServer(sqlite, {
    customize: { reactants: { columns: { note: { type: "text" } } } },
    limits: { pushIntervalMs: 1, pingIntervalMs: 60_000 },
  });
  await server.admin.get("mutation ($post: ReactantInput!) { registerReactants(inputs: [$post]) { key } }", {
    post: { type: "Post", key: "1", extra: { note: "x".repeat(60_000) } },
  });
  return server;
}

const extras = (copies) =>
  numbered(copies, "copy")
    .map((alias) => `${alias}: extra`)
    .join(" ");

/** A connected client, with the WebSocket under it as `wire`. */
async function wiredSocket(caller) {
  let wire;
  const socket = await caller.socket({
    lazy: false,
    onNonLazyError() {},
    on: { connected: (ws) => (wire = ws) },
  });
  await eventually(() => wire !== undefined);
  return { ...socket, wire };
}

const gauges = async (server) => ({
  sockets: await server.metric("sockets"),
  subscribers: await server.metric("subscribers"),
  feeds: await server.metric("feeds"),
});

test("200 subscriptions that are dropped, some before any event, leave nothing active", async () => {
  const server = await startServer(sqlite);
  const after = await eventCursor(server);
  const kinds = [
    (socket) => socket.subscribe(EVENTS, { after }),
    (socket, key) => socket.subscribe(TOTALS, { key }),
    (socket) => socket.subscribe(TOTALS, { key: "1" }),
    (socket) => socket.subscribe('subscription { rankingChanged(of: { type: "Post" }) { totalCount } }'),
  ];
  const open = async () => {
    const socket = await wiredSocket(server.anonymous);
    return { ...socket, feeds: numbered(40).map((key, at) => kinds[at % 4](socket, key)) };
  };
  const complete = ({ feeds }) => feeds.forEach((feed) => feed.stop());

  const [idle, completed, cut] = [await open(), await open(), await open()];
  await eventually(async () => expect(await server.metric("subscribers")).toBe(120));
  complete(idle);
  await like(server, "ann");
  await Promise.all([...completed.feeds, ...cut.feeds].map((feed) => feed.received(1)));
  complete(completed);
  cut.wire.terminate();

  // These end while the server is still starting them.
  const [hasty, vanished] = [await wiredSocket(server.anonymous), await wiredSocket(server.anonymous)];
  for (const [at, id] of numbered(40).entries()) {
    const payload = at % 2 ? { query: EVENTS } : { query: TOTALS, variables: { key: id } };
    for (const { wire } of [hasty, vanished]) wire.send(JSON.stringify({ id, type: "subscribe", payload }));
    hasty.wire.send(JSON.stringify({ id, type: "complete" }));
  }
  vanished.wire.close();
  await hasty.request("{ eventCursor }");

  await eventually(async () =>
    expect(await gauges(server)).toEqual({ sockets: 3, subscribers: 0, feeds: 0 }),
  );
  // With nobody listening, the process stops reading the log.
  const { follower, store } = server.tenant;
  await eventually(async () => {
    await follower.idle();
    const { roundTrips } = store.database;
    follower.wake();
    await follower.idle();
    expect(store.database.roundTrips).toBe(roundTrips);
  });
});

test("a vote that lands while a client subscribes, or is disconnected, shows without another vote", async () => {
  const writer = await startServer(sqlite);
  const server = await startServer(sqlite, {}, { database: writer.database });
  const socket = await wiredSocket(server.anonymous);
  const countOf = ({ pushes }) => pushes.at(-1)?.[0].total.count;

  // The vote commits after the first value has been read, and before it is sent.
  const read = Reads.prototype.reactants;
  Reads.prototype.reactants = async function (refs) {
    Reads.prototype.reactants = read;
    const value = await this.reactants(refs);
    await like(writer, "ann");
    server.tenant.follower.wake();
    await server.tenant.follower.idle();
    return value;
  };
  const feed = socket.subscribe(TOTALS, { key: "1" });
  await eventually(() => expect(countOf(feed)).toBe(1));

  // Another subscriber keeps the shared value alive while this one is away.
  await watchTotal(server);
  socket.wire.terminate();
  await like(writer, "bob");
  expect((await watchTotal(server)).pushes[0][0].total.count).toBe(2);
});

test("a socket that stops answering pings is dropped with its subscriptions, and one that answers stays", async () => {
  const server = await startServer(sqlite, { limits: { pingIntervalMs: 1000 } });
  await like(server, "ann");
  const healthy = await watchTotal(server);
  const dead = await wiredSocket(server.anonymous);
  await dead.subscribe(TOTALS, { key: "2" }).received(1);

  dead.wire.pause();
  await eventually(async () =>
    expect(await gauges(server)).toEqual({ sockets: 1, subscribers: 1, feeds: 1 }),
  );
  dead.wire.resume();

  await like(server, "bob");
  await eventually(() => expect(healthy.count()).toBe(2));
});

test("replays that share a place have one read's events in memory between them, and one that ends frees it", async () => {
  const server = await startServer(sqlite);
  const cursor = await eventCursor(server);
  await likeAll(server, numbered(300));
  const { events, store } = server.tenant;
  const subscriber = { log: store.database, replaySlots: pLimit(1), sees: (event) => event };
  const [first, second] = [
    await events.open({}, cursor, subscriber),
    await events.open({}, cursor, subscriber),
  ];

  expect((await first.next()).value).toHaveLength(200);
  const waiting = second.next();
  const withdrawn = await events.open({}, cursor, subscriber);
  const never = withdrawn.next();
  expect(subscriber.replaySlots.pendingCount).toBe(2);
  await withdrawn.return();
  expect((await never).done).toBe(true);
  const rest = first.next();
  expect((await waiting).value).toHaveLength(200);
  await second.return();
  expect((await rest).value).toHaveLength(100);
  void first.next();
  await eventually(() => subscriber.replaySlots.activeCount === 0);
  await first.return();
});

describe("a client that stops reading", () => {
  test("is sent only the newest live value when it reads again, and holds nobody up", async () => {
    const server = await startBulkyServer();
    const query = `subscription { reactantsChanged(refs: [{ type: "Post", key: "1" }]) {
      total { count } ${extras(8)} } }`;
    const slow = await wiredSocket(server.anonymous);
    const stalled = slow.subscribe(query);
    const reading = (await server.anonymous.socket()).subscribe(query);
    await stalled.received(1);
    await reading.received(1);

    slow.wire.pause();
    for (const [at, user] of numbered(50).entries()) {
      await like(server, user);
      await reading.received(at + 2);
    }
    slow.wire.resume();

    await eventually(() => expect(stalled.pushes.at(-1)[0].total.count).toBe(50));
    expect(stalled.pushes.length).toBeLessThan(30);
  });

  test("has its event stream ended with an error, after which it resumes with no gap and no repeat", async () => {
    const server = await startBulkyServer();
    const after = await eventCursor(server);
    const slow = await wiredSocket(server.admin);
    const stalled = slow.subscribe(EVENTS.replace("reacter {", `reactant { ${extras(2)} } reacter {`), {
      after,
    });
    const reading = await followEvents(server);
    await eventually(async () => expect(await server.metric("subscribers")).toBe(2));

    slow.wire.pause();
    const users = numbered(300);
    await likeAll(server, users);
    await reading.received(300);
    await eventually(async () => expect(await server.metric("subscribers")).toBe(1));
    slow.wire.resume();

    expect(await stalled.errorCode()).toBe("LIMIT_EXCEEDED");
    expect(stalled.pushes.length).toBeLessThan(150);
    const resumed = slow.subscribe(EVENTS, { after: stalled.pushes.at(-1).cursor });
    await resumed.received(300 - stalled.pushes.length);
    expect(usersOf([...stalled.pushes, ...resumed.pushes])).toEqual(users);
  });

  test("has a bounded number of events kept for it, and reads the rest from the log", async () => {
    const server = await startServer(sqlite);
    const [stalled, reading] = [await server.tenant.events.open({}), await server.tenant.events.open({})];
    const users = numbered(3000);
    for (let at = 0; at < users.length; at += 1000) await likeAll(server, users.slice(at, at + 1000));
    const drain = async (stream) => {
      const batches = [];
      while (batches.flat().length < users.length) batches.push((await stream.next()).value);
      return batches;
    };
    await drain(reading);

    const batches = await drain(stalled);
    expect(usersOf(batches.flat())).toEqual(users);
    expect(Math.max(...batches.map(({ length }) => length))).toBeLessThanOrEqual(2000);
  });
});

test("a result of any size arrives whole, though its characters take several bytes", async () => {
  const server = await startBulkyServer();
  const note = "字".repeat(20_000);
  await server.tenant.writes.registerReactants([{ type: "Post", key: "1", extra: { note } }]);
  const socket = await server.admin.socket();
  // One frame, fragments around one part, and fragments of several.
  for (const copies of [1, 6, 30]) {
    const { data } = await socket.request(
      `{ reactant(ref: { type: "Post", key: 1 }) { ${extras(copies)} } }`,
    );
    expect(Object.values(data.reactant)).toEqual(Array(copies).fill({ note }));
  }
});
