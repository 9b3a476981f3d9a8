import { once } from "node:events";
import { expect, test } from "@jest/globals";
import express from "express";
import { retryAfterMs } from "../../src/domain/retry-after.js";
import { cleanUp, sqlite } from "../support/backends.js";
import { polled, reported, SECRET, startReceiver } from "../support/receiver.js";
import { startServer } from "../support/server.js";
import { like, likeAll, numbered } from "../support/votes.js";
import { eventually, manualClock } from "../support/waiting.js";

const HOUR_MS = 3_600_000;

async function start(answer) {
  const receiver = await startReceiver(answer);
  const clock = manualClock();
  const config = { webhooks: [receiver.webhook()] };
  const server = await startServer(sqlite, config, { clock });
  const another = () => startServer(sqlite, config, { clock, database: server.database });
  return { receiver, clock, server, another };
}

test("100 events with long keys reach stock Express, and no request is refused", async () => {
  const got = [];
  const app = express().post("/", express.json(), ({ body }, response) => {
    got.push(...body.data.map(({ reacter }) => reacter.key));
    response.end();
  });
  const listener = app.listen(0, "127.0.0.1");
  await once(listener, "listening");
  cleanUp(() => listener.close().closeAllConnections());
  const url = `http://127.0.0.1:${listener.address().port}/`;
  const server = await startServer(sqlite, {
    webhooks: [{ name: "app", url, secret: SECRET, privateReacters: true }],
  });
  const users = numbered(100, "語".repeat(185));
  await likeAll(server, users, "語".repeat(190));
  await eventually(() => expect(got).toEqual(users));
  expect(server.tenant.webhooks.senders[0].counts.failures).toBe(0);
});

test("a batch that gets 413 is split at once, and batches grow again afterwards", async () => {
  const { receiver, server } = await start(({ data }) => (data.length > 3 ? 413 : 200));
  await likeAll(server, numbered(150));
  await receiver.gets(numbered(150));
  expect(new Set(receiver.requests.map(({ id }) => id)).size).toBe(receiver.requests.length);

  receiver.answer = () => 200;
  const before = receiver.requests.length;
  await likeAll(server, numbered(300, "v"));
  await receiver.gets([...numbered(150), ...numbered(300, "v")]);
  expect(receiver.requests.length - before).toBeLessThan(60);
});

test("a single event that gets 413 is a failure like any other", async () => {
  const { receiver, server } = await start(() => 413);
  await likeAll(server, numbered(2));
  await reported(server, { status: "RETRYING", backlog: 2, lastError: "The receiver answered 413." });
  expect(receiver.requests.map(({ data }) => data.length)).toEqual([2, 1]);
});

test("a receiver's Retry-After is honoured, by another process too", async () => {
  const { receiver, clock, server, another } = await start(
    (_request, response) => (response.setHeader("retry-after", "600"), 429),
  );
  await like(server, "ann");
  await reported(server, { failures: 1 });
  await server.close();
  const next = await another();
  await polled(next);
  receiver.answer = () => 200;
  clock.advance(599_000);
  await polled(next);
  expect(receiver.requests).toHaveLength(1);
  clock.advance(61_000);
  await receiver.gets(["ann"]);
});

test("Retry-After may be a date, gets jitter, and counts for a day at most", () => {
  const waits = Array.from({ length: 20 }, () => retryAfterMs("100"));
  expect(new Set(waits).size).toBeGreaterThan(1);
  expect(waits.filter((ms) => !(ms >= 100_000 && ms <= 110_001))).toEqual([]);
  expect(retryAfterMs(new Date(Date.now() + HOUR_MS).toUTCString())).toBeGreaterThan(HOUR_MS - 60_000);
  expect(retryAfterMs("9".repeat(400))).toBe(24 * HOUR_MS);
  for (const none of [undefined, "", "0", "soon", "-5", new Date(0).toUTCString()])
    expect(retryAfterMs(none)).toBeUndefined();
});

test.each([false, true])(
  "a retry still comes after 5 s when the clock is set back (restart: %s)",
  async (restarts) => {
    const { receiver, clock, server, another } = await start(() => 500);
    await like(server, "ann");
    await reported(server, { failures: 1 });
    if (restarts) await server.close();
    clock.advance(-2 * HOUR_MS);
    await polled(restarts ? await another() : server);
    expect(receiver.requests).toHaveLength(1);
    receiver.answer = () => 200;
    clock.advance(5000);
    await receiver.gets(["ann"]);
  },
);

test("a lease still ends after 30 s when the clock is set back", async () => {
  const { receiver, clock, server, another } = await start(() => undefined);
  await like(server, "ann");
  await receiver.asked(1);
  receiver.answer = () => 200;
  clock.advance(-2 * HOUR_MS);
  await polled(await another());
  expect(receiver.requests).toHaveLength(1);
  clock.advance(30_000);
  await receiver.asked(2);
  expect(server.tenant.webhooks.senders[0].counts.failures).toBe(0);
});
