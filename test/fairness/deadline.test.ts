import { describe, expect, jest, test } from "@jest/globals";
import { Rankings } from "../../src/rankings/rankings.js";
import { backends, sqlite } from "../support/backends.js";
import { deployment } from "../support/deployment.js";
import { ADMIN_KEY } from "../support/http.js";
import { on, REACT } from "../support/operations.js";
import { childrenOf } from "../support/processes.js";
import { startServer } from "../support/server.js";
import { http, transports } from "../support/transports.js";
import { eventually } from "../support/waiting.js";

const REACTERS = "{ reacters { totalCount } }";

const ENDLESS = {
  SQLite:
    "(WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3e9) SELECT MAX(i) FROM n) > 0",
  MariaDB: "SLEEP(100) = 0",
  PostgreSQL: "pg_sleep(100) IS NOT NULL",
};
const SLEEPERS = {
  MariaDB: "SELECT 1 FROM information_schema.processlist WHERE db = DATABASE() AND state = 'User sleep'",
  PostgreSQL: "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'",
};

/** A server on which listing the reacters never ends. `running()` counts the statements that are at it. */
async function serveEndlessRead(backend, limits) {
  const database = await backend.create();
  const server = await deployment(database, { limits }).serve();
  await server.user("ada").get(REACT, on(1));
  await database.query("ALTER TABLE plaudit_reacters RENAME TO stored_reacters");
  await database.query(
    `CREATE VIEW plaudit_reacters AS SELECT * FROM stored_reacters WHERE ${ENDLESS[backend.dialect]}`,
  );
  const running = async () =>
    (backend === sqlite ? childrenOf(server.child.pid) : await database.query(SLEEPERS[backend.dialect]))
      .length;
  return { ...server, running };
}

describe.each(backends)("on $name", (backend) => {
  test.each(transports)(
    "over $name, a read past maxReadMs is stopped, in the database too",
    async (transport) => {
      const server = await serveEndlessRead(backend, { maxReadMs: 1500 });
      const answer = transport.admin(server.url).outcome(REACTERS);
      await eventually(async () => (await server.running()) === 1, 10_000);
      expect(await server.status("/healthz")).toBe(200);
      expect(await answer).toMatch(/^LIMIT_EXCEEDED.*maxReadMs/);
      await eventually(async () => (await server.running()) === 0, 10_000);
      expect(
        await server.anonymous.code('{ reactant(ref: { type: "Post", key: 1 }) { key } }'),
      ).toBeUndefined();
    },
  );

  test("so is a long read in a mutation's answer, and the write stands", async () => {
    const server = await serveEndlessRead(backend, { maxReadMs: 1500 });
    // Too much for a glance.
    const lists = [100, 99, 98, 97, 96, 95, 94].map(
      (first) => `a${first}: reactions(first: ${first}) { nodes { id } }`,
    );
    const register = `mutation { registerReactants(inputs: [{ type: "Post", key: 1, group: "moved" }]) {
      ${lists.join(" ")} } }`;
    expect(await http.admin(server.url).outcome(register)).toMatch(/^LIMIT_EXCEEDED.*maxReadMs/);
    await eventually(async () => (await server.running()) === 0, 10_000);
    expect(await server.admin.get('{ reactant(ref: { type: "Post", key: 1 }) { group } }')).toEqual({
      group: "moved",
    });
  }, 20_000);

  test("so is the read of a client that hangs up, or ends its operation", async () => {
    const server = await serveEndlessRead(backend, { maxReadMs: 3_600_000 });
    const overHttp = () => {
      const leaving = new AbortController();
      const headers = { "content-type": "application/json", authorization: `Bearer ${ADMIN_KEY}` };
      const body = JSON.stringify({ query: REACTERS });
      fetch(server.url, { method: "POST", headers, body, signal: leaving.signal }).catch(() => undefined);
      return () => leaving.abort();
    };
    const socket = await server.admin.socket();
    const byEnding = () => socket.subscribe(REACTERS).stop;
    const byClosing = () => {
      socket.subscribe(REACTERS);
      return () => socket.client.terminate();
    };
    for (const begin of [overHttp, byEnding, byClosing]) {
      const leave = begin();
      await eventually(async () => (await server.running()) === 1, 10_000);
      leave();
      await eventually(async () => (await server.running()) === 0, 10_000);
    }
  });
});

test("a live value whose read has become too slow for good ends, and is not read for ever", async () => {
  const server = await startServer(sqlite, { limits: { maxReadMs: 300 } });
  const socket = await server.admin.socket();
  const ranking = socket.subscribe('subscription { rankingChanged(of: { type: "Post" }) { totalCount } }');
  await ranking.received(1);
  const read = jest.spyOn(Rankings.prototype, "page").mockReturnValue(new Promise(() => undefined));
  await server.user("ada").get(REACT, on(1));
  expect(await ranking.errorCode()).toBe("LIMIT_EXCEEDED");
  expect(read.mock.calls.length).toBeGreaterThanOrEqual(3);
});

test("a write is made though its client hangs up as soon as it is sent", async () => {
  const server = await deployment(await sqlite.create()).serve();
  let wire;
  const socket = await server.user("ada").socket({ on: { connected: (own) => (wire = own) } });
  await socket.request("{ eventCursor }");
  wire.send(JSON.stringify({ id: "last", type: "subscribe", payload: { query: REACT, variables: on(1) } }));
  wire.close();
  const count = '{ reactant(ref: { type: "Post", key: 1 }) { total { count } } }';
  await eventually(async () => expect(await server.anonymous.get(count)).toEqual({ total: { count: 1 } }));
});
