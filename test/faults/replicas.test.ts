import { beforeAll, expect, jest, test } from "@jest/globals";
import { cleanUp, describeEach, shared } from "../support/backends.js";
import { ownServers } from "../support/daemons.js";
import { startServer } from "../support/server.js";
import { countOn, eventCursor, followEvents, like, usersOf, vote, watchTotal } from "../support/votes.js";

const RANKING = '{ ranking(of: { type: "Post", by: COUNT }) { nodes { score reactant { key } } } }';

async function ranking(server) {
  const { nodes } = await server.anonymous.get(RANKING);
  return nodes.map(({ score, reactant }) => `${reactant.key}:${score}`);
}

/** Stops the clock by which a replica's lag is measured, and gives the function that moves it on. */
function holdClock() {
  let now = performance.now();
  jest.spyOn(performance, "now").mockImplementation(() => now);
  return (ms) => (now += ms);
}

describeEach(ownServers, "on $name, with a replica", ({ startPair }) => {
  let primary, replica, caughtUp, pause, resume;
  beforeAll(shared(async () => ({ primary, replica, caughtUp, pause, resume } = await startPair())));

  async function stopReplication() {
    await caughtUp();
    await pause();
    cleanUp(resume);
  }

  function serve(database, replicated = database) {
    const replicas = [Object.assign(new URL(replicated.url), { port: replica.port }).href];
    return startServer(primary, { replicas, redis: undefined }, { database });
  }

  test("queries lag with it, while writes, their payloads and subscriptions do not", async () => {
    const server = await serve(await primary.create());
    await like(server, "ann");
    await stopReplication();
    holdClock();
    await countOn(server);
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

  test("one that has stopped is passed over, and logged once", async () => {
    const server = await serve(await primary.create());
    await like(server, "ann");
    await stopReplication();
    const advance = holdClock();
    expect(await ranking(server)).toEqual(["1:1"]);
    await like(server, "bob");
    for (let round = 0; round < 2; round++) {
      advance(3100);
      expect([await countOn(server), await ranking(server)]).toEqual([2, ["1:2"]]);
    }
    expect(server.logger.entries).toMatchObject([
      { level: "warn", message: expect.stringMatching(/behind/) },
    ]);
  });

  test("one that holds another store is passed over, and logged", async () => {
    const other = await startServer(primary, { redis: undefined });
    for (const user of ["x", "y", "z"]) await like(other, user);
    const server = await serve(await primary.create(), other.database);
    await like(server, "ann");
    await caughtUp();
    expect([await countOn(server), await ranking(server)]).toEqual([1, ["1:1"]]);
    expect(server.logger.entries).toMatchObject([
      { err: { message: expect.stringMatching(/another store/) } },
    ]);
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
    holdClock()(5000);
    await countOn(server);
    await like(server, "cat");
    expect(await countOn(server)).toBe(2);
    expect(await ranking(server)).toEqual(["1:2"]);
  });
});
