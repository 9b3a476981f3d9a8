import { describe, expect, test } from "@jest/globals";
import { drivers } from "../support/backends.js";
import { deployment } from "../support/deployment.js";
import { polled, reported, startReceiver } from "../support/receiver.js";
import { startServer } from "../support/server.js";
import { like, likeAll, numbered, storedUsers } from "../support/votes.js";
import { eventually, manualClock } from "../support/waiting.js";

const HOUR_MS = 3_600_000;
const LEASE_MS = 30_000;
const LABELS = '{tenant="",webhook="app"}';

const sent = ({ id, body }) => ({ id, body });
const logged = ({ logger }, text) => logger.entries.filter(({ message }) => message.includes(text));
const loggedEvents = async ({ database }) =>
  (await database.query("SELECT sequence FROM plaudit_events WHERE kind = 'ADDED'")).length;

describe.each(drivers)("on $name", (backend) => {
  async function start(answer, config = {}) {
    const receiver = await startReceiver(answer);
    const clock = manualClock();
    const settings = { webhooks: [receiver.webhook()], ...config };
    const server = await startServer(backend, settings, { clock });
    const another = (options = {}) =>
      startServer(backend, settings, { clock, database: server.database, ...options });
    return { receiver, clock, server, another };
  }

  test("a failing receiver gets the same request again, and in the end every event in order", async () => {
    let asked = 0;
    const { receiver, clock, server } = await start(() => ([2, 3].includes(++asked) ? 500 : 200));
    await likeAll(server, numbered(250));
    await reported(server, { status: "RETRYING", backlog: 150, retryAt: new Date(clock.now() + 5000) });
    await like(server, "late");
    clock.advance(4999);
    await polled(server);
    expect(receiver.requests).toHaveLength(2);
    expect(await server.metric(`webhook_backlog_events${LABELS}`)).toBe(151);
    expect(await server.metric(`webhook_backlog_seconds${LABELS}`)).toBe(4.999);

    clock.advance(1);
    await reported(server, { failures: 2, retryAt: new Date(clock.now() + 10_000) });
    clock.advance(10_000);
    await receiver.gets([...numbered(250), "late"]);
    expect(receiver.requests.map(({ data }) => data.length)).toEqual([100, 100, 100, 100, 50, 1]);
    expect(receiver.requests.slice(2, 4).map(sent)).toEqual(Array(2).fill(sent(receiver.requests[1])));
    await reported(server, { status: "ACTIVE", backlog: 0, failures: 0, lastError: null });
    expect(await server.metric(`webhook_delivered_events_total${LABELS}`)).toBe(251);
    expect(await server.metric(`webhook_failures_total${LABELS}`)).toBe(2);
  });

  test("when the sender is killed, another waits out its lease and repeats its very requests", async () => {
    const receiver = await startReceiver(() => (receiver.requests.length === 2 ? undefined : 200));
    const config = { webhooks: [receiver.webhook()] };
    const database = await backend.create();
    const doomed = await deployment(database, config).serve();
    await likeAll(doomed, numbered(150));
    await receiver.asked(2);
    doomed.child.kill("SIGKILL");
    await doomed.exited;

    const clock = manualClock(Date.parse(receiver.requests[0].timestamp));
    const heir = await startServer(backend, config, { clock, database });
    await like(heir, "late");
    await polled(heir);
    expect(receiver.requests).toHaveLength(2);
    clock.advance(2 * LEASE_MS);
    await receiver.gets([...numbered(150), "late"]);
    expect(receiver.requests.slice(2, 4).map(sent)).toEqual(receiver.requests.slice(0, 2).map(sent));
  });

  test("two processes that both take writes send each event once, in order, one request at a time", async () => {
    let [open, mostOpen] = [0, 0];
    const receiver = await startReceiver(async () => {
      mostOpen = Math.max(mostOpen, ++open);
      await new Promise(setImmediate);
      open--;
      return 200;
    });
    const database = await backend.create();
    const site = deployment(database, { webhooks: [receiver.webhook()] });
    const servers = await Promise.all([site.serve(), site.serve()]);
    await Promise.all(
      servers.map(async (server, at) => {
        for (let round = 0; round < 12; round++) await likeAll(server, numbered(110, `s${at}-${round}-`));
      }),
    );
    await receiver.gets(await storedUsers(database));
    expect(receiver.requests.flatMap(({ data }) => data)).toHaveLength(2640);
    expect(mostOpen).toBe(1);
  });

  test("a sender that stalled past its lease sends nothing more, and cannot move the position", async () => {
    let release;
    const held = new Promise((resolve) => (release = () => resolve(200)));
    const { receiver, clock, server, another } = await start(() =>
      receiver.requests.length === 1 ? held : 200,
    );
    await likeAll(server, numbered(150));
    await receiver.asked(1);
    const heir = await another();
    clock.advance(LEASE_MS);
    await like(heir, "late");
    await receiver.gets([...numbered(150), "late"]);
    await reported(heir, { backlog: 0 });
    const rows = await server.database.query("SELECT * FROM plaudit_webhooks");

    release();
    await polled(server);
    expect(await server.database.query("SELECT * FROM plaudit_webhooks")).toEqual(rows);
    expect(receiver.requests).toHaveLength(4);
  });

  test("a silent receiver holds up neither writes, another webhook nor a shutdown, which hands over at once", async () => {
    const [silent, healthy] = [await startReceiver(() => undefined), await startReceiver()];
    const webhooks = [silent.webhook(), healthy.webhook({ name: "other" })];
    const { server, another } = await start(undefined, { webhooks });
    await like(server, "ann");
    await silent.asked(1);
    await like(server, "bob");
    await healthy.gets(["ann", "bob"]);
    await eventually(async () => (await server.tenant.webhooks.reports())[1].backlog === 0);
    const started = performance.now();
    await server.close();
    expect(performance.now() - started).toBeLessThan(5000);

    silent.answer = () => 200;
    await another();
    await silent.gets(["ann", "bob"]);
    expect(sent(silent.requests[1])).toEqual(sent(silent.requests[0]));
    expect(healthy.requests.flatMap(({ data }) => data)).toHaveLength(2);
  });

  test("three days of failures pause it, the log waits 96 hours, and then the gap is told once", async () => {
    const { receiver, clock, server } = await start(() => 503);
    const after = await server.admin.get("{ eventCursor }");
    await like(server, "ann");
    await reported(server, { failures: 1 });
    clock.advance(71 * HOUR_MS);
    await reported(server, { failures: 2, status: "RETRYING" });
    await like(server, "bob");
    clock.advance(HOUR_MS);
    await reported(server, { status: "PAUSED", retryAt: null, lastError: "The receiver answered 503." });
    expect(await server.metric(`webhook_paused${LABELS}`)).toBe(1);

    clock.advance(24 * HOUR_MS);
    await server.tenant.trimLog();
    expect(await loggedEvents(server)).toBe(2);
    clock.advance(1);
    await server.tenant.trimLog();
    await reported(server, { status: "PAUSED", lastLossAt: new Date(clock.now()), backlog: 1 });
    clock.advance(71 * HOUR_MS);
    const through = await server.admin.get("{ eventCursor }");
    await like(server, "cyd");
    await server.tenant.trimLog();
    await reported(server, { lastLossAt: new Date(clock.now()), backlog: 1 });
    expect(await server.metric(`webhook_gaps_total${LABELS}`)).toBe(1);
    expect(logged(server, "events.lost")).toMatchObject([{ level: "error", webhook: "app" }]);

    receiver.answer = () => 200;
    await server.tenant.webhooks.resume("app");
    await receiver.gets(["cyd"]);
    expect(receiver.requests.slice(3)).toMatchObject([
      { type: "events.lost", data: { after, through } },
      { type: "reaction.events" },
    ]);
    await reported(server, { backlog: 0 });
    clock.advance(25 * HOUR_MS);
    await server.tenant.trimLog();
    expect(await loggedEvents(server)).toBe(0);
  });

  test("a new webhook starts at the head, and a process that lacks it keeps its events for 96 hours too", async () => {
    const { receiver, clock, server } = await start(() => 500, { webhooks: [] });
    await like(server, "early");
    const { database } = server;
    const sending = await startServer(backend, { webhooks: [receiver.webhook()] }, { clock, database });
    await like(sending, "ann");
    await reported(sending, { failures: 1, backlog: 1 });
    expect(receiver.requests[0].data).toMatchObject([{ reacter: { key: "ann" } }]);

    clock.advance(25 * HOUR_MS);
    await sending.tenant.trimLog();
    expect(await loggedEvents(server)).toBe(1);
    await server.tenant.trimLog();
    expect(await loggedEvents(server)).toBe(1);
    clock.advance(72 * HOUR_MS);
    await server.tenant.trimLog();
    await eventually(async () => expect(await loggedEvents(server)).toBe(0));
  });
});
