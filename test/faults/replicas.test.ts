import { beforeAll, expect, test } from "@jest/globals";
import { cleanUp, shared } from "../support/backends.js";
import { describeWithMariadb, startMariadb } from "../support/daemons.js";
import { startServer } from "../support/server.js";
import { countOn, eventCursor, followEvents, like, usersOf, vote, watchTotal } from "../support/votes.js";
import { eventually } from "../support/waiting.js";

const RANKING = '{ ranking(of: { type: "Post", by: COUNT }) { nodes { score reactant { key } } } }';

async function ranking(server) {
  const { nodes } = await server.anonymous.get(RANKING);
  return nodes.map(({ score, reactant }) => `${reactant.key}:${score}`);
}

describeWithMariadb("with a replica", () => {
  let primary, replica;
  beforeAll(
    shared(async () => {
      primary = await startMariadb(["--server-id=1", "--log-bin=binlog"]);
      replica = await startMariadb(["--server-id=2", "--read-only", "--relay-log=relay"]);
      await replica.query(`CHANGE MASTER TO MASTER_HOST = '127.0.0.1', MASTER_PORT = ${primary.port},
        MASTER_USER = 'root', MASTER_USE_GTID = slave_pos`);
      await replica.query("START REPLICA");
    }),
  );

  async function caughtUp() {
    const [{ position }] = await primary.query("SELECT @@gtid_binlog_pos AS position");
    expect(await replica.query("SELECT MASTER_GTID_WAIT(?, 30) AS late", [position])).toEqual([{ late: 0 }]);
  }

  async function stopReplication() {
    await caughtUp();
    await replica.query("STOP REPLICA");
    const resume = () => replica.query("START REPLICA");
    cleanUp(resume);
    return resume;
  }

  function serve(database) {
    const replicas = [`mysql://root@127.0.0.1:${replica.port}/${database.name}`];
    return startServer(primary, { replicas }, { database });
  }

  test("queries lag with it, while writes, their payloads and subscriptions do not", async () => {
    const server = await serve(await primary.create());
    await like(server, "ann");
    const resume = await stopReplication();
    await like(server, "bob");
    await like(server, "cat", "2");

    const payload = await server.user("dan").get(
      `mutation ($input: ReactInput!) { react(input: $input) { reactant {
        total { count } counter(type: "Like") { viewerHasReacted } standing(by: COUNT) { score }
        reactions { totalCount } } } }`,
      { input: { ...vote("dan"), reacter: undefined } },
    );
    expect(payload.reactant).toEqual({
      total: { count: 3 },
      counter: { viewerHasReacted: true },
      standing: { score: 3 },
      reactions: { totalCount: 3 },
    });
    expect((await watchTotal(server)).count()).toBe(3);

    expect(await countOn(server)).toBe(1);
    expect(await ranking(server)).toEqual(["1:1"]);
    // The cursor is as old as the counts, so the events after it are exactly what they lack.
    const events = await followEvents(server, await eventCursor(server));
    expect(usersOf(await events.received(3))).toEqual(["bob", "cat", "dan"]);

    await resume();
    await caughtUp();
    expect(await countOn(server)).toBe(3);
    expect(await ranking(server)).toEqual(["1:3", "2:1"]);
  });

  test("queries go to the primary while the replica has not got the store's tables", async () => {
    const database = await primary.create();
    await stopReplication();
    const server = await serve(database);
    await like(server, "ann");

    expect(await countOn(server)).toBe(1);
    expect(await ranking(server)).toEqual(["1:1"]);
  });

  test("queries go to the primary while the replica is down, and return to it afterwards", async () => {
    const database = await primary.create();
    const server = await serve(database);
    await like(server, "ann");
    await caughtUp();
    expect(await ranking(server)).toEqual(["1:1"]);

    await replica.kill();
    try {
      await like(server, "bob");
      expect(await ranking(server)).toEqual(["1:2"]);
      expect(await countOn(server)).toBe(2);
      expect((await fetch(`${server.origin}/readyz`)).status).toBe(200);
      expect(server.logger.entries).toMatchObject([
        { level: "warn", message: expect.stringMatching(/replica/) },
      ]);
    } finally {
      await replica.start();
    }

    await stopReplication();
    await like(server, "cat");
    await eventually(async () => expect(await countOn(server)).toBe(2));
    expect(await ranking(server)).toEqual(["1:2"]);
  });
});
