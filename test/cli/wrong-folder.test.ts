import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { firstFormatStore } from "../migrations/format-1/store.js";
import { backends, scratchFolder, sqlite } from "../support/backends.js";
import { runCli } from "../support/cli.js";
import { deployment } from "../support/deployment.js";
import { installation } from "../migrations/installation.js";

const NO_STORE = {
  status: 1,
  stdout: "",
  stderr: expect.stringMatching(/^There is no store .*working folder/),
};

test.each([
  "moderate eve --banned",
  "influence a --set 2",
  "merge-reactants Post a b",
  "moderation-log",
  "patterns",
  "rank Post",
  "stats",
  "recount",
  "type list",
  "formula remove Mine",
  "webhook list",
  "export",
])("`%s` in the wrong folder fails, and makes nothing", async (line) => {
  const cwd = scratchFolder();
  expect(await runCli(line.split(" "), { cwd })).toEqual(NO_STORE);
  expect(readdirSync(cwd)).toEqual([]);
});

test.each(backends)("rank makes no table in an application's database on $name", async (backend) => {
  const site = await installation(backend);
  await site.query("CREATE TABLE orders (id INT)");
  expect(await runCli(["rank", "Post"], { cwd: scratchFolder(), env: { DATABASE_URL: site.url } })).toEqual(
    NO_STORE,
  );
  expect(await site.tables()).toEqual(["orders"]);
});

test("a dry run makes no table in an application's database, and works in a new folder", async () => {
  const site = await installation(sqlite);
  await site.query("CREATE TABLE orders (id INT)");
  const input = "reacter,reactant_type,reactant,type\nann,Post,1,Like\n";
  const dryRun = (env) => runCli(["import", "-", "--dry-run"], { cwd: scratchFolder(), env, input });
  expect(await dryRun({ DATABASE_URL: site.url })).toEqual(NO_STORE);
  expect(await site.tables()).toEqual(["orders"]);
  expect((await dryRun({})).stdout).toContain("checked 1 row");
});

test.each(["stats", "type add Star --mass 0"])("`%s` does not upgrade an older store", async (line) => {
  const site = await firstFormatStore(sqlite, { plain: true });
  const before = await site.schema();
  expect(await deployment(site).run(...line.split(" "))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/not up to date .{1,80}, and \d+ more steps\)\. Run `plaudit migrate`/),
  });
  expect(await site.schema()).toBe(before);
});

test.each([
  ["a new data folder", "migrate", []],
  ["a new data folder", "token ann", []],
  ["the application's own data folder", "migrate", ["data/products.csv"]],
  ["the application's own data folder", "token ann", ["data/products.csv"]],
])("in %s, `%s` makes private files that git does not stage", async (_where, line, own) => {
  const cwd = scratchFolder();
  for (const path of own) {
    mkdirSync(join(cwd, "data"));
    writeFileSync(join(cwd, path), "", { mode: 0o600 });
  }
  expect((await runCli(line.split(" "), { cwd })).status).toBe(0);
  const staged = execFileSync("sh", ["-c", "git init -q && git add -A && git ls-files"], {
    cwd,
    encoding: "utf8",
  });
  expect(staged.split("\n").filter(Boolean)).toEqual(own);
  const made = readdirSync(join(cwd, "data")).filter((name) => name !== ".gitignore");
  expect(new Set(made.map((name) => statSync(join(cwd, "data", name)).mode & 0o777))).toEqual(
    new Set([0o600]),
  );
});
