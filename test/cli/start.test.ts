import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "@jest/globals";
import { scratchFolder } from "../support/backends.js";
import { serveCli } from "../support/cli.js";
import { spawnScript } from "../support/doc-examples.js";
import { ADMIN_KEY, JWT_SECRET } from "../support/http.js";

test("--version loads no package but the argument parser", async () => {
  const cwd = scratchFolder();
  cpSync("dist", join(cwd, "dist"), { recursive: true, filter: (path) => !path.includes("browser") });
  cpSync("package.json", join(cwd, "package.json"));
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(resolve("node_modules/commander"), join(cwd, "node_modules/commander"));
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  for (const flag of ["--version", "-V"]) {
    const { exited } = spawnScript("dist/cli/main.js", { cwd, args: [flag] });
    expect(await exited).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  }
});

async function npmStart(env, config = {}) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "plaudit.config.json"), JSON.stringify(config));
  const { origin, output } = await serveCli({ cwd, env }, ["--demo-if-unconfigured"]);
  return { status: (await fetch(origin)).status, banner: output.stdout };
}

test("the demo stays with the settings that somebody changes while trying Plaudit out", async () => {
  const config = { logLevel: "warn", limits: { maxPageSize: 200 }, playground: true, introspection: true };
  expect((await npmStart({ PLAUDIT_GUESTS: "true" }, config)).status).toBe(200);
});

test("the demo goes with a setting of a real deployment, and the start names that setting", async () => {
  expect(await npmStart({ PLAUDIT_GUESTS: "true", PLAUDIT_JWT_SECRET: JWT_SECRET })).toEqual({
    status: 404,
    banner: expect.stringMatching(/Demo: +off, because auth\.jwtSecret is set/),
  });
});

test("the start says how to get into the console, unless that is turned off", async () => {
  const { banner } = await npmStart({});
  expect(banner).toMatch(
    /Console: +http\S+\/console, which asks for the admin key\n +Admin key: +\S*admin-key\n/,
  );
  expect((await npmStart({}, { console: false })).banner).not.toContain("Console");
});

test("production never serves the demo", async () => {
  const secrets = { PLAUDIT_ADMIN_KEY: ADMIN_KEY, PLAUDIT_JWT_SECRET: JWT_SECRET };
  expect(
    await npmStart({
      NODE_ENV: "production",
      PLAUDIT_GUESTS: "true",
      PLAUDIT_AUTO_REGISTER: "false",
      ...secrets,
    }),
  ).toEqual({
    status: 404,
    banner: expect.not.stringContaining("Demo"),
  });
});
