import { expect, jest, test } from "@jest/globals";
import { sql } from "../../src/database/sql.js";
import { WriteHealth } from "../../src/database/write-health.js";
import { sqlite } from "../support/backends.js";
import { startServer } from "../support/server.js";

function skipAhead(ms) {
  const now = performance.now.bind(performance);
  jest.spyOn(performance, "now").mockImplementation(() => now() + ms);
}

test("/readyz fails after a write has found the database full, and passes again later", async () => {
  const server = await startServer(sqlite);
  const ready = async () => (await fetch(`${server.origin}/readyz`)).status;
  const { database } = server.tenant.store;
  const write = (statement) => database.transaction((writer) => writer.commit([statement]));
  await database.transaction((writer) => writer.query(sql`PRAGMA max_page_count = 1`));
  expect(await ready()).toBe(200);
  await expect(write(sql`CREATE TABLE filler AS SELECT zeroblob(1000000)`)).rejects.toThrow("full");
  expect(await ready()).toBe(503);
  skipAhead(5000);
  expect(await ready()).toBe(200);
});

test("a transaction that hangs, as MySQL's do on a full disk, makes the database unready until it ends", async () => {
  const health = new WriteHealth();
  let finish;
  const watched = health.watch(new Promise((resolve) => (finish = resolve)));
  health.check();
  skipAhead(11_000);
  expect(() => health.check()).toThrow("does not finish its commits");
  finish();
  await watched;
  health.check();
});
