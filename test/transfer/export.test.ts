import { Writable } from "node:stream";
import { describe, expect, test } from "@jest/globals";
import { exportStore } from "../../src/transfer/export/export-store.js";
import { backends, sqlite } from "../support/backends.js";
import { post, user } from "../support/tenant.js";
import { LIKES, lines, openStore, STAR } from "./stores.js";

const CONFIG = {
  customize: {
    reactants: { columns: { title: { type: "string", default: "untitled" }, due: { type: "datetime" } } },
    reacters: { keyType: "string", columns: { email: { type: "string", hidden: true } } },
    reactions: { columns: { context: { type: "json" }, checked: { type: "boolean" } } },
  },
};
const INSTANT = new Date("2024-05-06T07:08:09.010Z");

/** A store with one of everything that an export has to carry. */
async function fill({ writes }) {
  await writes.deleteReactionType("Dislike");
  await writes.saveReactionType({ name: "Like", mass: 2, publicReacters: true });
  await writes.saveReactionType({ ...STAR, name: "⭐", reactantTypes: ["Post"], countsAsVote: true });
  await writes.registerReacters([{ ...user("ann"), extra: { email: "ann@example.com" } }, user("idle")]);
  await writes.registerReactants([
    { ...post("unvoted"), group: "g", extra: { title: null, due: INSTANT } },
    { ...post("hidden"), createdAt: INSTANT },
  ]);
  const like = (reacter, key, more = {}) => ({
    reacter,
    reactant: post(key),
    type: "Like",
    createdAt: INSTANT,
    ...more,
  });
  await writes.reactMany([
    like(user("ann"), "b"),
    like(user("bob"), "a", { extra: { context: { page: [1] }, checked: false } }),
    like(user("ann"), "a"),
    like(user("ann"), "hidden"),
    like(user("bob"), "b", { type: "⭐", rate: 3.25 }),
    like(user("gone"), "b"),
    like({ type: "Guest", key: "g" }, "c"),
  ]);
  await writes.registerReactants([{ ...post("hidden"), hidden: true }]);
  await writes.deleteReacter(user("gone"), { keepReactions: true });
  await writes.mergeReacters({ type: "Guest", key: "g" }, user("bob"));
}

async function rankingsOf({ rankings }) {
  const pages = ["BAYESIAN", "HOT", "WEIGHT"].map((by) =>
    rankings.page({ of: { type: "Post", by }, first: 10 }),
  );
  return (await Promise.all(pages)).map(({ edges }) =>
    edges.map(({ node }) => [node.reactant.key, node.score]),
  );
}

describe.each(backends)("from $name", (backend) => {
  // Each database is read once and written once.
  test.each([backends[(backends.indexOf(backend) + 1) % backends.length]])(
    "JSON Lines moves the whole store to $name, and a second import changes nothing",
    async (other) => {
      const source = await openStore(backend, CONFIG);
      const target = await openStore(other, CONFIG);
      await fill(source);
      const exported = await source.dump();
      for (const kept of [
        "ann@example.com",
        '"retired":true',
        '"automatic":true',
        '"hidden":true',
        '"page":[1]',
      ]) {
        expect(exported).toContain(kept);
      }
      expect(exported).not.toContain("gone");

      expect(await target.load(exported)).toMatchObject({ problems: [], nameless: 1 });
      expect(await target.dump()).toBe(exported);
      expect(await rankingsOf(target)).toEqual(await rankingsOf(source));

      for (const { load, state } of [source, target]) {
        const before = await state();
        await load(exported);
        expect(await state()).toEqual(before);
      }
    },
  );

  test("in the copy, an undo reaches the reacters who were erased or merged away", async () => {
    const [source, target] = [await openStore(backend), await openStore(backend)];
    const { writes } = source;
    const keys = ["erased", "merged", "strong"];
    await writes.reactMany(
      keys.map((key) => ({ reacter: user(key), reactant: post(keys.indexOf(key)), type: "Like" })),
    );
    await writes.moderateReacters([user("erased"), user("merged")], { banned: true, discounted: true });
    await writes.registerReacters([{ ...user("strong"), influence: 5 }]);
    await writes.moderateReacters([user("other")], { banned: true });
    await writes.mergeReacters(user("merged"), user("between"));
    await writes.mergeReacters(user("other"), user("innocent"));
    await writes.mergeReacters(user("between"), user("heir"));
    for (const key of ["erased", "strong"]) await writes.deleteReacter(user(key), { keepReactions: true });
    const exported = await source.dump();
    expect(exported).not.toMatch(/"(erased|merged|strong|between)"/);
    await target.load(exported);
    expect(await target.dump()).toBe(exported);

    for (const { database, writes, reads, records } of [source, target]) {
      for (const { id } of await database.query("SELECT id FROM plaudit_moderation_log ORDER BY id LIMIT 2"))
        await writes.undoModeration(String(id));
      const posts = await reads.reactants([0, 1, 2].map(post));
      expect(posts.map(({ total }) => total.weight)).toEqual([1, 1, 1]);
      const banned = (await records("reacter")).filter((it) => it.banned);
      expect(banned.map(({ reacter }) => reacter)).toEqual(["innocent"]);
    }
  });

  test("formulas and tags move too", async () => {
    const [source, target] = [await openStore(backend), await openStore(backend)];
    const tagged = { set: { reactant_type: "Post" }, map: { tags: "labels" } };
    await source.load(lines("reactant,labels", 'a,"ui, open|x"', 'b,"[""a,b""]"', "c,"), tagged);
    await source.load(lines('{"reactant":"d","labels":["🎉"]}'), tagged);
    await source.writes.saveReactionType(STAR);
    const formula = await source.writes.saveFormula({ name: "Stars", expression: 'ratesOf("Star")' });
    const exported = await source.dump();
    expect(await target.load(exported.replace('ratesOf(\\"Star', 'ratesOf(\\"Nope'))).toMatchObject({
      outcome: "refused",
    });
    await target.load(exported);
    expect((await target.reads.catalog()).formulas).toEqual([formula]);
    expect((await target.reads.reactants([..."abcd"].map(post))).map(({ tags }) => tags)).toEqual([
      ["ui", "open", "x"],
      ["a,b"],
      [],
      ["🎉"],
    ]);
  });

  test("an export is one snapshot, and waits for a slow reader", async () => {
    const { load, store, writes } = await openStore(backend);
    await load(lines("reacter,reactant", ...Array.from({ length: 2100 }, (_, at) => `u${at},1`)), LIKES);
    let [text, written, mostWaiting] = ["", 0, 0];
    const output = new Writable({
      highWaterMark: 1,
      write(chunk, _encoding, done) {
        text += chunk;
        const late = { reacter: user(`late${written++}`), reactant: post("late"), type: "Like" };
        writes.react(late).then(() => {
          mostWaiting = Math.max(mostWaiting, output.writableLength - chunk.length);
          done();
        }, done);
      },
    });
    expect(await exportStore(store, "jsonl", output)).toMatchObject({ reacters: 2100, reactions: 2100 });
    expect(text).not.toContain("late");
    expect(mostWaiting).toBe(0);
  });
});

test("an export of several batches keeps the order of all its reactions, and later ones get free ids", async () => {
  const [source, target] = [await openStore(sqlite), await openStore(sqlite)];
  const like = (at) => ({ reacter: user(at), reactant: post(at % 7), type: "Like", createdAt: INSTANT });
  await source.writes.reactMany(Array.from({ length: 1500 }, (_, at) => like(at)));
  await target.load(await source.dump());
  for (const { writes } of [source, target]) await writes.react(like(1500));
  expect(await target.records("reaction")).toEqual(await source.records("reaction"));
});

test("an export in format 1 is read", async () => {
  const { load, reactions } = await openStore(sqlite);
  const reactant = { reactant_type: "Post", reactant: "1", created_at: INSTANT };
  const reacter = { reacter_type: "User", reacter: "ann" };
  const rules = { reactant_types: null, min_rate: 1, max_rate: 1, exclusive_group: null };
  const records = [
    { record: "plaudit", format: 1 },
    { record: "type", name: "Up", mass: 1, counts_as_vote: true, public_reacters: false, ...rules },
    { record: "reacter", ...reacter, retired: false },
    { record: "reactant", ...reactant, group: null, hidden: false, automatic: true },
    { record: "reaction", ...reacter, ...reactant, type: "Up", rate: 1 },
    { record: "end" },
  ];
  await load(lines(...records.map((record) => JSON.stringify(record))));
  expect(await reactions()).toEqual(["ann 1 Up 1"]);
});

test("CSV defuses formulas, and import undoes it", async () => {
  const [source, target] = [await openStore(sqlite), await openStore(sqlite)];
  const keys = ["=1+1", "+1", "-1", "@a", " =1", "'=1", "'plain", "a;=1", 'a,"b"', "12 ", "12\u00a0"];
  await source.writes.reactMany(
    keys.map((key) => ({ reacter: user(key), reactant: post(key), type: "Like" })),
  );
  await source.writes.deleteReacter(user("+1"), { keepReactions: true });
  const csv = await source.dump("csv");
  expect(csv).toContain("User,'=1+1,Post,'=1+1,,Like,1,");
  expect(csv).not.toMatch(/(^|,)"? *[=+\-@]/m);

  await target.load(csv);
  expect(await target.dump("csv")).toBe(csv);
  expect((await source.load(csv)).changes).toMatchObject({
    reactionsUnchanged: keys.length,
    reactantsChanged: 0,
  });
});

describe("a complete export is refused, with nothing written, when", () => {
  async function prepared(config = CONFIG) {
    const source = await openStore(sqlite, CONFIG);
    await fill(source);
    return { exported: await source.dump(), ...(await openStore(sqlite, config)) };
  }

  test("it was cut short", async () => {
    const { exported, load, records } = await prepared();
    const { problems } = await load(exported.replace('{"record":"end"}\n', ""));
    expect(problems).toMatchObject([{ cause: expect.stringContaining("cut short") }]);
    expect(await records("type")).toMatchObject([{ name: "Like", mass: 1 }, { name: "Dislike" }]);
  });

  test("the store lacks one of its columns", async () => {
    const { exported, load } = await prepared({ customize: { ...CONFIG.customize, reacters: undefined } });
    const { outcome, problems } = await load(exported);
    expect(outcome).toBe("refused");
    expect(problems[0]).toMatchObject({
      column: "extra",
      cause: expect.stringContaining("customize.reacters"),
    });
  });

  test("its types would make private reactions public, which a dry run tells too", async () => {
    const { exported, load, writes } = await prepared();
    await writes.react({ reacter: user(1), reactant: post(1), type: "Dislike" });
    await expect(load(exported, { dryRun: true })).rejects.toMatchObject({ code: "CONFLICT" });
  });

  test("it has a newer format, or comes with flags for other files", async () => {
    const { exported, load } = await prepared();
    await expect(load(exported.replace(/"format":\d/, '"format":99'))).rejects.toThrow("Upgrade Plaudit");
    await expect(load(exported, LIKES)).rejects.toThrow("--set does not apply");
  });
});
