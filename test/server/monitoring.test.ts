import { describe, expect, jest, test } from "@jest/globals";
import { drivers, sqlite } from "../support/backends.js";
import { ADMIN_KEY, signToken } from "../support/http.js";
import { on, REACT, REACT_MANY, votes } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { transports, webSocket } from "../support/transports.js";
import { eventually, manualClock } from "../support/waiting.js";

const MASKED = {
  message: "Something went wrong in the server. Its log has the cause.",
  extensions: { code: "INTERNAL_SERVER_ERROR" },
};
const REFS = '(refs: [{ type: "Post", key: 1 }]) { total { count } }';

describe.each(drivers)("when a statement fails on $name", (backend) => {
  async function withoutATable() {
    const server = await startServer(backend);
    await server.database.query(`ALTER TABLE ${server.table("reactants")} RENAME TO mislaid`);
    return server;
  }

  test.each(transports)("a client over $name learns nothing of it, and the log does", async (transport) => {
    const { url, logger } = await withoutATable();
    const { request } = transport.user(url, "ada");
    // Twice each, as the second run is compiled.
    for (const query of [`{ reactants${REFS} }`, `{ reactants${REFS} }`, REACT, REACT]) {
      const { errors } = await request(query, on(1));
      expect(errors).toEqual([{ ...MASKED, locations: expect.any(Array), path: [expect.any(String)] }]);
    }
    const logged = logger.entries.filter(({ level }) => level === "error");
    expect(logged).toHaveLength(4);
    expect(logged.map(({ err }) => err.message).join()).toContain("plaudit_reactants");
  });

  test("a subscriber learns nothing of it", async () => {
    const { url } = await withoutATable();
    const { errors } = await webSocket.as(url).request(`subscription { reactantsChanged${REFS} }`);
    expect(errors).toEqual([MASKED]);
  });
});

test.each(transports)("a failure while opening a session is masked too, over $name", async (transport) => {
  const { url, api } = await startServer(sqlite);
  jest.spyOn(api.sessions, "open").mockRejectedValue(new Error(`Cannot compare with ${ADMIN_KEY}`));
  expect((await transport.as(url).request("{ eventCursor }")).errors).toEqual([MASKED]);
});

test("/metrics takes the main admin key, and no other", async () => {
  const { origin } = await startServer(sqlite, {
    tenants: { shop: { auth: { adminKey: "the-shop's-key" } } },
  });
  const statuses = [];
  for (const token of [undefined, "bad", "the-shop's-key", await signToken("ada"), ADMIN_KEY]) {
    const headers = { ...(token && { authorization: `Bearer ${token}` }), "x-tenant": "shop" };
    statuses.push((await fetch(`${origin}/metrics`, { headers })).status);
  }
  expect(statuses).toEqual([401, 401, 401, 403, 200]);
});

test("a fresh process has a series for each refusal, and the standard ones of a process", async () => {
  const { origin, metric } = await startServer(sqlite);
  for (const code of ["UNAVAILABLE", "INTERNAL_SERVER_ERROR", "RATE_LIMITED"])
    expect(await metric(`refusals_total{code="${code}"}`)).toBe(0);
  const response = await fetch(`${origin}/metrics`, { headers: { authorization: `Bearer ${ADMIN_KEY}` } });
  expect(await response.text()).toMatch(/^process_cpu_seconds_total \d.*^process_start_time_seconds \d/ms);
});

test("/metrics counts writes, batches, subscribers and the refusals of both transports", async () => {
  const { url, admin, anonymous, metric } = await startServer(sqlite);
  const socket = await anonymous.socket();
  const feed = socket.subscribe(`subscription { reactantsChanged${REFS} }`);
  await feed.received(1);
  const [writes, batches] = [await metric("writes_total"), await metric("write_batch_size_count")];
  await admin.get(REACT_MANY, { inputs: votes(1, "Like", 3) });
  await feed.received(2);
  const expected = {
    writes_total: writes + 3,
    write_batch_size_count: batches + 1,
    write_queue: 0,
    sockets: 1,
    subscribers: 1,
    feeds: 1,
  };
  for (const name in expected) expect([name, await metric(name)]).toEqual([name, expected[name]]);

  await socket.client.dispose();
  await eventually(async () => (await metric("sockets")) + (await metric("subscribers")) === 0);
  for (const transport of transports) await transport.as(url).outcome(REACT, on(1));
  expect(await metric('refusals_total{code="UNAUTHENTICATED"}')).toBe(2);
});

test("/metrics gives the time from another process's commit to this one hearing of it", async () => {
  const clock = manualClock();
  const writer = await startServer(sqlite, {}, { clock });
  const later = { now: () => clock.now() + 2500 };
  const reader = await startServer(sqlite, {}, { clock: later, database: writer.database });
  const feed = (await reader.anonymous.socket()).subscribe(`subscription { reactantsChanged${REFS} }`);
  await feed.received(1);
  expect(await reader.metric("event_lag_seconds")).toBe(0);
  await writer.user("ada").get(REACT, on(1));
  await feed.received(2);
  expect(await reader.metric("event_lag_seconds")).toBe(2.5);
});

test("/readyz fails while the database is silent, and /healthz does not", async () => {
  const { origin, tenant } = await startServer(sqlite, { auth: { publicReads: false } });
  const statuses = () =>
    Promise.all(["healthz", "readyz"].map(async (to) => (await fetch(`${origin}/${to}`)).status));
  expect(await statuses()).toEqual([200, 200]);
  let answer;
  const silence = new Promise((resolve) => (answer = resolve));
  const { database } = tenant.store;
  const checkWritable = database.checkWritable.bind(database);
  jest
    .spyOn(database, "checkWritable")
    .mockImplementation((table) => silence.then(() => checkWritable(table)));
  const during = await statuses().finally(answer);
  expect(during).toEqual([200, 503]);
  expect(await statuses()).toEqual([200, 200]);
});
