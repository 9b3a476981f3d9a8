import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { loadConfig, loadSettings } from "../../src/config/load.js";
import { cleanUp, scratchFolder } from "../support/backends.js";

/** Works in a new folder that holds `files`, with `env` as the whole environment. */
function project(files, env = {}) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries<string | Buffer>(files))
    writeFileSync(join(folder, name), content);
  const before = { folder: process.cwd(), env: process.env };
  cleanUp(() => {
    process.chdir(before.folder);
    process.env = before.env;
  });
  process.chdir(folder);
  process.env = env;
}

test("flags beat the environment, which beats .env, which beats the file", async () => {
  const file = {
    port: 1,
    host: "file",
    tablePrefix: "file_",
    dataDir: "file",
    auth: { issuer: "file", adminKey: "file" },
  };
  project(
    {
      "plaudit.config.json": JSON.stringify(file),
      ".env": "PORT=2\nHOST=dotenv\nPLAUDIT_TABLE_PREFIX=dotenv_\nPLAUDIT_ADMIN_KEY='a#b'",
    },
    { PORT: "3", HOST: "environment" },
  );
  expect(await loadConfig({ port: "4" })).toEqual({
    port: 4,
    host: "environment",
    tablePrefix: "dotenv_",
    dataDir: "file",
    auth: { issuer: "file", adminKey: "a#b" },
  });
});

test("an empty variable sets nothing, and lists and switches are read", async () => {
  project(
    { "plaudit.config.json": '{ "port": 1, "auth": { "guests": true } }' },
    { PORT: "", PLAUDIT_GUESTS: "off", DATABASE_REPLICA_URLS: "mysql://a/x, mysql://b/x," },
  );
  expect(await loadConfig()).toEqual({
    port: 1,
    auth: { guests: false },
    replicas: ["mysql://a/x", "mysql://b/x"],
  });
});

test("PLAUDIT_GUESTS takes admin-issued", async () => {
  project({}, { PLAUDIT_GUESTS: "admin-issued" });
  expect(await loadConfig()).toEqual({ auth: { guests: "admin-issued" } });
});

test.each([
  [{ PORT: "80a" }, "Bad setting PORT"],
  [{ PORT: "70000" }, "Bad setting PORT"],
  [{ PLAUDIT_GUESTS: "maybe" }, "Bad setting PLAUDIT_GUESTS"],
  [{ PLAUDIT_KEYS: "just-a-key" }, "Bad setting PLAUDIT_KEYS"],
  [{ PLAUDIT_OTHER_JWT_SECRETS: "old" }, "needs PLAUDIT_JWT_SECRET"],
  [{ REDIS_URL: "cache" }, "Bad setting redis"],
  [{ PLAUDIT_CONFIG: "absent.json" }, "absent.json does not exist"],
])("the environment %j is refused", async (env, message) => {
  project({}, env);
  await expect(loadSettings()).rejects.toThrow(message);
});

test("the environment gives named keys, and the secrets of a rotation", async () => {
  project(
    {},
    {
      PLAUDIT_KEYS: "Mia Lee:moderator:a:b, prom:metrics:c",
      PLAUDIT_JWT_SECRET: "n,ew",
      PLAUDIT_OTHER_JWT_SECRETS: "old,older",
    },
  );
  expect((await loadConfig()).auth).toEqual({
    keys: [
      { name: "Mia Lee", role: "moderator", key: "a:b" },
      { name: "prom", role: "metrics", key: "c" },
    ],
    jwtSecret: ["n,ew", "old", "older"],
  });
});

test("--config beats PLAUDIT_CONFIG, which beats the default file", async () => {
  project(
    { "plaudit.config.json": '{ "port": 1 }', "env.json": '{ "port": 2 }', "flag.json": '{ "port": 3 }' },
    { PLAUDIT_CONFIG: "env.json" },
  );
  expect([(await loadConfig()).port, (await loadConfig({ config: "flag.json" })).port]).toEqual([2, 3]);
});

test("a TypeScript file is compiled, and sees .env", async () => {
  project({
    "plaudit.config.ts": "const host: string = process.env.MY_HOST!; export default { host };",
    ".env": "MY_HOST=from-dotenv",
  });
  // In a process of its own, because the file is run outside Jest's copy of the environment.
  const load = new URL("../../dist/config/load.js", import.meta.url);
  const script = `import("${load}").then(({ loadConfig }) => loadConfig()).then(({ host }) => console.log(host))`;
  expect(execFileSync(process.execPath, ["-e", script], { env: {}, encoding: "utf8" })).toBe("from-dotenv\n");
});

test("NODE_ENV in .env turns production on", async () => {
  project({ ".env": "NODE_ENV=production" });
  expect((await loadSettings()).production).toBe(true);
});

test.each([
  ["an indented comment", "PORT=1\n\t# where it listens\nHOST=here\n"],
  ["a line of spaces", "PORT=1\n   \nHOST=here\n"],
  ["a line that sets nothing", "PORT=1\nleft over\nHOST=here\n"],
  ["a commented-out setting at the end", "PORT=1\nHOST=here\n  # HOST=there"],
  ["export, spaces and colons", "export  PORT = 1 # one\nHOST: here\n"],
  ["carriage returns alone", "PORT=1\rHOST=here\r"],
  ["a byte-order mark", "\uFEFFPORT=1\nHOST=here"],
])(".env with %s is read as dotenv reads it", async (_name, text) => {
  project({ ".env": text });
  await loadConfig();
  expect(process.env).toEqual({ PORT: "1", HOST: "here" });
});

test("a folder named .env, such as a Python environment, is passed over", async () => {
  project({}, { PORT: "1" });
  mkdirSync(".env");
  expect((await loadConfig()).port).toBe(1);
});

test("files saved on Windows are read", async () => {
  project({
    "plaudit.config.json": '\uFEFF{ "port": 1 }',
    ".env": "\uFEFFHOST=wide\r\nPLAUDIT_TABLE_PREFIX=w_\r\n",
  });
  expect(await loadConfig()).toMatchObject({ port: 1, host: "wide", tablePrefix: "w_" });
});

test.each(['{ "auth": { "adminKey": hunter2 } }', "hunter2"])(
  "broken JSON is named, and not quoted: %s",
  async (text) => {
    project({ "plaudit.config.json": text });
    await expect(loadConfig()).rejects.toThrow(
      /^Cannot read the configuration file plaudit.config.json(?!.*hunter2)/,
    );
  },
);

test.each([".env", "plaudit.config.json"])("%s in UTF-16 is refused, and not read as empty", async (name) => {
  project({ [name]: Buffer.from("\uFEFF{}", "utf16le") });
  await expect(loadConfig()).rejects.toThrow(new RegExp(`${name}.*Save it as UTF-8`));
});

test("DATABASE_URL never overrules the file, and PLAUDIT_DATABASE_URL overrules both", async () => {
  project({
    "plaudit.config.json": '{ "database": "sqlite:votes.db" }',
    ".env": "DATABASE_URL=sqlite:shop.db",
  });
  await expect(loadConfig()).rejects.toThrow("Set PLAUDIT_DATABASE_URL");
  process.env.DATABASE_URL = "sqlite:votes.db";
  expect((await loadConfig()).database).toBe("sqlite:votes.db");
  Object.assign(process.env, { DATABASE_URL: "sqlite:shop.db", PLAUDIT_DATABASE_URL: "sqlite:own.db" });
  expect((await loadConfig()).database).toBe("sqlite:own.db");
});

test.each([
  ["true", "true", { autoRegister: true, trustProxy: true }],
  ["false", "2", { autoRegister: false, trustProxy: 2 }],
  [
    "Post, Blog Post",
    "loopback,10.0.0.0/8",
    { autoRegister: ["Post", "Blog Post"], trustProxy: ["loopback", "10.0.0.0/8"] },
  ],
])("PLAUDIT_AUTO_REGISTER=%s and PLAUDIT_TRUST_PROXY=%s are read", async (register, proxy, expected) => {
  project({}, { PLAUDIT_AUTO_REGISTER: register, PLAUDIT_TRUST_PROXY: proxy });
  expect(await loadConfig()).toMatchObject(expected);
});

test("a file with no default export is refused", async () => {
  project({ "plaudit.config.ts": "export const config = { port: 1 };" });
  await expect(loadConfig()).rejects.toThrow("Unknown setting config");
});
