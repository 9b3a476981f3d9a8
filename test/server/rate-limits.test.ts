import { describe, expect, test } from "@jest/globals";
import { REDIS_URL, sqlite } from "../support/backends.js";
import { on, REACT, REACT_MANY, TOGGLE, UNREACT, votes } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { http, transports, webSocket } from "../support/transports.js";
import { eventually, manualClock } from "../support/waiting.js";

const NEW_GUEST = "mutation { createGuestToken { token } }";
const TOO_MANY_WRITES = /^RATE_LIMITED: .*writesPerMinute/;
const TOO_MANY_GUESTS = /^RATE_LIMITED: .*guestTokensPerHour/;
const likes = (count) => ({ inputs: Array.from({ length: count }, (_, key) => on(key).input) });
const guests = (limit, more = {}) => ({
  auth: { guests: true },
  limits: { guestTokensPerHour: limit, writesPerMinute: limit, registrationsPerHour: limit },
  ...more,
});

describe.each(transports)("over $name", (transport) => {
  test("every kind of write counts, per reacter and tenant, until the minute ends", async () => {
    const clock = manualClock();
    const config = { auth: { guests: true }, tenants: { shop: {} }, limits: { writesPerMinute: 4 } };
    const { url, anonymous } = await startServer(sqlite, config, { clock });
    const ada = transport.user(url, "ada");
    await ada.get(UNREACT, on(1));
    await ada.get(REACT, on(1));
    await ada.get(TOGGLE, on(1));
    await ada.get(`mutation { claimGuest(token: "${(await anonymous.get(NEW_GUEST)).token}") { key } }`);
    clock.advance(59_000);
    expect(await ada.outcome(REACT, on(1))).toMatch(/^RATE_LIMITED: .*writesPerMinute.* 1 second\./);
    expect(await ada.get("{ viewer { reactions { totalCount } } }")).toEqual({
      reactions: { totalCount: 0 },
    });
    await transport.user(url, "bob").get(REACT, on(1));
    await transport.user(url, "ada", "shop").get(REACT, on(1));
    clock.advance(1000);
    await ada.get(REACT, on(1));
  });

  test("a clock that steps back does not lengthen a window", async () => {
    const clock = manualClock();
    const { url } = await startServer(sqlite, { limits: { writesPerMinute: 1 } }, { clock });
    const ada = transport.user(url, "ada");
    await ada.get(REACT, on(1));
    clock.advance(-3_600_000);
    expect(await ada.outcome(REACT, on(2))).toMatch(/Try again in 60 seconds/);
    clock.advance(60_000);
    expect(await ada.outcome(REACT, on(2))).toBe("ok");
  });

  test("each input and each alias counts, and a refusal uses nothing up", async () => {
    const { url } = await startServer(sqlite, { limits: { writesPerMinute: 4 } });
    const ada = transport.user(url, "ada");
    expect(await ada.outcome(REACT_MANY, likes(5))).toMatch(/^RATE_LIMITED: .*Send fewer/);
    await ada.get(REACT_MANY, likes(3));
    const twice = `mutation ($input: ReactInput!) {
      a: react(input: $input) { changed } b: react(input: $input) { changed } }`;
    expect((await ada.request(twice, on(9))).errors).toMatchObject([
      { path: ["b"], extensions: { code: "RATE_LIMITED" } },
    ]);
  });

  test("guest tokens count per address until the hour ends, whatever X-Forwarded-For claims", async () => {
    const clock = manualClock();
    const { url } = await startServer(sqlite, guests(2), { clock });
    const ask = (address) =>
      transport.as(url, { headers: { "x-forwarded-for": address } }).outcome(NEW_GUEST);
    expect([await ask("192.0.2.1"), await ask("192.0.2.2")]).toEqual(["ok", "ok"]);
    clock.advance(3_599_999);
    expect(await ask("192.0.2.3")).toMatch(TOO_MANY_GUESTS);
    clock.advance(1);
    expect(await ask("192.0.2.3")).toBe("ok");
  });

  test("admins are exempt", async () => {
    const { url } = await startServer(sqlite, guests(1));
    const admin = transport.admin(url);
    await admin.get(REACT_MANY, { inputs: votes(1, "Like", 3, { reacter: { key: "ada" } }) });
    await admin.get("mutation { a: createGuestToken { token } b: createGuestToken { token } }");
    expect(await transport.user(url, "ada").outcome(REACT, on(1))).toBe("ok");
  });

  test("0 turns them off", async () => {
    const { url } = await startServer(sqlite, guests(0));
    expect(await transport.user(url, "ada").outcome(REACT_MANY, likes(601))).toBe("ok");
    expect(await transport.as(url).outcome(NEW_GUEST)).toBe("ok");
  });

  test.each([
    [true, "192.0.2.9, 192.0.2.1", "192.0.2.8, 192.0.2.1", "192.0.2.9, 192.0.2.2"],
    [2, "192.0.2.1, 10.0.0.1", "192.0.2.8, 192.0.2.1, 10.0.0.2", "192.0.2.2, 10.0.0.1"],
    [["loopback", "10.0.0.0/8"], "192.0.2.1", "192.0.2.8, 192.0.2.1, 10.1.1.1, 10.2.2.2", "192.0.2.2"],
    [true, "2001:db8:0:1::1", "2001:DB8::1:a:b:c:d", "2001:db8:0:2::1"],
    [true, "192.0.2.1:5000", "::ffff:192.0.2.1", "::ffff:192.0.2.2"],
    [true, "[2001:db8::1]:5000", "2001:db8::2", "[2002:db8::1]:5000"],
  ])(
    "with trustProxy %j, %j and %j are one address, and %j another",
    async (trustProxy, one, same, other) => {
      const { url } = await startServer(sqlite, guests(1, { trustProxy }));
      const ask = (chain) => transport.as(url, { headers: { "x-forwarded-for": chain } }).outcome(NEW_GUEST);
      expect(await ask(one)).toBe("ok");
      expect(await ask(same)).toMatch(TOO_MANY_GUESTS);
      expect(await ask(other)).toBe("ok");
    },
  );

  test("a peer that is not among the trusted proxies is not believed", async () => {
    const { url } = await startServer(sqlite, guests(1, { trustProxy: ["10.0.0.0/8"] }));
    const ask = (address) =>
      transport.as(url, { headers: { "x-forwarded-for": address } }).outcome(NEW_GUEST);
    expect(await ask("192.0.2.1")).toBe("ok");
    expect(await ask("192.0.2.2")).toMatch(TOO_MANY_GUESTS);
  });
});

(REDIS_URL ? describe : describe.skip)("with Redis", () => {
  async function twoServers(config) {
    const one = await startServer(sqlite, { redis: REDIS_URL, ...config });
    const other = await startServer(sqlite, { redis: REDIS_URL, ...config }, { database: one.database });
    for (const { tenants } of [one, other])
      await eventually(async () => (await tenants.redis.attempt((redis) => redis.ping())) === "PONG");
    return [one, other];
  }

  test("two servers and both transports share one reacter's writes, in a window that ends", async () => {
    const [one, other] = await twoServers({ limits: { writesPerMinute: 5 } });
    await http.user(one.url, "ada").get(REACT_MANY, likes(3));
    const ada = webSocket.user(other.url, "ada");
    expect(await ada.outcome(REACT_MANY, likes(3))).toMatch(TOO_MANY_WRITES);
    await ada.get(REACT_MANY, likes(2));
    expect(await http.user(one.url, "ada").outcome(REACT, on(1))).toMatch(/Try again in \d\d seconds/);
    expect(await http.user(one.url, "bob").outcome(REACT, on(1))).toBe("ok");
  });

  test("a window that Redis would keep for an hour, as after its clock steps back, is cut to length", async () => {
    const [{ url, tenants, tenant }] = await twoServers({ limits: { writesPerMinute: 1 } });
    const ada = http.user(url, "ada");
    await ada.get(REACT, on(1));
    const inRedis = (command) => tenants.redis.attempt(command);
    const [key] = await inRedis((redis) => redis.keys(`plaudit:writesPerMinute:${tenant.store.id}:*`));
    await inRedis((redis) => redis.pexpire(key, 3_660_000));
    expect(await ada.outcome(REACT, on(2))).toMatch(/Try again in 60 seconds/);
    expect(await inRedis((redis) => redis.pttl(key))).toBeLessThanOrEqual(60_000);
  });

  test("two servers share an address's guest tokens, and another store has its own", async () => {
    const [one, other] = await twoServers(guests(1, { tenants: { shop: {} } }));
    expect(await http.as(one.url).outcome(NEW_GUEST)).toBe("ok");
    expect(await webSocket.as(other.url).outcome(NEW_GUEST)).toMatch(TOO_MANY_GUESTS);
    expect(await http.as(other.url, { tenant: "shop" }).outcome(NEW_GUEST)).toBe("ok");
  });

  test("a server that has lost Redis counts by itself", async () => {
    const { url, tenants } = await startServer(sqlite, { redis: REDIS_URL, limits: { writesPerMinute: 1 } });
    await tenants.redis.close();
    const ada = http.user(url, "ada");
    expect(await ada.outcome(REACT, on(1))).toBe("ok");
    expect(await ada.outcome(REACT, on(2))).toMatch(TOO_MANY_WRITES);
  });
});
