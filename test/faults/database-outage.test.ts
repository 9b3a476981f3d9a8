import { beforeAll, expect, test } from "@jest/globals";
import { describeEach, shared } from "../support/backends.js";
import { ownServers } from "../support/daemons.js";
import { deployment } from "../support/deployment.js";
import { ADMIN_KEY, JWT_SECRET } from "../support/http.js";
import { startServer } from "../support/server.js";
import { expectNothingLost, keepFollowing, keepWriting } from "../support/traffic.js";
import { countOn, eventCursor, EVENTS, like, TOTALS, watchTotal } from "../support/votes.js";
import { eventually } from "../support/waiting.js";

/** A write whose COMMIT was cut off asks for two seconds what became of it. */
const QUICKLY_MS = 5000;

describeEach(ownServers, "on $name, when the database is killed", ({ start }) => {
  let daemon;
  beforeAll(shared(async () => (daemon = await start())));

  test("requests get UNAVAILABLE quickly, /readyz fails, and service returns by itself", async () => {
    const site = deployment(await daemon.create());
    const server = await site.serve();
    const subscriber = await keepFollowing([server]);
    const total = await watchTotal(server);
    const traffic = keepWriting([server]);
    await traffic.progress();
    expect(await server.status("/readyz")).toBe(200);

    await daemon.kill();
    try {
      await eventually(() => traffic.refused.length >= 20);
      expect(await server.status("/readyz")).toBe(503);
      expect(await server.status("/healthz")).toBe(200);
      expect(await server.anonymous.code("{ reactionTypes { name } }")).toBe("UNAVAILABLE");
      expect(await server.anonymous.code('{ ranking(of: { type: "Post" }) { totalCount } }')).toBe(
        "UNAVAILABLE",
      );
      const socket = await server.anonymous.socket();
      expect(await socket.subscribe(EVENTS).errorCode()).toBe("UNAVAILABLE");
      expect(await socket.subscribe(TOTALS, { key: "2" }).errorCode()).toBe("UNAVAILABLE");
    } finally {
      await daemon.start();
    }

    await traffic.progress();
    expect(await server.status("/readyz")).toBe(200);
    await expectNothingLost(site, subscriber, traffic);
    expect(traffic.unanswered).toEqual([]);
    expect(traffic.refused.filter(({ ms }) => ms > QUICKLY_MS)).toEqual([]);

    // Subscriptions that were open wait the outage out.
    expect(subscriber.feeds).toHaveLength(1);
    const count = await countOn(server);
    await eventually(() => expect(total.count()).toBe(count));

    expect(server.log()).toContainEqual(
      expect.objectContaining({ level: "warn", msg: "Requests are being refused as UNAVAILABLE" }),
    );
    for (const secret of [ADMIN_KEY, JWT_SECRET]) expect(server.output.stderr).not.toContain(secret);
    for (const { message } of traffic.refused) expect(message).not.toMatch(/127\.0\.0\.1|plaudit_|ECONN/);
  });

  test("live values and events outlast a freeze that is longer than limits.maxReadMs", async () => {
    const server = await startServer(
      daemon,
      { limits: { maxReadMs: 2000 } },
      { database: await daemon.create() },
    );
    const socket = await server.admin.socket();
    const total = await watchTotal(server);
    const ranking = socket.subscribe('subscription { rankingChanged(of: { type: "Post" }) { totalCount } }');
    const events = socket.subscribe(
      "subscription ($after: String) { reactionEvents(after: $after) { reaction { reactant { key } } } }",
      { after: await eventCursor(server) },
    );
    await ranking.received(1);
    await eventually(() => server.tenant.events.size === 1);
    // It freezes just as the event has been read, so that the reads of every push find it frozen.
    const [stream] = server.tenant.events.streams;
    const push = stream.push.bind(stream);
    stream.push = (event) => (daemon.signal("SIGSTOP"), (stream.push = push), push(event));
    const stalls = () =>
      server.logger.entries.filter(({ message }) => message.includes("Cannot refresh")).length;
    try {
      await like(server, "ann");
      await eventually(() => stream.push === push);
      server.tenant.values.advanced({ after: 0, through: 0, moves: undefined });
      await eventually(() => stalls() === 2 || total.ended !== undefined);
      const newcomer = socket.subscribe(
        'subscription { rankingChanged(of: { type: "Post" }) { totalCount } }',
      );
      expect(await newcomer.errorCode()).toBe("UNAVAILABLE");
    } finally {
      daemon.signal("SIGCONT");
    }
    await like(server, "bob", "2");
    await like(server, "bob");
    await events.received(3);
    await eventually(() => expect([total.count(), ranking.pushes.at(-1).totalCount]).toEqual([2, 2]));
  });

  test("/readyz fails while it is frozen, and SIGTERM still ends in 0 once it is dead", async () => {
    const server = await deployment(await daemon.create()).serve();
    await watchTotal(server);
    await like(server, "ann");

    daemon.signal("SIGSTOP");
    await eventually(async () => (await server.status("/readyz")) === 503);
    await daemon.kill();
    try {
      server.child.kill("SIGTERM");
      await eventually(() => expect(server.child.exitCode).toBe(0));
    } finally {
      await daemon.start();
    }
  });
});
