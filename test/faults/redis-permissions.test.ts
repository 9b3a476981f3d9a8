import { expect, test } from "@jest/globals";
import { Redis } from "ioredis";
import { cleanUp, sqlite } from "../support/backends.js";
import { describeWithRedis, startRedis } from "../support/daemons.js";
import { on, REACT } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { eventually } from "../support/waiting.js";

/** A server whose Redis user may do everything but what `rules` take away. */
async function withRules(...rules) {
  const redis = await startRedis();
  const operator = new Redis(redis.url);
  cleanUp(() => operator.disconnect());
  const setRules = (...more) => operator.call("ACL", "SETUSER", "app", ...more);
  await setRules("on", ">hunter2", "~*", "&*", "+@all", ...rules);
  const url = redis.url.replace("//", "//app:hunter2@");
  const server = await startServer(sqlite, { redis: url, limits: { writesPerMinute: 3 } });
  // The counts below are exact, and a busy machine can stall for longer than Plaudit waits for Redis.
  server.tenants.redis.commands.options.commandTimeout = 3000;
  await eventually(async () => (await server.tenants.redis.attempt((link) => link.ping())) === "PONG");
  const refusals = (command) => server.metric(`redis_refusals_total{command="${command}"}`);
  const warnings = () => server.logger.entries.filter(({ level }) => level === "warn");
  async function useUpLimit() {
    for (const key of [1, 2, 3]) await server.user("ada-lovelace").get(REACT, on(key));
    expect(await server.user("ada-lovelace").code(REACT, on(4))).toBe("RATE_LIMITED");
  }
  return { redis, operator, server, setRules, refusals, warnings, useUpLimit };
}

describeWithRedis("when the Redis user lacks a permission", () => {
  test.each(["-@scripting", "resetkeys", "-incrby"])(
    "with %s, limits hold per process, and that is logged once and counted",
    async (rule) => {
      const { refusals, warnings, useUpLimit } = await withRules(rule);
      await useUpLimit();
      expect(warnings()).toMatchObject([{ message: expect.stringMatching(/refuses EVAL.*rate limits/) }]);
      expect(JSON.stringify(warnings())).not.toMatch(/hunter2|ada-lovelace/);
      expect([await refusals("eval"), await refusals("publish")]).toEqual([4, 0]);
    },
  );

  test("a refused PUBLISH is logged once and counted, and the limits stay shared", async () => {
    const { operator, refusals, warnings, useUpLimit } = await withRules("-publish");
    await useUpLimit();
    expect(warnings()).toMatchObject([{ message: expect.stringMatching(/refuses PUBLISH/) }]);
    expect(await refusals("publish")).toBeGreaterThanOrEqual(3);
    expect(await operator.mget(await operator.keys("plaudit:writesPerMinute:*"))).toEqual(["3"]);
  });

  test("a refused SUBSCRIBE is logged once and counted, and tried until it is allowed", async () => {
    const { redis, setRules, refusals, warnings } = await withRules("-subscribe");
    await eventually(() => warnings().length > 0);
    expect(warnings()).toMatchObject([{ message: expect.stringMatching(/refuses SUBSCRIBE/) }]);
    await eventually(async () => (await refusals("subscribe")) >= 2);
    await setRules("+subscribe");
    await eventually(async () => (await redis.listeners()) === 1);
    expect(warnings()).toHaveLength(1);
  });

  test("commands that a frozen Redis leaves unanswered are counted apart", async () => {
    const { redis, server, refusals, useUpLimit } = await withRules();
    redis.signal("SIGSTOP");
    await useUpLimit();
    expect(await server.metric("redis_unanswered_total")).toBeGreaterThanOrEqual(4);
    expect(await refusals("eval")).toBe(0);
  });
});
