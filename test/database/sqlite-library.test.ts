import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "@jest/globals";
import { sqliteLibraryFolder } from "../../src/database/drivers/sqlite/library.js";
import { backends, scratchFolder, sqlite } from "../support/backends.js";
import { spawnScript } from "../support/doc-examples.js";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const [SUITABLE, UNSUITABLE] = Number(process.versions.napi) >= 10 ? [13, 12] : [12, 13];

/** The built package beside its required dependencies, as an install leaves it when SQLite could not be had. */
function packageWithoutSqlite() {
  const cwd = realpathSync(scratchFolder());
  cpSync("dist", join(cwd, "dist"), { recursive: true, filter: (path) => !path.includes("browser") });
  cpSync("package.json", join(cwd, "package.json"));
  const link = (name) => {
    mkdirSync(dirname(join(cwd, "node_modules", name)), { recursive: true });
    symlinkSync(resolve("node_modules", name), join(cwd, "node_modules", name));
  };
  Object.keys(dependencies).forEach(link);
  const plaudit = (args, env = {}) => spawnScript("dist/cli/main.js", { cwd, args, env }).exited;
  return { link, plaudit, library: join(cwd, "node_modules/better-sqlite3") };
}

test("a missing binary is reported with the command that builds it", async () => {
  const { link, plaudit, library } = packageWithoutSqlite();
  const original = sqliteLibraryFolder();
  cpSync(join(original, "lib"), join(library, "lib"), { recursive: true });
  cpSync(join(original, "package.json"), join(library, "package.json"));
  if (SUITABLE === 12) link("bindings");

  const { status, stderr } = await plaudit(["migrate"]);
  expect(status).toBe(1);
  const [, script, folder] = /`npm run (\S+) --prefix "(.*)"`/.exec(stderr) ?? [];
  expect(folder).toBe(library);
  expect(stderr).not.toMatch(/:memory:|database setting/);
  const { stdout } = await promisify(execFile)("npm", [
    "pkg",
    "get",
    `scripts.${script}`,
    "--prefix",
    folder,
  ]);
  expect(stdout).toContain("node-gyp rebuild");
});

test("a version that would crash this Node is never loaded, and the message names the right one", async () => {
  const { plaudit, library } = packageWithoutSqlite();
  mkdirSync(library);
  writeFileSync(join(library, "package.json"), JSON.stringify({ version: `${UNSUITABLE}.0.0` }));
  writeFileSync(join(library, "index.js"), "process.exit(134);");
  expect(await plaudit(["migrate"])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(`npm install .*better-sqlite3@${SUITABLE}`),
  });
});

for (const backend of backends.filter((each) => each !== sqlite)) {
  test(`a store on ${backend.name} needs no SQLite`, async () => {
    const { plaudit } = packageWithoutSqlite();
    const env = { DATABASE_URL: (await backend.create()).url };
    for (const args of [["migrate"], ["recount"]])
      expect(await plaudit(args, env)).toMatchObject({ status: 0 });
  });
}

test("the lock file holds a better-sqlite3 for every supported Node, and no registry's address", () => {
  const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
  expect(packages["node_modules/better-sqlite3"]).toMatchObject({
    version: expect.stringMatching(/^12\./),
    optional: true,
  });
  expect(packages["node_modules/better-sqlite3-13"]).toMatchObject({
    version: expect.stringMatching(/^13\./),
    optional: true,
  });
  expect(Object.keys(packages).filter((path) => packages[path].resolved)).toEqual([]);
});
