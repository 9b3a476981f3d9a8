/** Three Galera nodes, with one Plaudit process on each. Every process lists its own node first, and then the others. */
import { beforeAll, expect, test } from "@jest/globals";
import mysql from "mysql2/promise";
import { cleanUp, shared } from "../support/backends.js";
import { describeWithMariadb } from "../support/daemons.js";
import { deployment } from "../support/deployment.js";
import { startGalera } from "../support/own-mariadb.js";
import { expectNothingLost, keepFollowing, keepWriting } from "../support/traffic.js";
import { countOn, like, REACT, vote } from "../support/votes.js";
import { eventually } from "../support/waiting.js";
import { expectWritesToResume, urlOfHosts } from "./hosts.js";

const UNREACT = `mutation { unreact(input: { reacter: { key: "ann" }, reactant: { type: "Post", key: "1" }, type: "Like" }) { changed } }`;

const LOCK_WAIT_TIMEOUT = 1205;

/**
 * Runs the test's own statement once the node has applied all that the cluster has committed. Galera reports any
 * failure of that wait as a lock's timeout, before the statement runs. A node that fails twice is stuck.
 */
async function queryCaughtUp(node, text, values, database) {
  for (let attempt = 0; attempt < 2; attempt++) {
    try {
      return await node.query(`SET STATEMENT wsrep_sync_wait = 1 FOR ${text}`, values, database);
    } catch (error) {
      if (error.errno !== LOCK_WAIT_TIMEOUT) throw error;
    }
  }
  throw new Error(`The node does not catch up: ${JSON.stringify(await node.query("SHOW FULL PROCESSLIST"))}`);
}

describeWithMariadb("on a Galera cluster", () => {
  let nodes;
  beforeAll(
    shared(async () => (nodes = await startGalera())),
    180_000,
  );

  const statusOf = async (node, name) => (await node.query(`SHOW STATUS LIKE 'wsrep_${name}'`))[0].Value;
  const allSynced = () =>
    eventually(async () => {
      for (const node of nodes)
        expect([await statusOf(node, "cluster_size"), await statusOf(node, "local_state_comment")]).toEqual([
          "3",
          "Synced",
        ]);
    }, 60_000);

  /** All three start at once on an empty database. With `alone`, each knows of its own node only. */
  async function serveAll({ alone = false } = {}) {
    await allSynced();
    const { name, url } = await nodes[0].create();
    const query = (text, values) => queryCaughtUp(nodes[2], text, values, name);
    await eventually(() => Promise.all(nodes.map((node) => node.query("SELECT 1", [], name))));
    const site = deployment({ url: urlOfHosts(url, nodes), query });
    const urlOn = (node) =>
      urlOfHosts(url, alone ? [node] : [node, ...nodes.filter((other) => other !== node)]);
    const servers = await Promise.all(nodes.map((node) => site.serve({ PLAUDIT_DATABASE_URL: urlOn(node) })));
    return { site, servers };
  }

  async function underLoad(options = {}) {
    const { site, servers } = await serveAll(options);
    const subscriber = await keepFollowing(servers);
    const traffics = servers.map((server, at) => keepWriting([server], `node${at}-`));
    await Promise.all(traffics.map((traffic) => traffic.progress()));
    return { site, servers, subscriber, traffics };
  }

  /** The node applies nothing until the function that this gives is called. The others go on. */
  async function holdBack({ port }) {
    const connection = await mysql.createConnection({ host: "127.0.0.1", port, user: "root" });
    await connection.query("FLUSH TABLES WITH READ LOCK");
    const release = () => connection.destroy();
    cleanUp(release);
    return release;
  }

  test("three first starts at once make one store, and writes through all nodes are each kept once", async () => {
    const { site, subscriber, traffics } = await underLoad();
    // In rounds, so that each node must keep getting on, however slow the machine.
    for (let round = 0; round < 5; round++)
      await Promise.all(traffics.map((traffic) => traffic.progress(40)));
    await expectNothingLost(site, subscriber, ...traffics);
    expect(traffics.flatMap(({ refused }) => refused)).toEqual([]);
    expect(await site.database.query("SHOW TABLES LIKE '%lease'")).toEqual([]);
  });

  test("a killed node's process moves to another, and returns once the node has rejoined", async () => {
    const { site, servers, subscriber, traffics } = await underLoad();
    await nodes[0].kill();
    await expectWritesToResume(traffics);
    await nodes[0].start();
    const moves = () => servers[0].log().flatMap(({ to }) => to ?? []);
    await eventually(() => expect(moves().at(-1)).toContain(`:${nodes[0].port}/`));
    await expectWritesToResume(traffics);
    await expectNothingLost(site, subscriber, ...traffics);
  });

  test("without a quorum every request gets UNAVAILABLE, and service returns with it", async () => {
    const { site, servers, subscriber, traffics } = await underLoad();
    const isolate = (on) =>
      Promise.all(
        nodes
          .slice(0, 2)
          .map((node) => node.query(`SET GLOBAL wsrep_provider_options = 'gmcast.isolate=${on}'`)),
      );
    await isolate(1);
    try {
      await eventually(async () => (await statusOf(nodes[2], "cluster_status")) === "non-Primary");
      for (const server of servers) {
        expect(await server.admin.code(REACT, { input: vote("refused") })).toBe("UNAVAILABLE");
        expect(await server.anonymous.code("{ reactionTypes { name } }")).toBe("UNAVAILABLE");
        expect(await server.status("/readyz")).toBe(503);
      }
    } finally {
      await isolate(0);
    }
    await eventually(async () => (await statusOf(nodes[2], "cluster_status")) === "Primary", 60_000);
    await expectWritesToResume(traffics);
    await expectNothingLost(site, subscriber, ...traffics);
  });

  test("on a lagging node, a read and an unreact wait for the vote that another node acknowledged", async () => {
    const { servers } = await serveAll({ alone: true });
    await Promise.all([countOn(servers[1]), countOn(servers[1]), like(servers[1], "bob", "2")]);
    for (const [ask, expected] of [
      [() => countOn(servers[1]), 1],
      [() => servers[1].admin.get(UNREACT), { changed: true }],
    ]) {
      await servers[0].admin.get(UNREACT);
      await countOn(servers[1]);
      const release = await holdBack(nodes[1]);
      await like(servers[0], "ann");
      const answer = ask();
      // Long enough for an answer that did not wait.
      setTimeout(release, 500);
      expect(await answer).toEqual(expected);
    }
    expect(await countOn(servers[2])).toBe(0);
  });

  test("a process leaves a node that stays behind", async () => {
    const { site, subscriber, traffics } = await underLoad();
    const release = await holdBack(nodes[1]);
    await expectWritesToResume(traffics);
    release();
    await expectNothingLost(site, subscriber, ...traffics);
  });

  test("a column is added beside the votes, after a killed process has left the schema's lease behind", async () => {
    const { site, subscriber, traffics } = await underLoad();
    await site.database.query(
      "CREATE TABLE plaudit_schema_lease (id INT PRIMARY KEY, holder CHAR(36), beat BIGINT)",
    );
    await site.database.query("INSERT INTO plaudit_schema_lease VALUES (1, 'gone', 7)");
    const wider = deployment(site.database, {
      customize: { reacters: { columns: { karma: { type: "integer" } } } },
    });
    expect(await wider.run("migrate")).toMatchObject({
      status: 0,
      stderr: expect.not.stringContaining("Could not"),
    });
    expect(await site.database.query("SELECT MAX(karma) AS karma FROM plaudit_reacters")).toEqual([
      { karma: null },
    ]);
    await expectNothingLost(wider, subscriber, ...traffics);
  });
});
