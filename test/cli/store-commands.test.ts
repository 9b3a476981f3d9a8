import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { drivers, scratchFolder } from "../support/backends.js";
import { runCli, serveCli } from "../support/cli.js";
import { caller } from "../support/http.js";
import { on, REACT } from "../support/operations.js";

describe.each(drivers)("on $name", (backend) => {
  test("serve, type, token, rank and recount work together on one store", async () => {
    const database = await backend.create();
    const options = { cwd: scratchFolder(), env: { DATABASE_URL: database.url } };
    const run = (line) => runCli(line.split(" "), options);
    const json = async (line) => JSON.parse((await run(`${line} --json`)).stdout);
    const { url, output } = await serveCli(options);
    const keyFile = /Admin key: +(.*)/.exec(output.stdout)[1];
    expect(statSync(keyFile).mode & 0o777).toBe(0o600);

    await run("type add Star --mass 2 --min-rate 0.5 --max-rate 5 --rate-step 0.5 --public");
    expect((await json("type list")).at(-1)).toMatchObject({
      name: "Star",
      mass: 2,
      minRate: 0.5,
      rateStep: 0.5,
      publicReacters: true,
    });
    const bot = caller(url, { token: (await run("token 007 --type Bot")).stdout.trim() });
    expect(await bot.get("{ viewer { type key } }")).toEqual({ type: "Bot", key: "007" });
    await bot.get(REACT, on("low", "Star", { rate: 1 }));
    await caller(url, { token: readFileSync(keyFile, "utf8").trim() }).get(
      REACT,
      on("high", "Star", { rate: 5, reacter: { key: "a" } }),
    );
    expect((await run("rank Post --by bayesian_rate --reaction-type star --first 1")).stdout).toBe(
      "RANK  KEY   SCORE  COUNT  WEIGHT\n1     high  4      1      10\n1 of 2; prior weight 1, mean 3\n",
    );

    await database.query(
      "UPDATE plaudit_reaction_counters SET count = 9 WHERE reactant_id = (SELECT id FROM plaudit_reactants WHERE reactant_key = 'low')",
    );
    expect(await run("recount --check --json")).toMatchObject({
      status: 1,
      stdout: '{"checked":2,"drifted":1,"unfinishedJobs":0}\n',
    });
    expect(await json("recount --model Post --type Star")).toEqual({ checked: 2, corrected: 1 });
    expect((await run("recount --check")).status).toBe(0);
  });
});

test.each([
  ["rank Post --by HOT --reaction-type Like", /^BAD_USER_INPUT +reactionType does not apply/],
  ["type add Star --mass 1,5", /Give a number/],
  ["type list --tenant nope", /^UNKNOWN_TENANT/],
])("`%s` fails with a clear message and no result", async (line, message) => {
  const cwd = scratchFolder();
  await runCli(["migrate"], { cwd });
  expect(await runCli(line.split(" "), { cwd })).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test("type remove deletes an unused type, and one in use only with its reactions", async () => {
  const cwd = scratchFolder();
  const run = (line) => runCli(line.split(" "), { cwd });
  await run("migrate");
  writeFileSync(join(cwd, "votes.csv"), "reacter,reactant_type,reactant,type\nada,Post,1,Like\n");
  expect((await run("import votes.csv")).status).toBe(0);

  expect((await run("type remove dislike")).stdout).toBe('Removed "dislike".\n');
  expect((await run("type remove Dislike --json")).stdout).toBe('{"deleted":false}\n');
  expect(await run("type remove Like")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^CONFLICT.*--delete-reactions/),
  });
  expect((await run("type remove Like --delete-reactions")).stdout).toBe('Removed "Like".\n');
  expect((await run("type list --json")).stdout).toBe("[]\n");
});

test("a port that is taken stops the start, and names the setting", async () => {
  const cwd = scratchFolder();
  const { origin } = await serveCli({ cwd });
  const { status, stderr } = await runCli(["serve", "--port", new URL(origin).port], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/EADDRINUSE.*PORT/)]);
});

test("npm start's demo is served only when nothing is configured, and production refuses --demo", async () => {
  const rootStatus = async (env) =>
    (await fetch((await serveCli({ cwd: scratchFolder(), env }, ["--demo-if-unconfigured"])).origin)).status;
  expect(await rootStatus({})).toBe(200);
  expect(await rootStatus({ DATABASE_URL: `sqlite:${join(scratchFolder(), "own.sqlite")}` })).toBe(404);
  const refused = await runCli(["serve", "--demo"], {
    cwd: scratchFolder(),
    env: { NODE_ENV: "production" },
  });
  expect([refused.status, refused.stderr]).toEqual([1, expect.stringContaining("--demo")]);
});
