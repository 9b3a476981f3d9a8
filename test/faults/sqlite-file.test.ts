import { copyFileSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "@jest/globals";
import BetterSqlite from "better-sqlite3";
import { sql } from "../../src/database/sql.js";
import { sqlite } from "../support/backends.js";
import { deployment } from "../support/deployment.js";
import { openTenant } from "../support/tenant.js";
import { like, REACT, vote } from "../support/votes.js";
import { eventually } from "../support/waiting.js";

const pathOf = ({ url }) => url.slice("sqlite:".length);

test.each([
  ["the file is deleted", (path) => rmSync(path)],
  ["its folder is deleted", (path) => rmSync(dirname(path), { recursive: true })],
  ["its write-ahead log is deleted", (path) => rmSync(`${path}-wal`)],
  [
    "another file takes its name",
    (path) => {
      copyFileSync(path, `${path}.copy`);
      renameSync(`${path}.copy`, path);
    },
  ],
])("when %s, writes are refused, /readyz fails, and the log says why", async (_what, harm) => {
  const database = await sqlite.create();
  const server = await deployment(database).serve();
  await like(server, "ann");
  harm(pathOf(database));
  expect(await server.admin.code(REACT, { input: vote("bob") })).toBe("UNAVAILABLE");
  expect([await server.status("/readyz"), await server.status("/healthz")]).toEqual([503, 200]);
  await eventually(() =>
    expect(server.output.stderr).toMatch(/store\.sqlite(-wal)? was deleted or replaced/),
  );
});

test("a smaller file copied over the open one is noticed, and a VACUUM is not taken for that", async () => {
  const database = await sqlite.create();
  const server = await deployment(database).serve();
  const path = pathOf(database);
  const run = (statements) =>
    new BetterSqlite(path).exec(`${statements}; PRAGMA wal_checkpoint(TRUNCATE)`).close();
  const fill = "CREATE TABLE filler AS SELECT zeroblob(1000000)";
  run(fill);
  await like(server, "ann");
  run("DROP TABLE filler; VACUUM");
  await like(server, "bob");
  copyFileSync(path, `${path}.older`);
  run(fill);
  await like(server, "cyd");
  copyFileSync(`${path}.older`, path);
  expect(await server.admin.code(REACT, { input: vote("dan") })).toBe("UNAVAILABLE");
  expect(await server.status("/readyz")).toBe(503);
});

test("commits ask macOS to flush the drive's own cache", async () => {
  const { database } = (await openTenant(sqlite)).tenant.store;
  const pragmas = await database.transaction((writer) =>
    writer.queryAll([sql`PRAGMA fullfsync`, sql`PRAGMA synchronous`]),
  );
  expect(pragmas.flat()).toEqual([{ fullfsync: 1 }, { synchronous: 2 }]);
});

test("the write-ahead log shrinks again after a long read has let it grow", async () => {
  const { tenant, database } = await openTenant(sqlite);
  const write = (statement) => tenant.store.database.transaction((writer) => writer.commit([statement]));
  const mebibytes = () => statSync(`${pathOf(database)}-wal`).size / 2 ** 20;
  await write(sql`CREATE TABLE filler (bytes BLOB)`);
  const reader = new BetterSqlite(pathOf(database)).exec("BEGIN; SELECT * FROM filler");
  for (let n = 0; n < 7; n++) await write(sql`INSERT INTO filler VALUES (zeroblob(10000000))`);
  reader.close();
  expect(mebibytes()).toBeGreaterThan(60);
  for (let n = 0; n < 2; n++) await write(sql`INSERT INTO filler VALUES (1)`);
  expect(mebibytes()).toBeLessThanOrEqual(48);
});
