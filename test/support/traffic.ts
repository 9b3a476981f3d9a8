/** Writers and a subscriber that carry on through a fault, and the audit of what they saw. */
import { setTimeout as pause } from "node:timers/promises";
import { expect } from "@jest/globals";
import { cleanUp } from "./backends.js";
import { eventually } from "./waiting.js";
import { eventCursor, EVENTS, storedUsers, TOGGLE, usersOf, vote } from "./votes.js";

const CLIENTS_PER_SERVER = 4;
const BACK_OFF_MS = 25;

/**
 * Toggles a like for one new user after another, so that a write applied twice shows as a missing one.
 * A refusal is `{ user, code, message, ms }`; `unanswered` are the users whose request got no response.
 */
export function keepWriting(servers, prefix = "u") {
  const traffic = { acknowledged: [], refused: [], unanswered: [], stop, progress };
  let sent = 0;
  let running = true;

  async function write(server) {
    const user = `${prefix}${sent++}`;
    const input = vote(user, String(sent % 5));
    const started = performance.now();
    const result = await server.admin.request(TOGGLE, { input }).catch(() => undefined);
    if (result && !result.errors) return traffic.acknowledged.push(user);
    if (result) {
      const [{ message, extensions }] = result.errors;
      traffic.refused.push({ user, code: extensions.code, message, ms: performance.now() - started });
    } else traffic.unanswered.push(user);
    await pause(BACK_OFF_MS);
  }

  const clients = servers.flatMap((server) =>
    Array.from({ length: CLIENTS_PER_SERVER }, async () => {
      while (running) await write(server);
    }),
  );

  async function stop() {
    running = false;
    await Promise.all(clients);
  }

  /** Waits for `count` more acknowledgements. */
  async function progress(count = 40) {
    const target = traffic.acknowledged.length + count;
    await eventually(() => traffic.acknowledged.length >= target, 20_000);
  }

  // Not awaited: after a failed test, a request to a frozen server ends only when that is killed.
  cleanUp(() => void stop());
  return traffic;
}

/** Follows every event from now on. Whenever its subscription ends, it resumes on the next server. */
export async function keepFollowing(servers) {
  const start = await eventCursor(servers[0]);
  const feeds = [];
  const events = () => feeds.flatMap(({ pushes }) => pushes);
  let running = true;

  async function follow() {
    for (let turn = 0; running; turn++) {
      const socket = await servers[turn % servers.length].admin.socket();
      const feed = socket.subscribe(EVENTS, { after: events().at(-1)?.cursor ?? start });
      feeds.push(feed);
      do await pause(BACK_OFF_MS);
      while (running && feed.ended === undefined);
    }
  }

  const following = follow();
  cleanUp(() => {
    running = false;
    return following;
  });
  return { events, feeds };
}

/** Stops the writers, and checks all that must hold after any fault. */
export async function expectNothingLost({ database, run }, subscriber, ...traffics) {
  await Promise.all(traffics.map((traffic) => traffic.stop()));
  const recount = await run("recount", "--check", "--json");
  expect(recount).toMatchObject({ status: 0 });
  expect(JSON.parse(recount.stdout)).toEqual({ checked: 5, drifted: 0, unfinishedJobs: 0 });

  const stored = await storedUsers(database);
  const isStored = new Set(stored);
  for (const { acknowledged, refused } of traffics) {
    expect(acknowledged.filter((user) => !isStored.has(user))).toEqual([]);
    expect(refused.filter(({ code }) => code !== "UNAVAILABLE")).toEqual([]);
    const certain = refused.filter(({ message }) => !message.includes("may or may not be stored"));
    expect(certain.filter(({ user }) => isStored.has(user))).toEqual([]);
  }

  await eventually(() => subscriber.events().length >= stored.length);
  expect(usersOf(subscriber.events())).toEqual(stored);
}
