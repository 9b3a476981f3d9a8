import { describe, expect, jest, test } from "@jest/globals";
import { findDrift } from "../../src/reactions/maintenance/drift.js";
import { backends, sqlite } from "../support/backends.js";
import { post, user } from "../support/tenant.js";
import { manualClock } from "../support/waiting.js";
import { LIKES, lines, openStore, POSTS, STAR } from "./stores.js";

describe.each(backends)("on $name", (backend) => {
  test("a newer row replaces an earlier one, within an exclusive group too, and a second run changes nothing", async () => {
    const clock = manualClock();
    const { load, writes, reactions, state, store } = await openStore(backend, {}, { clock });
    await writes.saveReactionType(STAR);
    const file = lines(
      "reacter,reactant,type,rate,created_at,group",
      "ann,1,Like,,,a",
      "ann,1,Dislike,,,a",
      "ann,1,Star,2,2024-01-01,",
      "ann,1,like,,,",
      "ann,1,Star,4.5,2024-01-01,",
      ",1,Like,,,",
      ",1,Like,,,",
      "bob,2,Dislike,,,",
    );

    const first = await load(file, POSTS);
    expect(first).toMatchObject({ rows: 8, replaced: 3, nameless: 2, changes: { reactionsAdded: 5 } });
    expect(await reactions()).toEqual([
      "ann 1 Like 1",
      "ann 1 Star 4.5",
      "null 1 Like 1",
      "null 1 Like 1",
      "bob 2 Dislike 1",
    ]);
    expect(await findDrift(store, {})).toMatchObject({ checked: 2, corrected: 0 });

    const before = await state();
    clock.advance(60_000);
    const second = await load(file, POSTS);
    expect(second.changes).toMatchObject({ reactionsUnchanged: 5, reactantsChanged: 0, reactersAdded: 0 });
    expect(await state()).toEqual(before);
  });

  test("an input that outgrows the buffers is written by bands of reacters, to the same effect", async () => {
    const day = (at) => new Date(Date.UTC(2024, 0, 1 + at)).toISOString();
    const rows = Array.from({ length: 600 }, (_, at) => `u${at % 60},${at % 11},Like,${day(at)}`);
    const tied = [50, 3, 31].flatMap((at) => [`u${at},tied,Like,${day(0)}`, `u${at},undated,Like,`]);
    const file = lines("reacter,reactant,type,created_at", ...rows, ...tied, `u59,4,Dislike,${day(700)}`);
    const [whole, banded] = [await openStore(backend), await openStore(backend)];
    expect(await whole.store.database.bufferBytes()).toBeGreaterThan(1e6);
    jest.spyOn(banded.store.database, "bufferBytes").mockResolvedValue(60_000);

    expect(await banded.load(file, POSTS)).toEqual(await whole.load(file, POSTS));
    const written = await banded.reactions();
    expect(written.toSorted()).toEqual((await whole.reactions()).toSorted());
    expect(await banded.records("reactant")).toEqual(await whole.records("reactant"));
    expect(await findDrift(banded.store, {})).toMatchObject({ checked: 13, corrected: 0 });
    const reactersOf = (some) => some.map((row) => Number(/\d+/.exec(row)[0]));
    expect(Math.max(...reactersOf(written.slice(0, 190)))).toBeLessThan(20);
    for (const key of ["tied", "undated"])
      expect(reactersOf(written.filter((row) => row.includes(key)))).toEqual([50, 3, 31]);
    expect((await banded.load(file, POSTS)).changes).toMatchObject({
      reactionsAdded: 0,
      reactionsChanged: 0,
    });
  });

  test("an input of several batches keeps its sums, and the order of each reactant's reactions", async () => {
    const { load, reactions, store, writes } = await openStore(backend);
    const rows = Array.from({ length: 6000 }, (_, at) => [`u${at % 1000}`, String(at % 7)]);
    await load(lines("reacter,reactant", ...rows.map(String)), LIKES);
    await writes.react({ reacter: user("last"), reactant: post(0), type: "Like" });

    const byReactant = rows.toSorted((a, b) => Number(a[1]) - Number(b[1]));
    expect(await reactions()).toEqual([...byReactant, ["last", "0"]].map((row) => `${row.join(" ")} Like 1`));
    expect(await findDrift(store, {})).toMatchObject({ checked: 7, corrected: 0 });
  });

  test("keys that only look alike stay apart", async () => {
    const { load, records } = await openStore(backend);
    const keys = ["12", "012", "12ab", "12AB", "12 ", "9007199254740993", "1e3"];
    await load(lines("reactant", ...keys.map((key) => `"${key}"`)), { ...POSTS, exactKeys: true });
    expect((await records("reactant")).map(({ reactant }) => reactant)).toEqual(keys);
  });
});

test("a row changes the rate of a stored reaction, and replaces one that it excludes", async () => {
  const { load, writes, reactions } = await openStore(sqlite);
  await writes.saveReactionType(STAR);
  await writes.react({ reacter: user("ann"), reactant: post(1), type: "Star", rate: 1 });
  await writes.react({ reacter: user("ann"), reactant: post(1), type: "Like" });

  const { changes } = await load(
    lines("reacter,reactant,type,rate", "ann,1,Star,3", "ann,1,Dislike,"),
    POSTS,
  );
  expect(changes).toMatchObject({ reactionsAdded: 0, reactionsChanged: 2 });
  expect(await reactions()).toEqual(["ann 1 Star 3", "ann 1 Dislike 1"]);
});

test("rows with no reacter are recognised in a longer file with another order", async () => {
  const { load } = await openStore(sqlite);
  await load(lines("reacter,reactant", ",1", ",1", ",2"), LIKES);
  const { changes } = await load(lines("reacter,reactant", ",2", ",1", ",1", ",1"), LIKES);
  expect(changes).toMatchObject({ reactionsAdded: 1, reactionsUnchanged: 3 });
});

test("a reactant is dated by its earliest reaction, unless it was registered with a date", async () => {
  const { load, writes, records } = await openStore(sqlite);
  await writes.react({ reacter: user("live"), reactant: post("automatic"), type: "Like" });
  await writes.registerReactants([{ ...post("registered"), createdAt: new Date("2023-06-01Z") }]);
  const rows = ["automatic", "registered", "new"].flatMap((key) => [
    `ann,${key},2022-05-01,news`,
    `bob,${key},2021-05-01,news`,
    `cat,${key},2022-07-01,`,
  ]);
  await load(lines("reacter,reactant,created_at,group", ...rows), LIKES);
  await writes.registerReactants([post("new")]);

  expect(
    (await records("reactant")).map((it) => [it.reactant, it.created_at.slice(0, 10), it.group]),
  ).toEqual([
    ["automatic", "2021-05-01", "news"],
    ["registered", "2023-06-01", "news"],
    ["new", "2021-05-01", "news"],
  ]);
});

test("a file with no reacter column registers reactants, and names the columns that it does not use", async () => {
  const { load, records } = await openStore(sqlite);
  const summary = await load(lines("id,group,created_at,score,type", "1,q1,2020-01-01,9,x"), {
    ...POSTS,
    map: { reactant: "ID" },
    ignore: ["type"],
  });
  expect(summary.unusedColumns).toEqual(["score", "type"]);
  expect(await records("reactant")).toMatchObject([
    { reactant: "1", group: "q1", created_at: "2020-01-01T00:00:00.000Z", automatic: false },
  ]);
});

describe("bad rows", () => {
  const file = lines(
    "reacter,reactant,Kind,rate,created_at,note",
    'ann,1,Star,4,2024-01-01,"two\r\nlines"',
    "",
    "bob,1,Star,6,2024-01-01,",
    "bob,1,Wow,1,2024-01-01,",
    "bob,,Like,1,2024-01-01,",
    "bob,1,Star,four,2024-01-01,",
    "bob,1,Star,,2024-01-01,",
    "bob,1,Like,1,2024-02-30,",
    "bob,1,Like,1,2999-01-01,",
    "bob,1,Star,4,5,2024-01-01,late",
    "bob\u0007,1,Like,1,2024-01-01,",
    "bob,1,Clap,1,2024-01-01,",
    "bob,hidden,Like,1,2024-01-01,",
    "bob,1",
    "cat,1,Like,1,2024-01-01,",
  );
  const flags = { ...POSTS, map: { type: "kind" } };

  async function prepared() {
    const opened = await openStore(sqlite);
    await opened.writes.saveReactionType(STAR);
    await opened.writes.saveReactionType({ name: "Clap", reactantTypes: ["Article"] });
    await opened.writes.registerReactants([{ ...post("hidden"), hidden: true }]);
    return { ...opened, before: await opened.state() };
  }

  test("are reported with line, column and cause, and nothing is written", async () => {
    const { load, state, before } = await prepared();
    const { outcome, problems } = await load(file, flags);
    expect(outcome).toBe("refused");
    const bad = (line, column, cause, code = "BAD_USER_INPUT") => ({
      line,
      column,
      code,
      cause: expect.stringContaining(cause),
    });
    expect(problems).toEqual([
      bad(5, "rate", "outside 0.5 to 5", "RATE_OUT_OF_RANGE"),
      bad(6, "Kind", "plaudit type add", "UNKNOWN_REACTION_TYPE"),
      bad(7, "reactant", "is empty"),
      bad(8, "rate", "not a number"),
      bad(9, "rate", "no rate"),
      bad(10, "created_at", "not a date"),
      bad(11, "created_at", "five minutes ahead"),
      bad(12, null, "7 values for 6 columns"),
      bad(13, "reacter", "control character"),
      bad(14, "Kind", 'applies to "Article"'),
      bad(15, "reactant", "is hidden", "FORBIDDEN"),
      bad(16, "Kind", "ends after 2 of 6"),
    ]);
    expect(await state()).toEqual(before);
  });

  test("are left out with skipInvalid, and a dry run writes nothing even then", async () => {
    const { load, state, before, reactions } = await prepared();
    const dry = await load(file, { ...flags, skipInvalid: true, dryRun: true });
    expect(dry).toMatchObject({ outcome: "checked", rows: 14, invalid: 12, reactions: 2, changes: null });
    expect(await state()).toEqual(before);

    await load(file, { ...flags, skipInvalid: true });
    expect(await reactions()).toEqual(["ann 1 Star 4", "cat 1 Like 1"]);
  });

  test("include a claimed guest and a key that does not fit the key type", async () => {
    const { load, writes } = await openStore(sqlite, { customize: { reactants: { keyType: "integer" } } });
    await writes.mergeReacters({ type: "Guest", key: "g" }, user("ann"));
    const { problems } = await load(
      lines("reacter_type,reacter,reactant", "Guest,g,1", ",g,01", ",g,1"),
      LIKES,
    );
    expect(problems).toMatchObject([
      { line: 2, column: "reacter", code: "FORBIDDEN" },
      { line: 3, column: "reactant", code: "BAD_USER_INPUT" },
    ]);
  });

  test("of one cause do not hide another, and a file with no good row is refused even with skipInvalid", async () => {
    const { load } = await openStore(sqlite);
    const rows = Array.from({ length: 200 }, (_, at) => `u${at},1,Wow`);
    const summary = await load(lines("reacter,reactant,type", ...rows, "ann,,Like"), {
      ...POSTS,
      skipInvalid: true,
    });
    expect(summary).toMatchObject({ outcome: "refused", invalid: 201 });
    expect(summary.problems.at(-1)).toMatchObject({ line: 202, column: "reactant" });
  });
});

test("an import that is interrupted says so, and a second run finishes it", async () => {
  const { load, database, table, reactions } = await openStore(sqlite);
  await database.query(`CREATE UNIQUE INDEX one_each ON ${table("reactions")} (reacter_id)`);
  const file = lines("reacter,reactant", ...Array.from({ length: 6000 }, (_, at) => `u${at},1`), "u0,2");
  await expect(load(file, LIKES)).rejects.toMatchObject({
    code: "CONFLICT",
    message: expect.stringContaining("run it again"),
  });

  await database.query("DROP INDEX one_each");
  await load(file, LIKES);
  expect(await reactions()).toHaveLength(6001);
});
