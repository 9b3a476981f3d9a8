import { expect, test } from "@jest/globals";
import { Webhook } from "standardwebhooks";
import { createPlaudit } from "../../src/index.js";
import { cleanUp, scratchFolder, sqlite } from "../support/backends.js";
import { REACT_MANY } from "../support/operations.js";
import { reported, SECRET, secretOf, startReceiver } from "../support/receiver.js";
import { startServer } from "../support/server.js";
import { post, recordingLogger, user } from "../support/tenant.js";
import { like, vote } from "../support/votes.js";
import { eventually, manualClock } from "../support/waiting.js";

async function open(config, options = {}) {
  const plaudit = await createPlaudit(
    { dataDir: scratchFolder(), ...config },
    { logger: recordingLogger(), ...options },
  );
  cleanUp(() => plaudit.close());
  return plaudit;
}

test("a library that serves nothing sends each event as it gives it, signed with every secret", async () => {
  const receiver = await startReceiver();
  const plaudit = await open({ webhooks: [receiver.webhook({ secret: [secretOf("b"), SECRET] })] });
  const events = await plaudit.events();
  await plaudit.registerReactants([{ ...post(1), group: "news", owner: user("bob") }]);
  await plaudit.react(vote('"añn" 👍'));
  const event = JSON.parse(JSON.stringify((await events.next()).value));
  expect([event.group, event.owner]).toEqual(["news", user("bob")]);
  await receiver.asked(1);
  const [{ body, headers }] = receiver.requests;
  expect(new Webhook(secretOf("b")).verify(body, headers)).toEqual({
    type: "reaction.events",
    timestamp: event.occurredAt,
    data: [event],
  });
  expect(() => new Webhook(secretOf("c")).verify(body, headers)).toThrow("No matching signature");
  expect(headers["content-type"]).toBe("application/json");
});

test("a filter picks the events, also by a type that is added later, and a tenant has only its own", async () => {
  const [picky, shop] = [await startReceiver(), await startReceiver()];
  const filter = { kind: "ADDED", reactantType: "Post", key: "1", reactionType: "heart" };
  const logger = recordingLogger();
  const plaudit = await open(
    { webhooks: [picky.webhook({ filter })], tenants: { shop: { webhooks: [shop.webhook()] }, blog: {} } },
    { logger },
  );
  expect(logger.entries).toContainEqual(expect.objectContaining({ level: "warn", reactionType: "heart" }));
  await plaudit.tenant("blog").saveReactionType({ name: "Heart" });
  await plaudit.tenant("blog").react(vote("blogger", "1", "Heart"));
  await plaudit.saveReactionType({ name: "Heart" });
  await plaudit.reactMany([vote("ann", "1", "Heart"), vote("bob", "2", "Heart"), vote("cyd", "1")]);
  await plaudit.unreact(vote("ann", "1", "Heart"));
  await plaudit.react(vote("dee", "1", "Heart"));
  await plaudit.tenant("shop").react(vote("buyer"));
  await picky.gets(["ann", "dee"]);
  await shop.gets(["buyer"]);
});

test.each(["anonymous", "counts"])(
  "a receiver gets every event, and private names only with privateReacters: %s",
  async (privateReactions) => {
    const [plain, trusted] = [await startReceiver(), await startReceiver()];
    const webhooks = [plain.webhook({ privateReacters: undefined }), trusted.webhook({ name: "trusted" })];
    const plaudit = await open({ webhooks, auth: { privateReactions } });
    await plaudit.saveReactionType({ name: "Wave", publicReacters: true });
    await plaudit.reactMany([vote("ann"), vote("ann", "1", "Wave")]);
    await plaudit.moderateReacters([user("ann")], { discounted: true });
    await plaudit.react(vote("bob"));

    await trusted.gets(["ann", "ann", "ann", "ann", "bob"]);
    const nameless = trusted
      .events()
      .map((event) => (event.type === "Like" ? { ...event, reacter: null } : event));
    await eventually(() => expect(plain.events()).toEqual(nameless));
  },
);

test("a repeat does not name a reacter who was erased meanwhile", async () => {
  const receiver = await startReceiver(() => (receiver.requests.length === 1 ? 500 : 200));
  const clock = manualClock();
  const server = await startServer(sqlite, { webhooks: [receiver.webhook()] }, { clock });
  await like(server, "ann");
  await reported(server, { failures: 1 });
  await server.tenant.writes.deleteReacter(user("ann"));
  clock.advance(5000);
  await receiver.gets([null, null]);
  const [first, repeat] = receiver.requests;
  expect(repeat).toMatchObject({ id: first.id, data: [{ ...first.data[0], reacter: null }] });
});

test("a webhook gets the events of a sealed reactant at once", async () => {
  const receiver = await startReceiver();
  const plaudit = await open({ webhooks: [receiver.webhook()] });
  await plaudit.registerReactants([{ ...post(1), revealsAt: new Date("2999-01-01") }]);
  await plaudit.react(vote("ann"));
  await receiver.asked(1);
  expect(receiver.requests[0].data).toMatchObject([
    { kind: "ADDED", reactant: post("1"), reacter: user("ann") },
  ]);
});

test("a repeat keeps its id, and leaves out the names of a type that turned private meanwhile", async () => {
  const receiver = await startReceiver(() => (receiver.requests.length === 1 ? 500 : 200));
  const clock = manualClock();
  const webhooks = [receiver.webhook({ privateReacters: false })];
  const plaudit = await open({ webhooks }, { clock });
  await plaudit.saveReactionType({ name: "Wave", publicReacters: true });
  await plaudit.react(vote("ann", "1", "Wave"));
  await receiver.asked(1);
  await plaudit.saveReactionType({ name: "Wave", publicReacters: false });
  await eventually(() => (clock.advance(1000), receiver.requests.length === 2));
  const [first, repeat] = receiver.requests;
  expect(first.data).toMatchObject([{ reacter: { key: "ann" } }]);
  expect(repeat).toMatchObject({ id: first.id, data: [{ reacter: null }] });
});

test("a batch is repeated however long it takes to read again", async () => {
  const receiver = await startReceiver(() => (receiver.requests.length === 1 ? 500 : 200));
  const clock = manualClock();
  const server = await startServer(sqlite, { webhooks: [receiver.webhook()] }, { clock });
  await like(server, "ann");
  await reported(server, { failures: 1 });
  const { batcher } = server.tenant.webhooks.senders[0];
  const read = batcher.read.bind(batcher);
  batcher.read = async (...range) => {
    // Without a turn of the event loop, a sender that reads for ever would hang the test on SQLite.
    await new Promise(setImmediate);
    clock.advance(11_000);
    return read(...range);
  };
  clock.advance(5000);
  await receiver.gets(["ann"]);
});

test("under another filter a waiting batch gets another id, and what is filtered out is no backlog for long", async () => {
  const receiver = await startReceiver(() => (receiver.requests.length === 1 ? 500 : 200));
  const clock = manualClock();
  const before = await startServer(sqlite, { webhooks: [receiver.webhook()] }, { clock });
  await before.admin.get(REACT_MANY, { inputs: [vote("ann", "1"), vote("bob", "2")] });
  await reported(before, { failures: 1 });
  await before.close();
  clock.advance(5000);
  const webhooks = [receiver.webhook({ filter: { key: "2" } })];
  const server = await startServer(sqlite, { webhooks }, { clock, database: before.database });
  await receiver.gets(["bob"]);
  expect(receiver.requests[1].id).not.toBe(receiver.requests[0].id);
  await like(server, "cyd", "1");
  await reported(server, { backlog: 0 });
  expect(receiver.requests).toHaveLength(2);
});
