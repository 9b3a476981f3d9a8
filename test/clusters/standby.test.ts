/** A PostgreSQL primary and its synchronous standby, with one Plaudit process on each that lists its own host first. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { describeWithPostgres } from "../support/daemons.js";
import { deployment } from "../support/deployment.js";
import { startPostgresPair } from "../support/own-postgres.js";
import { expectNothingLost, keepFollowing, keepWriting } from "../support/traffic.js";
import { countOn, like, numbered } from "../support/votes.js";
import { eventually } from "../support/waiting.js";
import { expectWritesToResume, urlOfHosts } from "./hosts.js";

/** The writes that wait for the standby, and not the probe behind /readyz. */
const WAITERS = "FROM pg_stat_activity WHERE wait_event = 'SyncRep' AND query NOT LIKE '%SKIP LOCKED%'";

async function serveBoth() {
  const pair = await startPostgresPair({ synchronous: true });
  const { primary, replica } = pair;
  const { name, url } = await primary.create();
  const site = deployment({
    url: urlOfHosts(url, [primary, replica]),
    query: (text, values) => replica.query(text, values, name),
  });
  const standbyFirst = { PLAUDIT_DATABASE_URL: urlOfHosts(url, [replica, primary]) };
  return { ...pair, site, servers: await Promise.all([site.serve(), site.serve(standbyFirst)]) };
}

async function underLoad() {
  const cluster = await serveBoth();
  const subscriber = await keepFollowing(cluster.servers);
  const traffics = cluster.servers.map((server, at) => keepWriting([server], `host${at}-`));
  await Promise.all(traffics.map((traffic) => traffic.progress()));
  return { ...cluster, subscriber, traffics };
}

describeWithPostgres("on PostgreSQL with a synchronous standby", () => {
  test("when the primary is killed and the standby promoted, writes go on there, even once the old one is back", async () => {
    const { site, servers, subscriber, traffics, primary, promote } = await underLoad();
    await primary.kill();
    await eventually(() => traffics.every(({ refused }) => refused.length > 0));
    expect(await servers[1].anonymous.code("{ reactionTypes { name } }")).toBe("UNAVAILABLE");
    expect(await servers[1].status("/readyz")).toBe(503);
    expect(await site.run("type", "list")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/none of its hosts takes writes.*ECONNREFUSED/),
    });

    await promote();
    await expectWritesToResume(traffics);
    // It knows nothing of the promotion, and is first in the new process's list.
    await primary.start();
    traffics.push(keepWriting([await site.serve()], "late"));
    await expectWritesToResume(traffics);
    await expectNothingLost(site, subscriber, ...traffics);
    expect(await servers[0].status("/readyz")).toBe(200);
  });

  test("when the primary goes silent, the writes that wait for it move to the promoted standby", async () => {
    const { site, servers, subscriber, traffics, primary, promote } = await underLoad();
    primary.signal("SIGSTOP");
    // Many more than the pool has connections, each from a caller of its own.
    const reads = numbered(150).map((user) => servers[0].user(user).code("{ reactionTypes { name } }"));
    await promote();
    await expectWritesToResume(traffics);
    await expectNothingLost(site, subscriber, ...traffics);
    expect(subscriber.feeds).toHaveLength(1);
    expect((await Promise.all(reads)).filter((code) => code && code !== "UNAVAILABLE")).toEqual([]);
    servers[0].child.kill("SIGTERM");
    await eventually(() => expect(servers[0].child.exitCode).toBe(0), 10_000);
  });

  test("a standby that lags is not read, though it is listed first", async () => {
    const { servers, pause } = await serveBoth();
    await pause();
    await like(servers[0], "ann");
    expect(await countOn(servers[1])).toBe(1);
  });

  test("/readyz fails while the standby is lost, and leaves no backend waiting for it", async () => {
    const { servers, primary, replica } = await serveBoth();
    expect(await servers[0].status("/readyz")).toBe(200);
    await replica.kill();
    await eventually(async () => expect(await servers[0].status("/readyz")).toBe(503));
    await eventually(async () =>
      expect(await primary.query("SELECT 1 FROM pg_stat_activity WHERE wait_event = 'SyncRep'")).toEqual([]),
    );
    await replica.start();
    await eventually(async () => expect(await servers[0].status("/readyz")).toBe(200));
  });

  test("a commit that the standby lacks is not acknowledged, though the primary has it", async () => {
    const { servers, primary, replica } = await serveBoth();
    await replica.kill();
    let isAnswered = false;
    const answer = like(servers[0], "ann").finally(() => (isAnswered = true));
    const waiter = async () => (await primary.query(`SELECT pid ${WAITERS}`))[0].pid;
    const first = await eventually(waiter);
    // That ends its wait, and leaves it committed on the primary alone.
    await primary.query(`SELECT pg_terminate_backend(pid) ${WAITERS}`);
    await eventually(async () => isAnswered || (await waiter()) !== first);
    expect(isAnswered).toBe(false);
    await replica.start();
    expect(await answer).toEqual({ changed: true });
  });

  test("nor is a repeat of it, which changes nothing, after the primary has crashed", async () => {
    const { servers, primary, replica } = await serveBoth();
    await replica.kill();
    const isWaiting = async () => (await primary.query(`SELECT 1 ${WAITERS}`)).length > 0;
    const first = like(servers[0], "ann").catch(() => "in doubt");
    await eventually(isWaiting);
    await primary.kill();
    expect(await first).toBe("in doubt");
    await primary.start();
    await eventually(async () => (await countOn(servers[0])) === 1);
    let isAnswered = false;
    const repeat = like(servers[0], "ann").finally(() => (isAnswered = true));
    await eventually(async () => isAnswered || (await isWaiting()));
    expect(isAnswered).toBe(false);
    await replica.start();
    expect(await repeat).toEqual({ changed: false });
  });

  test("a primary that comes back as a standby is not read", async () => {
    const { servers, primary } = await serveBoth();
    await like(servers[0], "ann");
    await primary.kill();
    writeFileSync(join(primary.data, "standby.signal"), "");
    await primary.start();
    expect(await servers[0].anonymous.code("{ reactionTypes { name } }")).toBe("UNAVAILABLE");
  });
});
