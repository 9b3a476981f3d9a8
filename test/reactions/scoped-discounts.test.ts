import { describe, expect, jest, test } from "@jest/globals";
import { TABLE_NAMES } from "../../src/config/config.js";
import { findDrift } from "../../src/reactions/maintenance/drift.js";
import { writesOfAnotherProcess } from "../support/another-process.js";
import { backends, sqlite } from "../support/backends.js";
import { post, user } from "../support/tenant.js";
import { eventually } from "../support/waiting.js";
import { lines, openStore, POSTS } from "../transfer/stores.js";

const like = (who, what) => ({ reacter: user(who), reactant: post(what), type: "Like" });
const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const owned = (key, owner) => ({ ...post(key), owner: owner && user(owner) });
const counts = async ({ reads }, ...keys) =>
  (await reads.reactants(keys.map(post))).map(({ total }) => total.count);
const ADAS = { owners: [user("ada")] };

/** Ada owns "a" and Bob owns "b". "ring" and "fan" like those two, and "c". */
async function community(backend) {
  const store = await openStore(backend);
  await store.writes.registerReactants([owned("a", "ada"), owned("b", "bob")]);
  await store.writes.reactMany(
    ["ring", "fan"].flatMap((who) => ["a", "b", "c"].map((key) => like(who, key))),
  );
  return store;
}

describe.each(backends)("on $name", (backend) => {
  test("a scoped discount takes out old and new reactions in its scope, and its undo leaves another's", async () => {
    const store = await community(backend);
    const { writes } = store;
    const scope = { ...ADAS, reactants: [post("c"), post("unregistered")] };
    const first = await writes.discountReactions([user("ring")], scope);
    expect(await counts(store, "a", "b", "c")).toEqual([1, 2, 1]);

    await writes.unreact(like("ring", "a"));
    await writes.registerReactants([owned("new", "ada")]);
    await writes.reactMany([like("ring", "a"), like("ring", "new"), like("ring", "unregistered")]);
    await store.load(lines("reacter,reactant,type", "ring,c,Dislike", "ring,d,Like"), POSTS);
    expect((await writes.recount()).corrected).toBe(0);
    expect(await counts(store, "a", "new", "unregistered", "c", "d")).toEqual([1, 0, 0, 1, 1]);

    await writes.moderateReacters([user("ring")], { discounted: true });
    await writes.moderateReacters([user("ring")], { discounted: false });
    expect(await counts(store, "a", "b", "c")).toEqual([1, 2, 1]);

    await writes.discountReactions([user("ring")], { reactants: [post("a")] });
    await writes.undoModeration(first.id);
    expect(await counts(store, "a", "new", "unregistered", "c")).toEqual([1, 1, 1, 2]);
  });

  test("no new owner, merge or erasure lifts it, in the store or in a copy, and its undo reaches them all", async () => {
    const store = await community(backend);
    const { writes } = store;
    const guest = { type: "Guest", key: "g" };
    await writes.reactMany([{ ...like("", "a"), reacter: guest }, like("zelda", "a"), like("ring", "twin")]);
    await writes.discountReactions([user("ring"), guest, user("zelda")], ADAS);

    expect(await writes.registerReactants([owned("c", "ada")])).toMatchObject([{ total: { count: 1 } }]);
    await writes.registerReactants([owned("c", "bob")]);
    await writes.mergeReactants(post("c"), post("twin"));
    await writes.mergeReacters(guest, user("account"), { asUser: true });
    await writes.deleteReacter(user("zelda"), { keepReactions: true });
    expect(await counts(store, "a", "b", "twin")).toEqual([1, 2, 1]);
    await writes.mergeReacters(user("ada"), user("bob"));
    await writes.deleteReacter(user("bob"));
    expect(await counts(store, "a", "b", "twin")).toEqual([1, 1, 1]);
    const rows = await Promise.all(
      TABLE_NAMES.map((name) => store.database.query(`SELECT * FROM ${store.table(name)}`)),
    );
    expect(JSON.stringify(rows)).not.toContain("zelda");

    const [text, copy] = [await store.dump(), await openStore(backend)];
    for (let run = 0; run < 2; run++) {
      await copy.load(text);
      expect(await copy.dump()).toBe(text);
    }
    for (const it of [store, copy]) {
      await it.writes.registerReactants([owned("later", "bob")]);
      await it.writes.reactMany([like("zelda", "b"), like("account", "later"), like("fan", "later")]);
      expect(await counts(it, "a", "b", "twin", "later")).toEqual([1, 1, 1, 1]);
      const [{ id }] = await it.database.query("SELECT id FROM plaudit_scoped_discounts");
      await it.writes.undoModeration(String(id));
      expect(await counts(it, "a", "b", "twin", "later")).toEqual([4, 3, 2, 2]);
    }
    const undone = await openStore(backend);
    await undone.load(await store.dump());
    expect([await undone.dump(), await counts(undone, "a")]).toEqual([await store.dump(), [4]]);
  });

  test("the jobs of a discount, of an undo and of a new owner are finished after a kill", async () => {
    const store = await openStore(backend);
    const { writes, database, tenant } = store;
    await writes.registerReactants(many(150, (at) => owned(at, at % 2 ? "ada" : "bob")));
    for (const who of ["ring", "pardoned"]) await writes.reactMany(many(150, (at) => like(who, at)));
    await writes.reactMany(many(150, (at) => like(`bot${at}`, "moved")));
    const { id } = await writes.discountReactions([user("pardoned")], { owners: [user("ada"), user("bob")] });
    await writes.discountReactions(
      many(149, (at) => user(`bot${at}`)),
      ADAS,
    );

    const other = await writesOfAnotherProcess(database);
    await other.writes.stallJobs();
    const outcomes = Promise.allSettled([
      other.writes.discountReactions([user("ring")], ADAS),
      other.writes.undoModeration(id),
      other.writes.registerReactants([owned("moved", "ada")]),
    ]);
    await eventually(async () => (await other.writes.stalledJobs()) === 3);
    await other.kill();
    await outcomes;
    expect(await findDrift(tenant.store, {})).toMatchObject({ corrected: 0, unfinishedJobs: 3 });
    await tenant.jobs.resumeStalled();
    expect(await counts(store, "moved", ...many(150, String))).toEqual([
      1,
      ...many(150, (at) => (at % 2 ? 1 : 2)),
    ]);
  });
});

test("a merge that passes on both kinds of discount takes each reaction out once", async () => {
  const store = await community(sqlite);
  await store.writes.react(like("heir", "a"));
  await store.writes.discountReactions([user("ring")], ADAS);
  await store.writes.moderateReacters([user("ring")], { discounted: true });
  await store.writes.mergeReacters(user("ring"), user("heir"));
  expect(await counts(store, "a", "b")).toEqual([1, 1]);
});

test("a vote reads the discounts only after they have changed", async () => {
  const { writes, store } = await community(sqlite);
  const reads = jest.spyOn(store.repositories, "of");
  const readsOfDiscounts = () => reads.mock.calls.filter(([table]) => table === "scoped_discounts").length;
  await writes.react(like("ring", 1));
  expect(readsOfDiscounts()).toBe(0);
  await writes.discountReactions([user("ring")], ADAS);
  for (const key of [2, 3, 4]) await writes.react(like("ring", key));
  expect(readsOfDiscounts()).toBe(1);
});

test("a preview withoutOnly follows votes and owners, and equals the discount", async () => {
  const store = await community(sqlite);
  const { writes, rankings, owners } = store;
  const scope = { ...ADAS, reactants: [post("c"), { type: "Story", key: "b" }] };
  const preview = { without: [user("ring")], withoutOnly: scope };
  const scores = async (more) => {
    const pages = await Promise.all(
      [{ by: "COUNT" }, { period: "DAY" }].map((of) =>
        rankings.page({ of: { type: "Post", ...of, ...more }, first: 9 }),
      ),
    );
    const byOwner = await owners.page({ of: { type: "Post", ...more }, first: 9 });
    return [...pages, byOwner].map(({ edges }) =>
      edges.map(({ node }) => `${(node.reactant ?? node.owner).key} ${node.score}`).sort(),
    );
  };
  expect((await scores(preview))[0]).toEqual(["a 1", "b 2", "c 1"]);
  expect((await scores({ ...preview, withoutOnly: { reactants: [post("b")] } }))[0]).toEqual([
    "a 2",
    "b 1",
    "c 2",
  ]);
  await writes.reactMany([like("ring", "d"), like("ring", "e")]);
  await scores(preview);
  await writes.registerReactants([owned("d", "ada")]);
  const expected = await scores(preview);
  expect(expected[0]).toEqual(["a 1", "b 2", "c 1", "d 0", "e 1"]);
  await writes.discountReactions(preview.without, scope);
  expect(await scores({})).toEqual(expected);
});
