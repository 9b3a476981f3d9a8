/** A PostgreSQL primary and its synchronous standby, with one Plaudit process on each that lists its own host first. */
import { expect, test } from "@jest/globals";
import { describeWithPostgres } from "../support/daemons.js";
import { deployment } from "../support/deployment.js";
import { startPostgresPair } from "../support/own-postgres.js";
import { expectNothingLost, keepFollowing, keepWriting } from "../support/traffic.js";
import { countOn, like } from "../support/votes.js";
import { eventually } from "../support/waiting.js";
import { expectWritesToResume, urlOfHosts } from "./hosts.js";

async function serveBoth() {
  const pair = await startPostgresPair({ synchronous: true });
  const { primary, replica } = pair;
  const { name, url } = await primary.create();
  const site = deployment({
    url: urlOfHosts(url, [primary, replica]),
    query: (text, values) => replica.query(text, values, name),
  });
  const standbyFirst = { DATABASE_URL: urlOfHosts(url, [replica, primary]) };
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
    const { site, subscriber, traffics, primary, promote } = await underLoad();
    primary.signal("SIGSTOP");
    await promote();
    await expectWritesToResume(traffics);
    await expectNothingLost(site, subscriber, ...traffics);
    expect(subscriber.feeds).toHaveLength(1);
  });

  test("a standby that lags is not read, though it is listed first", async () => {
    const { servers, pause } = await serveBoth();
    await pause();
    await like(servers[0], "ann");
    expect(await countOn(servers[1])).toBe(1);
  });

  test("a commit that the standby lacks is not acknowledged, though the primary has it", async () => {
    const { servers, primary, replica } = await serveBoth();
    await replica.kill();
    let isAnswered = false;
    const answer = like(servers[0], "ann").finally(() => (isAnswered = true));
    const waiters = "FROM pg_stat_activity WHERE wait_event = 'SyncRep'";
    const waiter = async () => (await primary.query(`SELECT pid ${waiters}`))[0].pid;
    const first = await eventually(waiter);
    // That ends its wait, and leaves it committed on the primary alone.
    await primary.query(`SELECT pg_terminate_backend(pid) ${waiters}`);
    await eventually(async () => isAnswered || (await waiter()) !== first);
    expect(isAnswered).toBe(false);
    await replica.start();
    expect(await answer).toEqual({ changed: true });
  });
});
