/** `plaudit restore`, first in the commands of docs/operations.md as they are written there, and then with things amiss. */
import { execFile, spawnSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  chmodSync,
  lstatSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, test } from "@jest/globals";
import BetterSqlite from "better-sqlite3";
import { sql } from "../../src/database/sql.js";
import {
  backends,
  describeEach,
  MARIADB_URL,
  POSTGRES_URL,
  scratchFolder,
  servers,
} from "../support/backends.js";
import { CLI, runCli, serveCli } from "../support/cli.js";
import { startMariadb } from "../support/own-mariadb.js";
import { startPostgres } from "../support/own-postgres.js";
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

const PAGE = readFileSync(new URL("../../docs/operations.md", import.meta.url), "utf8");
const SAVE_TYPE = 'mutation { saveReactionType(input: { name: "🎉", mass: 2 }) { name } }';

async function checkRestore(name, cwd, database, functions = "") {
  function runBlock(comment) {
    const [, block] = new RegExp(`^# ${comment}\n([^\`]+)`, "m").exec(PAGE);
    const script = `${functions}\nnpx() { [ "$1" = plaudit ] && "$NODE" "$CLI" "\${@:2}"; }\n${block}`;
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
  const { lastId } = await before.tenant.store.state(before.tenant.store.database);
  const cursor = await eventCursor(before);
  const [[{ version }]] = (await watchTotal(before, "kept")).pushes;
  await before.close();

  const { stdout } = await runBlock(`Restore ${name}`);
  expect(stdout).toMatch(/aised \w+ event numbers, versions and ids[^]*all are right/);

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

  const [{ lowest }] = await after.tenant.store.database.query<{ lowest: number }>(
    sql`SELECT MIN(x.id) AS lowest FROM plaudit_reactions x JOIN plaudit_reacters u ON u.id = x.reacter_id
      WHERE u.reacter_key LIKE 'new%'`,
  );
  expect(lowest).toBeGreaterThan(lastId);
}

const testWithSqliteShell = spawnSync("sqlite3", ["-version"]).error ? test.skip : test;
const testWithMariadb = MARIADB_URL ? test : test.skip;

testWithSqliteShell(
  "a SQLite backup taken under load restores, with cursors expired, and versions and ids higher",
  async () => {
    const cwd = scratchFolder();
    await checkRestore("SQLite", cwd, { url: `sqlite:${join(cwd, "data", "plaudit.sqlite")}` });
  },
);

testWithMariadb(
  "a MariaDB backup taken under load restores, with cursors expired, and versions and ids higher",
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

(POSTGRES_URL ? test : test.skip)(
  "a PostgreSQL backup taken under load restores, with cursors expired, and versions and ids higher",
  async () => {
    const { port, query } = await startPostgres();
    await query("CREATE DATABASE plaudit");
    const url = `postgres://root@127.0.0.1:${port}/plaudit`;
    await checkRestore(
      "PostgreSQL",
      scratchFolder(),
      { url },
      `export PGHOST=127.0.0.1 PGPORT=${port} PGUSER=root`,
    );
  },
);

const LIKES = ["--set", "reactant_type=Post", "--set", "type=Like"];
const refusal = (cause) => ({ status: 1, stdout: "", stderr: expect.stringMatching(cause) });

function inFile(path, work) {
  const handle = new BetterSqlite(path);
  try {
    return work(handle);
  } finally {
    handle.close();
  }
}

const votersIn = (path) =>
  inFile(path, (it) => it.prepare("SELECT reacter_key FROM plaudit_reacters ORDER BY id").pluck().all());

/** A folder with a backup in which ann has voted, and a live file in which bob has too. */
async function backedUp(config = {}) {
  const cwd = scratchFolder();
  const [live, backup] = [join(cwd, "live.sqlite"), join(cwd, "backup.sqlite")];
  const configure = (more) =>
    writeFileSync(join(cwd, "plaudit.config.json"), JSON.stringify({ database: `sqlite:${live}`, ...more }));
  const run = (...args) => runCli(args, { cwd });
  const addVoter = (key) => runCli(["import", "-", ...LIKES], { cwd, input: `reacter,reactant\n${key},1` });
  configure(config);
  await addVoter("ann");
  copyFileSync(live, backup);
  await addVoter("bob");
  return { cwd, live, backup, configure, run, restore: () => run("restore", backup, "--json") };
}

/** Leaves `path` as a crash does, with the commit of `statement` in its -wal file alone. */
function crashAfter(path, statement) {
  const suffixes = ["", "-wal", "-shm"];
  const contents = inFile(path, (handle) => {
    handle.exec(statement);
    return suffixes.map((suffix) => readFileSync(path + suffix));
  });
  suffixes.forEach((suffix, at) => writeFileSync(path + suffix, contents[at]));
}

describe("a SQLite backup", () => {
  test("replaces a crashed file, which is kept with its last commits, and is itself left as it was", async () => {
    const { live, backup, restore, cwd } = await backedUp();
    crashAfter(live, "UPDATE plaudit_reacters SET reacter_key = upper(reacter_key)");
    chmodSync(live, 0o640);
    chmodSync(backup, 0o444);
    const before = readFileSync(backup);

    const { replacedFile } = JSON.parse((await restore()).stdout);
    expect(votersIn(live)).toEqual(["ann"]);
    expect(votersIn(replacedFile)).toEqual(["ANN", "BOB"]);
    expect(statSync(live).mode & 0o777).toBe(0o640);
    expect(readFileSync(backup).equals(before)).toBe(true);
    expect(readdirSync(cwd).filter((name) => name.includes("restoring"))).toEqual([]);
  });

  test.each<[string, (live: string, backup: string) => void]>([
    ["missing", (live) => rmSync(live)],
    ["empty", (live) => writeFileSync(live, "")],
    ["corrupt", (live) => writeFileSync(live, "not a database".repeat(1000))],
    ["replaced by hand", (live, backup) => copyFileSync(backup, live)],
  ])(
    "takes the place of a file that is %s, and no stale -wal file is applied to it",
    async (_name, damage) => {
      const { live, backup, restore } = await backedUp();
      crashAfter(live, "UPDATE plaudit_reacters SET reacter_key = upper(reacter_key)");
      damage(live, backup);
      expect(await restore()).toMatchObject({ status: 0 });
      expect(votersIn(live)).toEqual(["ann"]);
    },
  );

  test("brings the commits in its own -wal file, and goes where a symbolic link leads", async () => {
    const { live, backup, restore } = await backedUp();
    crashAfter(backup, "UPDATE plaudit_reacters SET reacter_key = 'cat'");
    renameSync(live, `${live}.real`);
    symlinkSync(`${live}.real`, live);
    await restore();
    expect(lstatSync(live).isSymbolicLink()).toBe(true);
    expect(votersIn(`${live}.real`)).toEqual(["cat"]);
  });

  test("is migrated if it is behind, and a tenant that it lacks starts empty", async () => {
    const { live, configure, run, backup } = await backedUp();
    const customize = { reactants: { columns: { title: { type: "string" } } } };
    configure({ customize, tenants: { shop: {} }, autoMigrate: false });
    const { status, stderr } = await run("restore", backup);
    expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringMatching(/no store for .*shop/) });
    expect(inFile(live, (it) => it.prepare("SELECT title FROM plaudit_reactants").all())).toHaveLength(1);
  });

  test("that has drifted is restored, and the exit status says so", async () => {
    const { live, backup, run } = await backedUp();
    inFile(backup, (it) => it.exec("UPDATE plaudit_reaction_counters SET count = 9"));
    const stdout = expect.stringContaining("Run plaudit recount");
    expect(await run("restore", backup)).toMatchObject({ status: 1, stdout });
    expect(votersIn(live)).toEqual(["ann"]);
  });

  test("is refused while a server has the file open, even one that was deleted", async () => {
    const { cwd, live, restore } = await backedUp();
    const server = await serveCli({ cwd });
    expect(await restore()).toEqual(refusal(/^CONFLICT .*Stop every/));
    expect(votersIn(live)).toEqual(["ann", "bob"]);
    rmSync(live);
    if (existsSync("/proc/locks")) expect(await restore()).toEqual(refusal(/^CONFLICT .*Stop every/));

    server.child.kill("SIGKILL");
    await server.exited;
    expect(await restore()).toMatchObject({ status: 0 });
  });

  test("is refused, with nothing touched, when it is not a sound backup of this store", async () => {
    const { cwd, live, backup, run } = await backedUp();
    const good = readFileSync(backup);
    writeFileSync(join(cwd, "empty"), "");
    writeFileSync(join(cwd, "export.jsonl"), '{"record":"plaudit","format":1}');
    writeFileSync(join(cwd, "short"), good.subarray(0, good.length / 2));
    writeFileSync(join(cwd, "holed"), Buffer.from(good).fill(7, good.length - 8192));
    inFile(join(cwd, "foreign"), (it) => it.exec("CREATE TABLE users (id)"));
    inFile(backup, (it) =>
      it.exec("UPDATE plaudit_store SET plaudit_manifest = json_set(plaudit_manifest, '$.format', 999)"),
    );
    const [files, content] = [readdirSync(cwd), readFileSync(live)];

    for (const [file, cause] of Object.entries({
      gone: /^BAD_USER_INPUT .*no such file/,
      ".": /^BAD_USER_INPUT .*folder/,
      empty: /^BAD_USER_INPUT .*not a SQLite/,
      "export.jsonl": /^BAD_USER_INPUT .*plaudit import/,
      short: /^BAD_USER_INPUT .*damaged/,
      holed: /^BAD_USER_INPUT .*damaged/,
      foreign: /^BAD_USER_INPUT .*no Plaudit store/,
      [backup]: /^BAD_USER_INPUT .*Upgrade Plaudit/,
      [live]: /^BAD_USER_INPUT .*with no file/,
    })) {
      expect(await run("restore", file)).toEqual(refusal(cause));
    }
    expect(readdirSync(cwd)).toEqual(files);
    expect(readFileSync(live).equals(content)).toBe(true);
  });
});

describe.each(backends)("with no file, on $name", (backend) => {
  test("the counters of every tenant in the database move, and those of no other", async () => {
    const [cwd, database, elsewhere] = [scratchFolder(), await backend.create(), await backend.create()];
    const tenants = { shop: {}, far: { database: elsewhere.url, tablePrefix: "far_" } };
    writeFileSync(join(cwd, "plaudit.config.json"), JSON.stringify({ database: database.url, tenants }));
    expect(await runCli(["restore"], { cwd })).toEqual(refusal(/^BAD_USER_INPUT .*no Plaudit store/));
    await runCli(["migrate", "--all-tenants"], { cwd });

    const floor = Date.now() * 1000;
    const { stdout } = await runCli(["restore", "--tenant", "shop", "--json"], { cwd });
    expect(JSON.parse(stdout).tenants).toMatchObject([{ tenant: null }, { tenant: "shop" }]);
    for (const table of ["plaudit_store", "plaudit_shop_store"]) {
      const [row] = await database.query(
        `SELECT sequence, last_event, trimmed_event, types_version, last_id FROM ${table}`,
      );
      expect(Math.min(...Object.values(row).map(Number))).toBeGreaterThan(floor);
    }
    expect(await elsewhere.query("SELECT last_id FROM far_store")).toEqual([{ last_id: 0 }]);
  });
});

describeEach(servers, "into $name", (backend) => {
  test("a file cannot be restored, and the refusal says what to do", async () => {
    const env = { DATABASE_URL: (await backend.create()).url };
    expect(await runCli(["restore", "backup.sql"], { cwd: scratchFolder(), env })).toEqual(
      refusal(/^BAD_USER_INPUT .*Load the dump/),
    );
  });
});
