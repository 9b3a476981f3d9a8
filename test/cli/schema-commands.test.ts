import { execFile } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { describe, expect, test } from "@jest/globals";
import { installation } from "../migrations/installation.js";
import { backends, scratchFolder, sqlite } from "../support/backends.js";
import { runCli, spawnCli } from "../support/cli.js";
import { eventually } from "../support/waiting.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

async function project(backend, config = {}) {
  const site = await installation(backend);
  const cwd = scratchFolder();
  const file = join(cwd, "plaudit.config.json");
  writeFileSync(file, JSON.stringify({ database: site.url, migrationsDir: site.migrationsDir, ...config }));
  const plaudit = (line, env = {}) => runCli(line.split(" "), { cwd, env });
  const typeorm = (...args) =>
    promisify(execFile)("npm", ["run", "--silent", "typeorm", "--", ...args], {
      cwd: ROOT,
      env: { PATH: process.env.PATH, HOME: cwd, PLAUDIT_CONFIG: file, npm_config_update_notifier: "false" },
    });
  return { ...site, cwd, plaudit, typeorm };
}

test("make-migration writes stubs that run for every tenant, and --down asks before it reverts them", async () => {
  const site = await project(sqlite, { tenants: { shop: {} } });
  const path = (await site.plaudit("make-migration AddReview")).stdout.trim();
  writeFileSync(path, readFileSync(path, "utf8").replaceAll("// await", "await"));
  expect((await site.plaudit("make-migration second --js")).stdout).toMatch(/\d{13}-second\.mjs\n$/);

  const { stdout } = await site.plaudit("migrate --all-tenants --json");
  expect(JSON.parse(stdout).map(({ tenant }) => tenant)).toEqual([null, "shop"]);
  await site.query("SELECT reviewed_at FROM plaudit_shop_reactions");

  expect(await site.plaudit("migrate --down --tenant shop")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("plaudit migrate --down --force --tenant shop"),
  });
  expect((await site.plaudit("migrate --down --force --tenant shop")).stdout).toMatch(/revert second\d{13}/);
});

test("a migration's name cannot leave its folder", async () => {
  const site = await project(sqlite);
  expect(await site.plaudit("make-migration ../up")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("cannot name a migration"),
  });
});

test("--sql prints a script for either direction, and runs neither", async () => {
  const site = await project(sqlite);
  const { stdout } = await site.plaudit("migrate --sql");
  expect(await site.tables()).toEqual([]);
  await site.runScript(stdout);
  expect((await site.plaudit("migrate --down --sql")).stdout).toContain(
    'DROP TABLE IF EXISTS "plaudit_reactions";',
  );
  await site.start({ autoMigrate: false });
});

test("serve refuses a changed prefix, and the command that it names carries the change out", async () => {
  const site = await project(sqlite);
  await site.start();
  const env = { PLAUDIT_TABLE_PREFIX: "new_", PORT: "0" };
  const [, fix] = /`plaudit (rename-tables.*?)`/.exec((await site.plaudit("serve", env)).stderr);
  expect((await site.plaudit(`${fix} --dry-run`, env)).stdout).toMatch(
    /table +plaudit_reactions +new_reactions/,
  );
  expect(await site.tables()).toContain("plaudit_reactions");
  await site.plaudit(fix, env);
  await site.start({ tablePrefix: "new_", autoMigrate: false });
});

describe.each(backends)("on $name", (backend) => {
  test("a process killed in a migration leaves it to the two that wait, which finish it once", async () => {
    const site = await project(backend);
    const marker = join(site.cwd, "halfway");
    site.writeMigration(
      1,
      "Notes",
      `await run("CREATE TABLE notes (id INT)");
       await run("INSERT INTO notes VALUES (1)");
       if (process.env.HANG) {
         (await import("node:fs")).writeFileSync(process.env.HANG, "");
         await new Promise(() => setInterval(() => {}, 1000));
       }`,
    );
    const doomed = spawnCli(["migrate"], { cwd: site.cwd, env: { HANG: marker } });
    await eventually(() => existsSync(marker), 30_000);
    const others = [site.plaudit("migrate"), site.plaudit("migrate")];
    doomed.child.kill("SIGKILL");

    const results = await Promise.all(others);
    expect(results.map(({ status, stdout }) => [status, stdout.includes("run Notes")]).sort()).toEqual([
      [0, false],
      [0, true],
    ]);
    expect(await site.column("SELECT id FROM notes")).toEqual([1]);
  });
});

test("TypeORM's CLI and plaudit migrate share one history", async () => {
  const site = await project(backends.at(-1));
  await site.migrate();
  site.writeMigration(
    1,
    "Notes",
    "await run('CREATE TABLE notes (id INT)');",
    "await run('DROP TABLE notes');",
  );
  expect((await site.typeorm("migration:show")).stdout).toMatch(
    /\[X\] PlauditFormat1.*\[ \] Notes1700000000001/s,
  );
  await site.typeorm("migration:run");
  expect(await site.migrate()).toEqual([{ tenant: null, steps: [] }]);
  expect((await site.typeorm("query", `SELECT name FROM ${site.name}.plaudit_migrations`)).stdout).toContain(
    "Notes1700000000001",
  );
});
