import { expect, test } from "@jest/globals";
import { mariadb, MARIADB_URL, sqlite } from "../support/backends.js";
import { describeWithRedis, startRedis } from "../support/daemons.js";
import { deployment } from "../support/deployment.js";
import { expectNothingLost, keepFollowing, keepWriting } from "../support/traffic.js";
import { medianDelay, REACT, vote } from "../support/votes.js";
import { eventually } from "../support/waiting.js";

describeWithRedis("when Redis is killed or frozen", () => {
  test("nothing is refused or lost, events arrive within a second, and it is used again once back", async () => {
    const redis = await startRedis();
    const site = deployment(await (MARIADB_URL ? mariadb : sqlite).create(), { redis: redis.url });
    const [one, other] = await Promise.all([site.serve(), site.serve()]);
    await eventually(async () => (await redis.listeners()) === 2);
    const subscriber = await keepFollowing([other]);
    // A user's write is counted against the rate limit, which Redis holds.
    const writeAs = (user) => one.user(user).get(REACT, { input: { ...vote(user), reacter: undefined } });

    const throughKill = keepWriting([one], "kill");
    await throughKill.progress();
    await redis.kill();
    await throughKill.progress();
    await throughKill.stop();
    await writeAs("while-down");
    expect(await medianDelay(one, other)).toBeLessThan(1000);
    expect(await one.status("/readyz")).toBe(200);

    const throughRestart = keepWriting([one], "restart");
    await redis.start();
    await eventually(async () => (await redis.listeners()) === 2);
    await eventually(() => one.log().some(({ msg }) => msg === "Redis is back"));
    expect(one.log().map(({ level }) => level)).toEqual(["warn", "info"]);

    redis.signal("SIGSTOP");
    await writeAs("while-frozen");
    await throughRestart.progress();

    await expectNothingLost(site, subscriber, throughKill, throughRestart);
    for (const { refused, unanswered } of [throughKill, throughRestart])
      expect([...refused, ...unanswered]).toEqual([]);
    expect(subscriber.feeds).toHaveLength(1);

    one.child.kill("SIGTERM");
    expect(await one.exited).toMatchObject({ status: 0 });
  });
});
