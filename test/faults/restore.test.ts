/** Runs the backup and restore commands of docs/backups.md as they are written there. */
import { execFile, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "@jest/globals";
import { MYSQL_URL, scratchFolder } from "../support/backends.js";
import { CLI } from "../support/cli.js";
import { startMariadb } from "../support/daemons.js";
import { startServer } from "../support/server.js";
import { keepWriting } from "../support/traffic.js";
import {
  countOn,
  eventCursor,
  followEvents,
  like,
  likeAll,
  numbered,
  REACT,
  usersOf,
  vote,
  watchTotal,
} from "../support/votes.js";

const PAGE = readFileSync(new URL("../../docs/backups.md", import.meta.url), "utf8");
const SAVE_TYPE = 'mutation { saveReactionType(input: { name: "🎉", mass: 2 }) { name } }';

async function checkRestore(name, cwd, database, functions = "") {
  function runBlock(comment) {
    const [, block] = new RegExp(`^# ${comment}\n([^\`]+)`, "m").exec(PAGE);
    const script = `${functions}\nplaudit() { "$NODE" "$CLI" "$@"; }\n${block}`;
    const env = { PATH: process.env.PATH, NODE: process.execPath, CLI, DATABASE_URL: database.url };
    return promisify(execFile)("bash", ["-ec", script], { cwd, env });
  }

  const before = await startServer({ name }, { redis: undefined }, { database });
  await before.admin.get(SAVE_TYPE);
  await before.admin.get(REACT, { input: vote("ann", "kept", "🎉") });
  const traffic = keepWriting([before]);
  await traffic.progress();
  await runBlock(`Back up ${name}`);
  await traffic.stop();
  await like(before, "lost", "kept");
  const cursor = await eventCursor(before);
  const [[{ version }]] = (await watchTotal(before, "kept")).pushes;
  await before.close();

  const { stdout } = await runBlock(`Restore ${name}`);
  expect(stdout).toContain("all are right");

  const after = await startServer({ name }, { redis: undefined }, { database });
  const [[restored]] = (await watchTotal(after, "kept")).pushes;
  expect(restored.total).toEqual({ count: 1, weight: 2 });
  expect(restored.version).toBeGreaterThan(version);

  // More events than were lost, so that the old cursor's number would be in use again.
  const users = numbered(Math.min(traffic.acknowledged.length * 3, 1000), "new");
  const events = await followEvents(after);
  await likeAll(after, users, "kept");
  expect(usersOf(await events.received(users.length))).toEqual(users);
  expect(await (await followEvents(after, cursor)).errorCode()).toBe("CURSOR_EXPIRED");

  await after.admin.get(SAVE_TYPE.replace("mass: 2", "mass: 3"));
  expect(await countOn(after, "kept")).toBe(users.length + 1);
  expect((await watchTotal(after, "kept")).pushes[0][0].total.weight).toBe(users.length + 3);
}

const testWithSqliteShell = spawnSync("sqlite3", ["-version"]).error ? test.skip : test;
const testWithMariadb = MYSQL_URL ? test : test.skip;

testWithSqliteShell(
  "a SQLite backup taken under load restores, with cursors expired and versions higher",
  async () => {
    const cwd = scratchFolder();
    await checkRestore("SQLite", cwd, { url: `sqlite:${join(cwd, "data", "plaudit.sqlite")}` });
  },
);

testWithMariadb(
  "a MariaDB backup taken under load restores, with cursors expired and versions higher",
  async () => {
    const { port, query } = await startMariadb();
    await query("CREATE DATABASE plaudit");
    const functions = ["mariadb", "mariadb-dump"].map(
      (tool) => `${tool}() { command ${tool} --no-defaults -h 127.0.0.1 -P ${port} -u root "$@"; }`,
    );
    const url = `mysql://root@127.0.0.1:${port}/plaudit`;
    await checkRestore("MariaDB", scratchFolder(), { url }, functions.join("\n"));
  },
);
