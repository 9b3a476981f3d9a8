import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { importLove } from "../../src/transfer/love/import-love.js";
import { backends, scratchFolder, sqlite } from "../support/backends.js";
import { createLoveDatabase, MODELS } from "./love-database.js";
import { openStore } from "./stores.js";

async function prepared(backend = sqlite) {
  const love = await createLoveDatabase(backend);
  const opened = await openStore(sqlite);
  const move = (options = {}) => importLove(opened.tenant, love.url, { model: MODELS, ...options });
  return { ...opened, love, move };
}

describe.each(backends)("from $name", (backend) => {
  test("keys, masses, rates and dates arrive, and a second run changes nothing", async () => {
    const { move, records, reactions, state } = await prepared(backend);
    await move();

    expect(await reactions()).toEqual([
      "9007199254740993 first Like 1",
      "9007199254740993 first Dislike 1",
      "20 first Clap 10.55",
      "null first Like 2",
      "20 9007199254740993 Like 1",
    ]);
    expect((await records("reaction"))[2].created_at).toBe("2024-01-05T12:00:00.000Z");
    expect(await records("type")).toMatchObject([
      { name: "Like", mass: 1, min_rate: 1, max_rate: 2, exclusive_group: null, counts_as_vote: true },
      { name: "Dislike", mass: -1, exclusive_group: null },
      { name: "Clap", mass: 3, min_rate: 2, max_rate: 10.55 },
      { name: "Unused", mass: 0, min_rate: 1, max_rate: 1 },
    ]);
    expect(await records("reactant")).toMatchObject([
      { reactant_type: "User", created_at: "2024-01-07T12:00:00.000Z" },
      { reactant: "first", group: "7", created_at: "2024-01-01T12:00:00.000Z" },
      { reactant: "unvoted", group: null },
    ]);

    const before = await state();
    expect(await move()).toMatchObject({ types: [], changes: { reactionsUnchanged: 5 } });
    expect(await state()).toEqual(before);
  });

  test("a dry run reports duplicates, orphans and wrong counters", async () => {
    const { move, state } = await prepared(backend);
    const before = await state();
    const sums = (count, weight) => ({ count, weight });
    expect(await move({ dryRun: true })).toMatchObject({
      replaced: 1,
      nameless: 1,
      orphans: { reactants: 1, reacters: 1, reactions: 1 },
      wrongCounters: 2,
      wrongTotals: 1,
      corrections: [
        { reactant: "first", type: "Clap", stored: sums(2, 12), actual: sums(2, 37.65) },
        { reactantType: "User", type: "Like", stored: sums(0, 0), actual: sums(1, 1) },
        { reactant: "first", type: null, stored: sums(5, 14), actual: sums(5, 39.65) },
      ],
    });
    expect(await state()).toEqual(before);
  });

  test("a soft-deleted model is hidden, and keeps its reactions", async () => {
    const { move, love, records } = await prepared(backend);
    await love.query("ALTER TABLE posts ADD deleted_at TIMESTAMP NULL");
    await love.query("UPDATE posts SET deleted_at = '2024-02-01 00:00:00' WHERE slug = 'first'");
    expect(await move()).toMatchObject({ hidden: 1, changes: { reactionsAdded: 5 } });
    expect((await records("reactant")).filter(({ hidden }) => hidden)).toMatchObject([{ reactant: "first" }]);
  });

  test("a renamed table is asked for, and then found", async () => {
    const { move, love } = await prepared(backend);
    await love.query("ALTER TABLE love_reactions RENAME TO emotions");
    await expect(move()).rejects.toThrow("--table love_reactions=NAME");
    expect(await move({ table: ["love_reactions=emotions"] })).toMatchObject({ reactions: 5 });
  });

  test("a database that is not there is named, and not created", async () => {
    const { tenant, love } = await prepared(backend);
    const path = join(scratchFolder(), "missing.sqlite");
    const url = backend === sqlite ? `sqlite:${path}` : love.url.replace(/(\?|$)/, "_missing$1");
    await expect(importLove(tenant, url, {})).rejects.toMatchObject({
      code: "UNAVAILABLE",
      message: expect.stringContaining("missing"),
    });
    expect(existsSync(path)).toBe(false);
  });
});

test("the source file stays as it was, byte for byte", async () => {
  const { move, love } = await prepared();
  const path = love.url.slice("sqlite:".length);
  const before = readFileSync(path);
  await move();
  expect(readFileSync(path).equals(before)).toBe(true);
});

test("a class with no model is an error that lists the classes, unless it is declared deleted", async () => {
  const { move } = await prepared();
  await expect(move({ model: [MODELS[0]] })).rejects.toThrow(
    "no --model for App\\Models\\Post. The classes in this database are App\\Models\\User, App\\Models\\Post.",
  );
  const summary = await move({ model: [MODELS[0]], deletedModel: ["\\App\\Models\\Post"] });
  expect(summary).toMatchObject({ reactions: 1, orphans: { reactions: 6 } });
});

test("a wrong flag and an older Love are refused with the remedy", async () => {
  const { move, love } = await prepared();
  const withPost = (model) => move({ model: [MODELS[0], `App\\Models\\Post=${model}`] });
  await expect(withPost("posts")).rejects.toThrow("is not CLASS=TYPE:TABLE.KEY_COLUMN");
  await expect(withPost("Post:articles.id")).rejects.toThrow("no table articles");
  await expect(withPost("Post:posts.id")).rejects.toThrow("no column id");
  await expect(move({ table: ["likes=x"] })).rejects.toThrow("Love's tables are");
  await love.query("ALTER TABLE love_reactions DROP COLUMN rate");
  await expect(move()).rejects.toThrow("Upgrade to Laravel Love 8");
});

test("a copied model and a refused one are bad rows, and the refused one's reactions are not kept as nameless", async () => {
  const { move, love, reactions } = await prepared();
  await love.query("INSERT INTO posts VALUES ('first-copy', 7, 1)");
  await love.query("UPDATE users SET id = NULL WHERE id = 20");
  expect(await move()).toMatchObject({
    outcome: "refused",
    problems: [
      { table: "users", column: "id" },
      { table: "posts", id: "first-copy", code: "CONFLICT" },
      ...["4", "3", "7"].map((id) => ({ table: "love_reactions", id })),
    ],
  });
  await move({ skipInvalid: true });
  expect(await reactions()).toHaveLength(3);
});

test("Like and Dislike keep replacing each other, unless somebody gave both", async () => {
  const { move, love, records } = await prepared();
  const groups = (await records("type")).map((type) => type.exclusive_group);
  expect(await move({ dryRun: true })).toMatchObject({ noLongerExclusive: ["Like", "Dislike"] });
  await love.query("DELETE FROM love_reactions WHERE id = 1");
  expect(await move()).toMatchObject({ noLongerExclusive: [] });
  expect(groups).not.toContain(null);
  expect((await records("type")).map((type) => type.exclusive_group)).toEqual([...groups, null, null]);
});

test("dates are read in the application's time zone", async () => {
  const { move, records } = await prepared();
  await move({ timeZone: "Asia/Tokyo" });
  expect((await records("reaction"))[0].created_at).toBe("2024-01-02T03:00:00.000Z");
});
