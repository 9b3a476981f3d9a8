/** Files that could be misread: each is refused with nothing written, and the flag that the refusal names settles it. */
import { beforeAll, describe, expect, test } from "@jest/globals";
import { drivers, shared, sqlite } from "../support/backends.js";
import { post, user } from "../support/tenant.js";
import { LIKES, lines, openStore, POSTS, STAR } from "./stores.js";

/** The same rows as JSON Lines. */
function asJson([header, ...rows]) {
  const object = (row) => Object.fromEntries(header.map((name, at) => [name, row[at]]));
  return lines(...rows.map((row) => JSON.stringify(object(row))));
}

const asCsv = (table) => lines(...table.map((row) => row.map((cell) => `"${cell}"`).join()));

const refusalOf = (importing) =>
  importing.then(
    ({ outcome, problems }) => (outcome === "refused" ? problems[0].cause : outcome),
    ({ message }) => message,
  );

const like = { type: "Like" };
const star = { type: "Star" };

/** A table has ";" between its rows and spaces between its cells. Each case ends with what the settled import stores. */
const CASES: [name: string, table: string, set: object, advice: string, settling: object, stored: string][] =
  [
    [
      "down votes",
      "reacter reactant n;a 1 1;b 1 -1",
      like,
      "--ignore n",
      { ignore: ["n"] },
      "a 1 Like 1;b 1 Like 1",
    ],
    [
      "a column of yes and no",
      "reacter reactant liked;a 1 true;b 1 false",
      like,
      "--map type=liked",
      { set: {}, map: { type: "liked" }, translate: ["true=Like"], skip: ["type=false"] },
      "a 1 Like 1",
    ],
    [
      "votes of 1 and 0, one taken back",
      "reacter reactant value;a 1 1;b 1 1;b 1 0;c 1 0;c 1 1",
      like,
      "--map type=value",
      { set: {}, map: { type: "value" }, translate: ["1=Like"], skip: ["type=0"] },
      "a 1 Like 1;c 1 Like 1",
    ],
    [
      "a rating that a newer 0 takes back",
      "reacter reactant type rate created_at;a 1 Star 0 02/03/2024;a 1 Star 4 01/03/2024;a 1 Like 1 01/03/2024;" +
        "b 1 Star 3 13/03/2024;b 1 Star 0 12/03/2024;c 1 Star 0 13/03/2024",
      {},
      "--skip rate=0",
      { skip: ["rate=0"] },
      "a 1 Like 1;b 1 Star 3",
    ],
    [
      "rows of another kind",
      "reacter reactant type;a 1 Like;a 1 View",
      {},
      "--skip type=View",
      { skip: ["type=View"] },
      "a 1 Like 1",
    ],
    [
      "ratings",
      "reacter reactant rating;a 1 4",
      star,
      "--map rate=rating",
      { map: { rate: "rating" } },
      "a 1 Star 4",
    ],
    [
      "ratings read as likes",
      "reacter reactant Stars;a 1 2",
      like,
      "--ignore Stars",
      { ignore: ["stars"] },
      "a 1 Like 1",
    ],
    [
      "no rates",
      "reacter reactant;a 1",
      star,
      "--set rate=VALUE",
      { set: { ...star, rate: "5" } },
      "a 1 Star 5",
    ],
    [
      "0 for not rated",
      "reacter reactant rate;0 1 4;b 1 0.0",
      star,
      "--skip rate=0",
      { skip: ["rate=0"] },
      "0 1 Star 4",
    ],
    [
      "an empty rate",
      "reacter reactant rate;a 1 4;b 1 ",
      star,
      "--skip rate=",
      { skip: ["rate="] },
      "a 1 Star 4",
    ],
    [
      "user_id and a type",
      "user_id reactant type;7 1 Like",
      {},
      "--map reacter=COLUMN",
      { map: { reacter: "user_id" } },
      "7 1 Like 1",
    ],
    [
      "user_id alone",
      "user_id reactant;1 1",
      {},
      "--map reacter=user_id",
      { set: like, map: { reacter: "user_id" } },
      "1 1 Like 1",
    ],
    [
      "no voters",
      "reactant type;1 Like;1 Like",
      {},
      "--set reacter=",
      { set: { reacter: "" } },
      "null 1 Like 1;null 1 Like 1",
    ],
    [
      "dates under another name",
      "reacter reactant timestamp;a 1 1709510400",
      like,
      "--map created_at=timestamp",
      { map: { created_at: "timestamp" } },
      "a 1 Like 1",
    ],
    [
      "N/A for a reacter",
      "reacter reactant;N/A 1;N/A 1",
      like,
      "--null='N/A'",
      { null: ["N/A"] },
      "null 1 Like 1;null 1 Like 1",
    ],
    [
      "N/A for a group",
      "reacter reactant group;a 1 #N/A",
      like,
      "--null='#N/A'",
      { null: ["#N/A"] },
      "a 1 Like 1",
    ],
    [
      "a row of units",
      "reacter reactant;- -;a 1",
      like,
      "--skip reactant=-",
      { skip: ["reactant=-"] },
      "a 1 Like 1",
    ],
    [
      "a reformatted number",
      "reacter reactant;1.23457E+15 1",
      like,
      "as text",
      { exactKeys: true },
      "1.23457E+15 1 Like 1",
    ],
    [
      "a no-break space",
      "reacter reactant;a\u00a0 1",
      like,
      "--exact-keys",
      { exactKeys: true },
      "a\u00a0 1 Like 1",
    ],
    [
      "a no-break space inside",
      "reacter reactant;a\u00a0b 1",
      like,
      "no-break space",
      { exactKeys: true },
      "a\u00a0b 1 Like 1",
    ],
    [
      "thousands points",
      "reacter reactant;192.168.100.200 1.001",
      like,
      '"1.001" looks like a number',
      { exactKeys: true },
      "192.168.100.200 1.001 Like 1",
    ],
    [
      "full-width digits",
      "reacter reactant;a １２",
      like,
      "full-width",
      { exactKeys: true },
      "a １２ Like 1",
    ],
    [
      "a decomposed accent",
      "reacter reactant;e\u0301 1",
      like,
      "NFC",
      { exactKeys: true },
      "e\u0301 1 Like 1",
    ],
    [
      "a type in two spellings",
      "reacter_type reacter reactant;post a 1",
      like,
      "two types",
      { exactKeys: true },
      "a 1 Like 1",
    ],
    [
      "a list of numbers",
      "reacter reactant;a 3,13",
      like,
      "--split 'reactant=,'",
      { split: ["reactant=,"] },
      "a 3 Like 1;a 13 Like 1",
    ],
    [
      "a key with a comma",
      "reacter reactant;a 3,13",
      like,
      "--exact-keys",
      { exactKeys: true },
      "a 3,13 Like 1",
    ],
    [
      "a list of words",
      "reacter reactant;a|b 1;b 2; 3",
      like,
      "--split 'reacter=|'",
      { split: ["reacter=|"] },
      "a 1 Like 1;b 1 Like 1;b 2 Like 1",
    ],
    [
      "one key in two groups",
      "reacter reactant group;a se 2018;a se 2019",
      like,
      "A key has one group",
      { set: { ...like, group: "" } },
      "a se Like 1",
    ],
  ];

describe("a file with", () => {
  let opened;
  beforeAll(
    shared(async () => {
      opened = await openStore(sqlite);
      await opened.writes.saveReactionType(STAR);
    }),
  );

  test.each(CASES)(
    "%s is refused, and the advice works",
    async (_name, text, set, advice, settling, stored) => {
      const table = text.split(";").map((row) => row.split(" "));
      for (const file of [asCsv(table), asJson(table)]) {
        const load = (flags) => opened.load(file, { ...flags, set: { ...POSTS.set, ...flags.set } });
        const before = await opened.state();
        expect(await refusalOf(load({ set }))).toContain(advice);
        expect(await opened.state()).toEqual(before);

        await load({ set, ...settling });
        expect((await opened.reactions()).join(";")).toBe(stored);
        for (const { reactant } of await opened.records("reactant"))
          await opened.writes.deleteReactant(post(reactant));
      }
    },
  );

  test("no voters, and a country and an account, is not taken for totals", async () => {
    const file = lines("reactant,country,account_type", "1,SE,free");
    const flags = { set: { ...LIKES.set, reacter: "" }, dryRun: true };
    expect(await opened.load(file, flags)).toMatchObject({ outcome: "checked" });
  });

  test("titles that have commas, and unused columns that say nothing, needs no flag", async () => {
    const file = lines("reacter,reactant,vote,title", 'ann,"Matrix, The",1,x', 'bob,"Thing, The",1,y');
    expect(await opened.load(file, { ...LIKES, dryRun: true })).toMatchObject({
      outcome: "checked",
      reactants: 2,
    });
  });
});

describe.each(drivers)("on $name", (backend) => {
  test("the newer date wins, in a file and against the store, and position breaks a tie", async () => {
    const { load, writes, reactions } = await openStore(backend);
    const createdAt = new Date("2024-01-01Z");
    const stored = ["cat", "dan", "eve"].map((key) => ({ reacter: user(key), reactant: post(1), createdAt }));
    await writes.reactMany(stored.map((it) => ({ ...it, type: "Dislike" })));
    const file = lines(
      "reacter,reactant,type,created_at",
      "ann,1,Dislike,2024-03-05",
      "ann,1,Like,2024-03-01",
      "bob,1,Dislike,2024-03-05",
      "bob,1,Like,2024-03-05",
      "cat,1,Like,2020-01-01",
      "dan,1,Like,2024-01-01",
      "eve,1,Like,",
    );
    expect(await load(file, POSTS)).toMatchObject({ replaced: 2, changes: { reactionsOutdated: 1 } });
    expect((await reactions()).sort()).toEqual([
      "ann 1 Dislike 1",
      "bob 1 Like 1",
      "cat 1 Dislike 1",
      "dan 1 Like 1",
      "eve 1 Like 1",
    ]);
  });

  test("reactions do not move a stored reactant to another group, and a file of reactants does", async () => {
    const { load, records, reactions } = await openStore(backend);
    await load(lines("reacter,reactant,group", "ann,se,2018"), LIKES);
    await expect(load(lines("reacter,reactant,group", "bob,se,2019"), LIKES)).rejects.toThrow(
      "A key has one group",
    );
    expect(await reactions()).toHaveLength(1);
    expect(await refusalOf(load(lines("reactant,group", "se,2019", "se,2020"), POSTS))).toContain(
      "one group",
    );
    await load(lines("reactant,group", "se,2019"), POSTS);
    expect(await records("reactant")).toMatchObject([{ group: "2019" }]);
  });
});

test("a rate between two steps is refused with a remedy, and the step is exported", async () => {
  const [source, copy] = [await openStore(sqlite), await openStore(sqlite)];
  await source.writes.saveReactionType({ name: "Star", minRate: 1, maxRate: 5, rateStep: 0.5 });
  const file = (rate) => lines("reacter,reactant,type,rate", `ann,1,Star,${rate}`);
  expect(JSON.stringify(await source.load(file(3.37), POSTS))).toMatch(/in steps of 0.5.*--no-rate-step/);
  expect(await source.reactions()).toEqual([]);
  await source.load(file(3.5), POSTS);
  await copy.load(await source.dump());
  expect(await copy.reactions()).toEqual(["ann 1 Star 3.5"]);
  expect((await copy.reads.catalog()).named("Star").rateStep).toBe(0.5);
});
