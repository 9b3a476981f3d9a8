import { beforeAll, describe, expect, test } from "@jest/globals";
import { shared, sqlite } from "../support/backends.js";
import { ownServers } from "../support/daemons.js";
import { deployment } from "../support/deployment.js";
import { ADMIN_KEY } from "../support/http.js";
import { expectNothingLost, keepFollowing, keepWriting } from "../support/traffic.js";
import { REACT, storedUsers, vote } from "../support/votes.js";
import { eventually } from "../support/waiting.js";
import { holdWriteLock } from "../support/write-lock.js";

const GOING_AWAY = 1001;

const databases = [{ name: "SQLite", start: async () => sqlite }, ...ownServers];

async function queueLength({ origin }) {
  const response = await fetch(`${origin}/metrics`, { headers: { authorization: `Bearer ${ADMIN_KEY}` } });
  return Number(/^plaudit_write_queue (\d+)/m.exec(await response.text())[1]);
}

describe.each(databases)("on $name", ({ start }) => {
  let backend;
  beforeAll(shared(async () => (backend = await start())));

  test("kill -9 of a busy server loses nothing, whether another takes over or it starts again", async () => {
    const site = deployment(await backend.create());
    const servers = await Promise.all([site.serve(), site.serve()]);
    const subscriber = await keepFollowing(servers);
    const traffic = keepWriting(servers);

    const fruitfulFeeds = () => subscriber.feeds.filter(({ pushes }) => pushes.length > 0);
    for (const [at, server] of servers.entries()) {
      await eventually(() => expect(fruitfulFeeds()).toHaveLength(at + 1));
      await traffic.progress();
      server.child.kill("SIGKILL");
      await server.exited;
    }
    await site.serve({ PORT: servers[0].port });
    await traffic.progress();

    await expectNothingLost(site, subscriber, traffic);
    expect(traffic.unanswered).not.toEqual([]);
    expect(fruitfulFeeds()).toHaveLength(3);
  });

  test("SIGTERM finishes accepted writes, closes sockets so that clients reconnect, and exits with 0", async () => {
    const site = deployment(await backend.create());
    const [leaving, staying] = await Promise.all([site.serve(), site.serve()]);
    const subscriber = await keepFollowing([leaving, staying]);
    const socket = await leaving.admin.socket();
    const traffic = keepWriting([leaving]);
    await traffic.progress();
    await traffic.stop();

    // The first write's transaction waits for the lock, and the second queues behind it.
    const release = await holdWriteLock(site.database);
    const accepted = new Map();
    const send = (via, user) => accepted.set(user, via.request(REACT, { input: vote(user) }));
    // One socket's operations start in order, so the query's answer shows that the write has been accepted.
    send(socket, "socket");
    await socket.request("{ eventCursor }");
    await eventually(async () => (await queueLength(leaving)) === 0);
    send(leaving.admin, "http");
    await eventually(async () => (await queueLength(leaving)) === 1);

    leaving.child.kill("SIGTERM");
    await eventually(() => leaving.log().some(({ msg }) => msg === "Shutting down"));
    leaving.child.kill("SIGTERM");
    const late = await socket.request(REACT, { input: vote("late") });
    expect(late.errors[0].extensions.code).toBe("UNAVAILABLE");
    await release();

    for (const result of await Promise.all(accepted.values()))
      expect(result.data).toEqual({ react: { changed: true } });
    expect(await leaving.exited).toMatchObject({ status: 0 });
    expect(leaving.log().filter(({ level }) => level === "error")).toEqual([]);
    await eventually(() => expect(subscriber.feeds[0].ended?.code).toBe(GOING_AWAY));
    expect((await storedUsers(site.database)).slice(traffic.acknowledged.length).sort()).toEqual(
      [...accepted.keys()].sort(),
    );
    await expectNothingLost(site, subscriber, traffic);
  });
});
