/** A process that the database stops hearing from in the middle of a transaction. */
import { beforeAll, expect, test } from "@jest/globals";
import { describeEach, shared } from "../support/backends.js";
import { ownServers } from "../support/daemons.js";
import { proxyTo } from "../support/database-proxy.js";
import { deployment } from "../support/deployment.js";
import { expectNothingLost, keepFollowing, keepWriting } from "../support/traffic.js";
import { followEvents, like, storedUsers, TOGGLE, usersOf, vote } from "../support/votes.js";
import { eventually } from "../support/waiting.js";

/** The commit of a write. A check of readiness commits too, but logs nothing. */
const COMMIT = /plaudit_events[^]*;COMMIT\b/;
const LOCK = /FOR UPDATE/;

const CUTS = {
  async afterCommit({ unlink, forward, closeClient, closeDatabase }) {
    unlink();
    await forward();
    closeClient();
    closeDatabase();
  },
  beforeCommit: ({ closeClient }) => closeClient(),
};

describeEach(ownServers, "on $name, a writer that is cut off", ({ start }) => {
  let daemon;
  beforeAll(shared(async () => (daemon = await start())));

  async function behindProxy() {
    const site = deployment(await daemon.create());
    const proxy = await proxyTo(site.database);
    return { site, proxy, server: await site.serve({ PLAUDIT_DATABASE_URL: proxy.url }) };
  }

  test("applies each toggle once, whether or not its COMMIT reached the database", async () => {
    const { site, proxy, server } = await behindProxy();
    const subscriber = await keepFollowing([server]);
    const traffic = keepWriting([server]);

    for (let round = 0; round < 3; round++) {
      for (const cut of [CUTS.afterCommit, CUTS.beforeCommit]) {
        await proxy.intercept(COMMIT, cut);
        await traffic.progress(10);
      }
    }

    await expectNothingLost(site, subscriber, traffic);
    expect([...traffic.refused, ...traffic.unanswered]).toEqual([]);
  });

  test("waits for a COMMIT that is still on its way, and does not repeat it", async () => {
    const { site, proxy, server } = await behindProxy();
    const events = await followEvents(server);

    const cut = proxy.intercept(COMMIT, async ({ unlink, forward, closeClient }) => {
      unlink();
      const retried = proxy.intercept(LOCK, (retry) => void retry.forward());
      closeClient();
      await retried;
      await forward();
    });
    expect(await server.admin.get(TOGGLE, { input: vote("ann") })).toEqual({ changed: true });
    await cut;

    await like(server, "bob");
    expect(await storedUsers(site.database)).toEqual(["ann", "bob"]);
    expect(usersOf(await events.received(2))).toEqual(["ann", "bob"]);
  });

  test("says that a write may be stored when it cannot find out, and subscribers hear of it later", async () => {
    const { site, proxy, server } = await behindProxy();
    await like(server, "ann");
    const events = await followEvents(server);
    await like(server, "bob");
    await events.received(1);

    void proxy.intercept(COMMIT, async ({ unlink, forward }) => {
      unlink();
      await forward();
      proxy.goDown();
    });
    const { errors } = await server.admin.request(TOGGLE, { input: vote("cat") });
    expect(errors).toMatchObject([
      { extensions: { code: "UNAVAILABLE" }, message: expect.stringContaining("may or may not be stored") },
    ]);

    proxy.refusing = false;
    expect(usersOf(await events.received(2))).toEqual(["bob", "cat"]);
    expect(await storedUsers(site.database)).toEqual(["ann", "bob", "cat"]);
  });

  test("by SIGSTOP while it holds the write lock stops the others for less than 10 seconds", async () => {
    const { site, proxy, server: frozen } = await behindProxy();
    const other = await site.serve();
    const subscriber = await keepFollowing([frozen]);
    const before = keepWriting([frozen], "frozen");
    await before.progress();

    // It stops before the database sees its request for the lock, which is then granted to it.
    let frozenAt;
    await proxy.intercept(LOCK, ({ forward }) => {
      frozen.child.kill("SIGSTOP");
      frozenAt = performance.now();
      return forward();
    });
    const tryLock = () => site.database.query("SELECT id FROM plaudit_store FOR UPDATE NOWAIT");
    await eventually(() =>
      expect(tryLock()).rejects.toMatchObject({ message: expect.stringMatching(/lock/i) }),
    );

    const during = keepWriting([other], "other");
    await during.progress(1);
    expect(performance.now() - frozenAt).toBeLessThan(10_000);

    // What it had decided before it froze is void by now, and must not be written over the other's work.
    await during.progress();
    frozen.child.kill("SIGCONT");
    await before.progress();
    await expectNothingLost(site, subscriber, before, during);
    expect([...before.refused, ...during.refused]).toEqual([]);
  });
});
