import { readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "@jest/globals";
import { drivers, REDIS_URL, scratchFolder, sqlite } from "../support/backends.js";
import { runCli, spawnCli } from "../support/cli.js";
import { startServer } from "../support/server.js";
import { eventually } from "../support/waiting.js";
import { createLoveDatabase, MODELS } from "../transfer/love-database.js";
import { lines } from "../transfer/stores.js";

const LIKES = ["--set", "reactant_type=Post", "--set", "type=Like"];

test("a file goes in, and its export goes through standard input into another store", async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "likes.csv"), lines("ann;1;2024-03-04 10:00;x", "bob;1;2024-03-05 10:00;y"));
  const columns = ["--no-header", "--map", "reacter=1", "--map", "reactant=2", "--map", "created_at=3"];
  const imported = await runCli(["import", "likes.csv", ...LIKES, ...columns], {
    cwd,
    env: { TZ: "Asia/Tokyo" },
  });
  expect(imported).toMatchObject({ status: 0, stderr: "" });
  expect(imported.stdout).toContain("Reactions: 2 added");
  expect(imported.stdout).toContain('Columns not used: "4"');

  const exported = await runCli(["export"], { cwd });
  const other = { cwd, env: { DATABASE_URL: "sqlite:other.sqlite" } };
  const piped = await runCli(["import", "-", "--json"], { ...other, input: exported.stdout });
  expect(JSON.parse(piped.stdout)).toMatchObject({ outcome: "imported", changes: { reactionsAdded: 2 } });

  expect(await runCli(["export", "out.CSV"], other)).toMatchObject({ stdout: "Exported 2 reactions.\n" });
  expect(readFileSync(join(cwd, "out.CSV"), "utf8")).toContain(
    "User,ann,Post,1,,Like,1,2024-03-04T10:00:00.000Z,",
  );
  expect(readdirSync(cwd).filter((name) => name.startsWith("out"))).toEqual(["out.CSV"]);
});

test("an export is gzipped if its name says so, and only its owner can read it", async () => {
  const cwd = scratchFolder();
  await runCli(["import", "-", ...LIKES], { cwd, input: lines("reacter,reactant", "ann,1") });
  for (const name of ["out.csv", "out.jsonl"]) {
    const [plain, packed] = [join(cwd, name), join(cwd, `${name}.gz`)];
    writeFileSync(plain, "an earlier export", { mode: 0o644 });
    for (const path of [plain, packed]) {
      await runCli(["export", path], { cwd });
      expect(statSync(path).mode & 0o777).toBe(0o600);
    }
    expect(gunzipSync(readFileSync(packed))).toEqual(readFileSync(plain));
    expect((await runCli(["import", packed], { cwd })).stdout).toContain("0 added, 0 changed, 1 unchanged");
  }
});

test("an export replaces no store, under any name, and does not pass for one", async () => {
  const options = { cwd: scratchFolder(), env: { DATABASE_URL: "sqlite:store" } };
  await runCli(["import", "-", ...LIKES], { ...options, input: lines("reacter,reactant", "ann,1") });
  symlinkSync("store", join(options.cwd, "link.jsonl"));
  for (const name of ["store", "link.jsonl", "backup.sqlite", "out.csv.zip"]) {
    expect(await runCli(["export", name], options)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Name a file that ends in .jsonl or .csv"),
    });
  }
  expect((await runCli(["export"], options)).stderr).toContain("1 reaction");
});

test("bad rows, a missing file and a bad flag each fail with their cause", async () => {
  const cwd = scratchFolder();
  const failure = (cause) => ({ status: 1, stdout: "", stderr: expect.stringMatching(cause) });
  expect(
    await runCli(["import", "-", ...LIKES], { cwd, input: lines("reacter,reactant", "ann,1", "bob,") }),
  ).toEqual(
    failure(/^line 3, column "reactant": BAD_USER_INPUT .* empty.*\n.*Nothing was imported.*--skip-invalid/),
  );
  expect(await runCli(["import", "gone.csv"], { cwd })).toEqual(
    failure(/Cannot read gone.csv: no such file/),
  );
  expect(await runCli(["import", "-", "--map", "user=id"], { cwd })).toEqual(
    failure(/The fields are reacter_type/),
  );
});

test("the flags for codes, signs, totals and empty cells work on standard input", async () => {
  const cwd = scratchFolder();
  const run = async (text, flags) => {
    const args = ["import", "-", "--set", "reactant_type=Post", ...flags.split(" ")];
    return (await runCli(args, { cwd, input: text })).stdout;
  };
  const votes = lines("; from the forum", "reacter,reactant,value", "NA,1,1", "NA,1,-1");
  expect(
    await run(votes, "--map type=value --translate 1=Like --translate=-1=Dislike --null NA --comment ;"),
  ).toMatch(/2 added[^]*read as empty: 2\n {2}Comment lines skipped: 1/);

  const lists = lines("reacter;reactant;rating", "ann;1.0|3;5", "-;-;-");
  expect(
    await run(
      lists,
      "--set type=Like --split reactant=| --exact-keys --ignore rating --skip reactant=- --dry-run",
    ),
  ).toMatch(/2 reactions and 2 reactants\n {2}Rows left out by --skip: 1/);

  const totals = '[{"reactant":2,"rate":-1,"n":3},{"reactant":2,"rate":0,"n":4}]';
  await run(totals, "--format json --set type=Like --map count=n --negative-type Dislike --zero-type Like");
  const ranked = await runCli(["rank", "Post", "--by", "COUNT", "--json"], { cwd });
  expect(JSON.parse(ranked.stdout).entries[0]).toMatchObject({ key: "2", count: 7, weight: 1 });
});

test("an export to a pipe leaves no temporary file, and warns when it cannot have one", async () => {
  const [cwd, temporary] = [scratchFolder(), scratchFolder()];
  await runCli(["import", "-", ...LIKES], { cwd, input: lines("reacter,reactant", "zoë,1") });
  const spooled = await spawnCli(["export"], { cwd, env: { TMPDIR: temporary } }).exited;
  expect(spooled.stderr).not.toContain("Warning");
  expect(readdirSync(temporary)).toEqual([]);
  expect(await spawnCli(["export"], { cwd, env: { TMPDIR: join(temporary, "missing") } }).exited).toEqual({
    status: 0,
    stdout: spooled.stdout,
    stderr: expect.stringContaining("Set TMPDIR"),
  });
});

test("import-love prints what it found", async () => {
  const { url } = await createLoveDatabase(sqlite);
  const models = MODELS.flatMap((model) => ["--model", model]);
  const { status, stdout } = await runCli(["import-love", url, ...models], { cwd: scratchFolder() });
  expect(status).toBe(0);
  expect(stdout).toContain("Duplicates left out (the newest is kept): 1");
  expect(stdout).toContain("Orphans left out: 1 reaction to 1 deleted reactant");
  expect(stdout).toContain("Post first, Clap: count 2 and weight 12, where its reactions give 2 and 37.65");
});

describe.each(drivers)("beside a live server on $name", (backend) => {
  test("no vote is lost, a watched ranking updates, and history makes no events", async () => {
    const { database, admin } = await startServer(backend);
    const socket = await admin.socket();
    const after = await admin.get("{ eventCursor }");
    const events = socket.subscribe(
      `subscription { reactionEvents(after: "${after}") { reaction { reacter { key } } } }`,
    );
    const ranking = socket.subscribe(
      `subscription { rankingChanged(of: { type: "Post", by: COUNT }) { nodes { score } } }`,
    );
    await ranking.received(1);

    const input = lines("reacter,reactant", ...Array.from({ length: 8000 }, (_, at) => `old${at},${at % 2}`));
    const env = { DATABASE_URL: database.url, REDIS_URL: backend === sqlite ? undefined : REDIS_URL };
    let result;
    void runCli(["import", "-", ...LIKES], { cwd: scratchFolder(), env, input }).then((it) => (result = it));
    const voters = [];
    const vote = (key) =>
      admin.get(
        `mutation { react(input: { reacter: { key: "${key}" }, reactant: { type: "Post", key: "0" }, type: "Like" }) { changed } }`,
      );
    await eventually(async () => {
      voters.push(`live${voters.length}`);
      await vote(voters.at(-1));
      return result !== undefined;
    }, 50_000);

    expect(result).toMatchObject({ status: 0 });
    await eventually(() =>
      expect(ranking.pushes.at(-1).nodes).toEqual([{ score: 4000 + voters.length }, { score: 4000 }]),
    );
    expect((await events.received(voters.length)).map(({ reaction }) => reaction.reacter.key)).toEqual(
      voters,
    );
  });
});
