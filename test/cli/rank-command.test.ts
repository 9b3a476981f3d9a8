import { beforeAll, describe, expect, test } from "@jest/globals";
import { drivers, scratchFolder, shared, sqlite } from "../support/backends.js";
import { runCli } from "../support/cli.js";
import { openTenant, user } from "../support/tenant.js";

const rankIn = (database, line) =>
  runCli(["rank", ...line.split(" ")], { cwd: scratchFolder(), env: { DATABASE_URL: database.url } });

describe.each(drivers)("plaudit rank on $name", (backend) => {
  let database;
  beforeAll(
    shared(async () => {
      const opened = await openTenant(backend);
      database = opened.database;
      const { writes } = opened;
      await writes.saveReactionType({ name: "Star", mass: 0, minRate: 1, maxRate: 5 });
      await writes.registerReactants([
        { type: "Post", key: "a", group: "news" },
        { type: "Draft", key: "a", hidden: true },
      ]);
      const react = (type, key, by, reaction, more = {}) => ({
        reactant: { type, key },
        reacter: user(by),
        type: reaction,
        ...more,
      });
      await writes.reactMany([
        react("Post", "a", 1, "Like"),
        react("Post", "b", 1, "Like"),
        react("Post", "b", 2, "Like"),
        react("Film", "a", 1, "Star", { rate: 2 }),
        react("Film", "b", 1, "Star", { rate: 5 }),
        react("Answer", "a", 1, "Like", { createdAt: new Date(1e12) }),
        react("Answer", "b", 1, "Dislike", { createdAt: new Date(1e12) }),
      ]);
    }),
  );

  const onEveryDatabase = [
    ["Post", /^$/],
    ["Film --by count --reaction-type Like", /no "Like" reactions.*Star/],
    ["Answer --period day", /no reactions.*--period/],
    ["post", /"post".*"Answer", "Draft", "Film", "Post"/],
    ["Post --group nwes", /"nwes".*"news"/],
    ["Film --group news", /no groups/],
    ["Draft", /hidden/],
    ["Answer", /^$/],
  ];
  // These differ only in how the advice is chosen, which is the same on every database.
  const onSqlite = [
    ["Post --by controversial", /go one way.*--by BEST/],
    ["Post --group news --by bayesian_rate --reaction-type like", /"Like" has one rate.*--by BEST/],
    ["Film", /^$/],
    ["Film --by wilson", /no votes.*--by BEST/],
    ["Film --by weight", /no mass.*--by BEST/],
    ["Answer --first 1", /^$/],
    ["Post --by count", /^$/],
  ];
  const lines = [...onEveryDatabase, ...(backend === sqlite ? onSqlite : [])];

  test.each(lines)("`%s` hints %s", async (line, hint) => {
    expect(await rankIn(database, line)).toMatchObject({ status: 0, stderr: expect.stringMatching(hint) });
  });

  test("a hint leaves the JSON as it is", async () => {
    const { stdout } = await rankIn(database, "post --by count --json");
    expect(JSON.parse(stdout)).toEqual({ entries: [], totalCount: 0, prior: null });
  });
});

test("a hint quotes a reaction type's name so that a shell leaves it alone", async () => {
  const { database, writes } = await openTenant(sqlite);
  await writes.saveReactionType({ name: "$5 tip" });
  await writes.react({ reacter: user(1), reactant: { type: "Post", key: "a" }, type: "$5 tip" });
  expect((await rankIn(database, "Post")).stderr).toContain("--reaction-type '$5 tip'");
});

test("plaudit rank says so when the store is empty", async () => {
  expect((await rankIn((await openTenant(sqlite)).database, "Post")).stderr).toMatch(/no reactants yet/);
});

test("plaudit formula saves what plaudit rank then ranks by, narrowed by its flags", async () => {
  const { database, writes } = await openTenant(sqlite);
  const run = (...args) => runCli(args, { cwd: scratchFolder(), env: { DATABASE_URL: database.url } });
  await writes.registerReactants(["a", "b", "c"].map((key) => ({ type: "Post", key, tags: [key] })));
  await writes.react({ reacter: user(1), reactant: { type: "Post", key: "b" }, type: "Like" });
  expect(await run("formula", "add", "Twice", "up ^ 2")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("**"),
  });
  await run("formula", "add", "Twice", "2 * up");
  expect((await run("formula", "list")).stdout).toMatch(/Twice +2 \* up/);
  const { stdout } = await rankIn(
    database,
    "Post --formula twice --season year --tag a --tag b --explain --json",
  );
  expect(JSON.parse(stdout)).toMatchObject({
    totalCount: 2,
    entries: [
      { key: "b", score: 2, inputs: { up: 1 } },
      { key: "a", sharedRank: 2 },
    ],
  });
  expect(JSON.parse((await run("formula", "remove", "Twice", "--json")).stdout)).toEqual({ deleted: true });
});

test("plaudit rank prints each group's own ranking, by a seed and without an owner's reactants", async () => {
  const { database, writes, rankings } = await openTenant(sqlite);
  await writes.registerReactants(
    Array.from({ length: 20 }, (_, at) => ({
      type: "Post",
      key: `${at}`,
      group: `g${at % 2}`,
      owner: user(at),
    })),
  );
  const line = "Post --each-group g1 --each-group g0 --by random --seed s --not-owner 3";
  const [odd, even] = JSON.parse((await rankIn(database, `${line} --json`)).stdout);
  const { edges } = await rankings.page({
    of: { type: "Post", group: "g1", by: "RANDOM", seed: "s" },
    first: 10,
  });
  expect(odd.ranking.entries.map(({ key }) => key)).toEqual(
    edges.map(({ node }) => node.reactant.key).filter((key) => key !== "3"),
  );
  expect(even).toMatchObject({ group: "g0", ranking: { totalCount: 10 } });
  expect((await rankIn(database, line)).stdout).toMatch(/^Group "g1"\nRANK.*9 of 9\n\nGroup "g0"/s);
});
