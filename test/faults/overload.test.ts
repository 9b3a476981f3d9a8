import { expect, jest, test } from "@jest/globals";
import { sqlite } from "../support/backends.js";
import { startServer } from "../support/server.js";
import { like, numbered, REACT, storedUsers, vote } from "../support/votes.js";
import { eventually } from "../support/waiting.js";
import { holdWriteLock } from "../support/write-lock.js";

test("writes past maxQueuedWrites are refused without waiting, and the queued ones are stored", async () => {
  const server = await startServer(sqlite, { limits: { maxQueuedWrites: 10 } });
  const transaction = jest.spyOn(server.tenant.store.database, "transaction");
  const release = await holdWriteLock(server.database);
  const running = like(server, "running");
  await eventually(() => expect(transaction).toHaveBeenCalled());

  const answers = new Map();
  const requests = numbered(30).map(async (user) =>
    answers.set(user, await server.admin.request(REACT, { input: vote(user) })),
  );

  // The lock is still held, so these answers waited for no transaction.
  await eventually(() => expect(answers.size).toBe(20));
  const refused = [...answers.keys()];
  for (const { errors } of answers.values()) {
    expect(errors).toMatchObject([
      { extensions: { code: "UNAVAILABLE" }, message: expect.stringContaining("limits.maxQueuedWrites") },
    ]);
  }
  expect(await server.metric("write_queue")).toBe(10);
  expect(await server.metric('refusals_total{code="UNAVAILABLE"}')).toBe(20);
  expect(await server.anonymous.get("{ reactionTypes { name } }")).toHaveLength(2);

  await release();
  await Promise.all([running, ...requests]);
  await like(server, "later");
  const queued = numbered(30).filter((user) => !refused.includes(user));
  expect((await storedUsers(server.database)).sort()).toEqual(["later", "running", ...queued].sort());
  expect(await server.metric("write_queue")).toBe(0);
  expect(await server.metric("writes_total")).toBe(12);
  expect(await server.metric("write_batch_size_count")).toBe(3);
});
