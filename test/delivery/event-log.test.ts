import { describe, expect, jest, test } from "@jest/globals";
import { backends, sqlite } from "../support/backends.js";
import { describeWithRedis, startRedis } from "../support/daemons.js";
import { startServer } from "../support/server.js";
import { eventCursor, followEvents, like, likeAll, numbered, usersOf } from "../support/votes.js";
import { eventually, manualClock } from "../support/waiting.js";

/** Short enough that trimming runs five times a second. */
const RETENTION_MS = 720;
const limits = { eventRetentionHours: RETENTION_MS / 3_600_000 };

async function loggedEvents({ database }) {
  const [{ events }] = await database.query(
    "SELECT COUNT(*) AS events FROM plaudit_events WHERE kind = 'ADDED'",
  );
  return events;
}

describe.each(backends)("on $name", (backend) => {
  test("the log is trimmed to its retention, and only a cursor with trimmed events after it expires", async () => {
    const clock = manualClock();
    const trimming = await startServer(backend, { limits }, { clock });
    const other = await startServer(backend, {}, { clock, database: trimming.database });
    const start = await eventCursor(other);
    await likeAll(trimming, ["ann", "bob"]);
    const [ann, bob] = await (await followEvents(other, start)).received(2);
    clock.advance(RETENTION_MS - 1);
    await like(trimming, "cat");

    clock.advance(2);
    await eventually(async () => expect(await loggedEvents(trimming)).toBe(1));

    for (const cursor of [start, ann.cursor])
      expect(await (await followEvents(other, cursor)).errorCode()).toBe("CURSOR_EXPIRED");
    expect(usersOf(await (await followEvents(other, bob.cursor)).received(1))).toEqual(["cat"]);

    clock.advance(RETENTION_MS);
    await eventually(async () => expect(await loggedEvents(trimming)).toBe(0));
    const fresh = await followEvents(other);
    await like(trimming, "dan");
    expect(usersOf(await fresh.received(1))).toEqual(["dan"]);
  });

  test("a subscriber whose process has not read events before they are trimmed is told so", async () => {
    const clock = manualClock();
    const trimming = await startServer(backend, { limits, redis: undefined }, { clock });
    const behind = await startServer(backend, { redis: undefined }, { clock, database: trimming.database });
    const feed = await followEvents(behind);
    await like(trimming, "ann");
    await feed.received(1);

    const asleep = jest.spyOn(behind.tenant.follower, "wake").mockReturnValue();
    await behind.tenant.follower.idle();
    await like(trimming, "bob");
    clock.advance(RETENTION_MS + 1);
    await eventually(async () => expect(await loggedEvents(trimming)).toBe(0));
    await like(trimming, "cat");
    asleep.mockRestore();

    expect(await feed.errorCode()).toBe("CURSOR_EXPIRED");
    expect(usersOf(feed.pushes)).toEqual(["ann"]);
  });
});

describeWithRedis("with Redis", () => {
  test("events arrive without a poll, also after Redis has restarted", async () => {
    const redis = await startRedis();
    const writer = await startServer(sqlite, { redis: redis.url });
    const listener = await startServer(sqlite, { redis: redis.url }, { database: writer.database });
    jest.spyOn(listener.tenant.follower as unknown as { tick(): void }, "tick").mockReturnValue();
    const feed = await followEvents(listener);
    const connected = () =>
      eventually(
        async () =>
          (await redis.listeners()) === 2 &&
          (await writer.tenants.redis.attempt((client) => client.ping())) === "PONG",
      );
    const users = numbered(4);

    await connected();
    await like(writer, users[0]);
    await feed.received(1);
    await like(writer, users[1]);
    await feed.received(2);

    await redis.kill();
    await like(writer, users[2]);
    await redis.start();
    await connected();
    await like(writer, users[3]);
    expect(usersOf(await feed.received(4))).toEqual(users);
  });
});

test("a subscriber who needs owners gets them for events that were being read without when it came", async () => {
  const server = await startServer(sqlite);
  const { store, events, writes } = server.tenant;
  await writes.registerReactants([{ type: "Post", key: "1", owner: { key: "bob" } }]);
  const plain = await followEvents(server);
  await eventually(() => events.size === 1);
  // The newcomer reads the store's state before the vote, and joins while the feed is reading that vote.
  const [state, catalog] = [await store.state(store.database), await store.catalog(store.database)];
  let release;
  const held = new Promise((resolve) => (release = () => resolve(catalog)));
  const reads = jest.spyOn(store, "catalog");
  const query = jest.spyOn(events, "read").mockImplementationOnce(function () {
    reads.mockReturnValueOnce(held);
    return this.read();
  });
  await like(server, "ann");
  await eventually(() => reads.mock.results.some(({ value }) => value === held));
  query.mockRestore();
  jest.spyOn(store, "state").mockResolvedValueOnce(state);
  const stream = await events.open({});
  release();
  await plain.received(1);
  expect((await stream.next()).value).toMatchObject([{ owner: { key: "bob" } }]);
});
