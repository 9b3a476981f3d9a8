import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { scratchFolder, sqlite } from "../support/backends.js";
import { runCli, serveCli } from "../support/cli.js";
import { ADMIN_KEY, JWT_SECRET, signToken } from "../support/http.js";
import { on, REACT } from "../support/operations.js";
import { http, transports } from "../support/transports.js";

const ADMINS_ONLY = "{ reacters { totalCount } }";
const PRODUCTION = {
  NODE_ENV: "production",
  PLAUDIT_AUTO_REGISTER: "true",
  PLAUDIT_ADMIN_KEY: ADMIN_KEY,
  PLAUDIT_JWT_SECRET: JWT_SECRET,
};

function stop({ child, exited }) {
  child.kill("SIGTERM");
  return exited;
}

test("generated secrets are private files, never printed, and good after a restart", async () => {
  const cwd = scratchFolder();
  const { stdout, stderr } = await stop(await serveCli({ cwd }));
  const [adminKey, secret] = ["admin-key", "jwt-secret"].map((name) => {
    const path = join(cwd, "data", name);
    expect(statSync(path).mode & 0o777).toBe(0o600);
    return readFileSync(path, "utf8").trim();
  });
  for (const text of [adminKey, secret]) expect(stdout + stderr).not.toContain(text);

  const { url } = await serveCli({ cwd });
  for (const transport of transports) {
    expect(await transport.as(url, { token: adminKey }).outcome(ADMINS_ONLY)).toBe("ok");
    expect(await transport.as(url, { token: signToken("ada", {}, secret) }).outcome(REACT, on(1))).toBe("ok");
  }
});

test.each([
  ["PLAUDIT_ADMIN_KEY", ""],
  ["PLAUDIT_AUTO_REGISTER", ""],
  ["PLAUDIT_JWT_SECRET", "thirty-one-characters-are-too-f"],
])("production does not start with %s=%j, and creates nothing", async (name, value) => {
  const cwd = scratchFolder();
  const { status, stderr } = await runCli(["serve"], {
    cwd,
    env: { ...PRODUCTION, PORT: "0", [name]: value },
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining(name)]);
  expect(stderr).not.toContain("thirty-one");
  expect(existsSync(join(cwd, "data"))).toBe(false);
});

test("the log is JSON lines with causes, and without secrets, tokens or users' keys", async () => {
  const database = await sqlite.create();
  const server = await serveCli({ cwd: scratchFolder(), env: { ...PRODUCTION, DATABASE_URL: database.url } });
  const tokens = [
    await signToken("ada-lovelace"),
    await signToken("ada-lovelace", { exp: 1 }),
    `${ADMIN_KEY}!`,
  ];
  await database.query("ALTER TABLE plaudit_reactants RENAME TO mislaid");
  for (const transport of transports)
    for (const token of tokens) await transport.as(server.url, { token }).outcome(REACT, on(1));
  await http.admin(server.url).get(ADMINS_ONLY);

  const { stdout, stderr } = await stop(server);
  const entries = stderr
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(entries.find(({ level }) => level === "error")).toMatchObject({
    time: expect.stringMatching(/^\d{4}-.*Z$/),
    err: { message: expect.stringContaining("plaudit_reactants"), stack: expect.any(String) },
  });
  for (const text of [ADMIN_KEY, JWT_SECRET, "ada-lovelace", ...tokens])
    expect(stdout + stderr).not.toContain(text);
});
