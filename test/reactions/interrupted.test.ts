/** Jobs whose process is killed part-way, and jobs that meet. */
import { describe, expect, jest, test } from "@jest/globals";
import { findDrift } from "../../src/reactions/maintenance/drift.js";
import { counterKeyOf, readDistributions } from "../../src/reactions/read/distributions.js";
import { readModerationList } from "../../src/reactions/read/moderation-list.js";
import { writesOfAnotherProcess } from "../support/another-process.js";
import { drivers, sqlite } from "../support/backends.js";
import { startServer } from "../support/server.js";
import { openTenant, post, user } from "../support/tenant.js";
import { eventually, manualClock } from "../support/waiting.js";

const POSTS = 150;
const HOUR = 3_600_000;
const RANKINGS = [
  {},
  { by: "WEIGHT", period: "DAY" },
  { by: "COUNT", season: { unit: "MONTH" }, where: { minCount: 1 } },
  { by: "BAYESIAN_RATE", reactionType: "Star" },
  { expression: "floor(1000 * decayed(24) + 0.37)" },
];
const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));

const IP_COLUMN = { customize: { reactions: { columns: { source_ip: { type: "string", hidden: true } } } } };
/** A short retention makes a server look for stalled jobs five times a second. */
const WATCHFUL = { ...IP_COLUMN, limits: { eventRetentionHours: 0.0001 } };

const entriesOf = async ({ reads }) =>
  (await readModerationList(reads, { first: 50 })).edges.map(({ node }) => node);

/** Gives a reacter, or a reactant, more reactions than the transaction that accepts a job takes. */
const givenBy = ({ writes }, who, type = "Like", more = {}) =>
  writes.reactMany(many(POSTS, (at) => ({ reacter: user(who), reactant: post(at), type, ...more })));
const givenTo = ({ writes }, key) =>
  writes.reactMany(many(POSTS, (at) => ({ reacter: user(at), reactant: post(key), type: "Like" })));

describe.each(drivers)("on $name", (backend) => {
  test.each([
    ["the next server to start", false],
    ["a server that is running", true],
  ])("every kind of job is finished by %s", async (_who, isRunning) => {
    const opened = await openTenant(backend, IP_COLUMN);
    const { writes, database, tenant } = opened;
    await writes.saveReactionType({ name: "Old" });
    for (const who of ["bot", "pardoned", "twin", "gone"]) await givenBy(opened, who);
    await givenBy(opened, "erased", "Like", { extra: { source_ip: "192.0.2.1" } });
    await givenBy(opened, "kept", "Old");
    for (const key of ["duplicate", "spam"]) await givenTo(opened, key);
    await writes.moderateReacters([user("pardoned")], { discounted: true });

    const serve = () => startServer(backend, WATCHFUL, { database });
    // A server would take the jobs over as soon as they stall, so it is kept from looking until the kill.
    const blindfold =
      isRunning && jest.spyOn((await serve()).tenant.jobs, "resumeStalled").mockResolvedValue();
    const other = await writesOfAnotherProcess(database, IP_COLUMN);
    await other.writes.stallJobs();
    const jobs = [
      other.writes.moderateReacters([user("bot")], { discounted: true }),
      other.writes.moderateReacters([user("pardoned")], { discounted: false }),
      other.writes.mergeReacters(user("twin"), user("heir")),
      other.writes.mergeReactants(post("duplicate"), post("original")),
      other.writes.deleteReacter(user("gone")),
      other.writes.deleteReacter(user("erased"), { keepReactions: true }),
      other.writes.deleteReactant(post("spam")),
      other.writes.deleteReactionType("Old", { deleteReactions: true }),
      other.writes.saveReactionType({ name: "Like", mass: 5 }),
    ];
    const outcomes = Promise.allSettled(jobs);
    await eventually(async () => (await other.writes.stalledJobs()) === jobs.length);
    await other.kill();
    expect((await outcomes).filter(({ status }) => status === "fulfilled")).toEqual([]);
    if (blindfold) blindfold.mockRestore();
    else {
      const progress = (await entriesOf(opened)).flatMap((it) => (it.finished ? [] : it.progress));
      expect(progress.filter((it) => it > 0.4 && it < 0.8)).toHaveLength(8);
      expect(await findDrift(tenant.store, {})).toMatchObject({ corrected: 0, unfinishedJobs: 9 });
      await serve();
    }

    await eventually(async () => expect(await database.query("SELECT id FROM plaudit_jobs")).toEqual([]));
    expect((await entriesOf(opened)).map((it) => [it.finished, it.progress])).toEqual(
      Array(11).fill([true, 1]),
    );
    expect(await findDrift(tenant.store, {})).toEqual({
      checked: POSTS + 2,
      corrected: 0,
      unfinishedJobs: 0,
    });
    const reactants = await opened.reads.reactants([
      ...many(POSTS, post),
      ...["original", "duplicate", "spam"].map(post),
    ]);
    // What is left on each post came from "pardoned", "heir" and the erased reacter.
    expect(reactants.map(({ total }) => total.weight)).toEqual([...Array(POSTS).fill(15), 5 * POSTS, 0, 0]);
    const reacters = await opened.reads.reacters(["twin", "gone", "erased"].map(user));
    expect(reacters.map(({ rowId }) => rowId)).toEqual([null, null, null]);
    expect(await database.query("SELECT id FROM plaudit_reactions WHERE source_ip IS NOT NULL")).toEqual([]);
    expect((await opened.reads.catalog()).find("Old")).toBeUndefined();
  });

  test("jobs about the same reactant or reacter run one after another", async () => {
    const opened = await openTenant(backend);
    const { writes, reads } = opened;
    await givenTo(opened, "a");
    await givenBy(opened, "twin");
    const outcomes = await Promise.allSettled([
      writes.mergeReactants(post("a"), post("b")),
      writes.mergeReactants(post("b"), post("a")),
      writes.mergeReactants(post("b"), post("c")),
      writes.mergeReacters(user("twin"), user("heir")),
      writes.moderateReacters([user("heir")], { discounted: true }),
      // It waits until the merge has deleted them.
      writes.deleteReacter(user("twin")),
    ]);
    expect(outcomes.map((it) => it.reason?.code ?? it.value)).toEqual([
      undefined,
      "CONFLICT",
      undefined,
      undefined,
      expect.anything(),
      false,
    ]);
    const reactants = await reads.reactants(["a", "b", "c", 0, POSTS - 1].map(post));
    expect(reactants.map(({ hidden, total }) => [hidden, total.count])).toEqual([
      [true, 0],
      [true, 0],
      [false, POSTS],
      [false, 0],
      [false, 0],
    ]);
  });

  test("a preview equals the discount, and a restore equals never having discounted", async () => {
    const clock = manualClock(Date.parse("2030-03-20T12:00:00Z"));
    const { writes, rankings, owners, reads, database } = await openTenant(backend, {}, { clock });
    await writes.saveReactionType({ name: "Star", mass: 1, maxRate: 5, publicReacters: true });
    await writes.registerReactants(many(POSTS, (at) => ({ ...post(at), owner: user(`author${at % 7}`) })));
    const vote = (who, at, type, rate) => ({
      reacter: user(who),
      reactant: post(at),
      type,
      rate,
      createdAt: new Date(clock.now() - 4 * at * HOUR),
    });
    for (const [who, every] of [
      ["bot", 1],
      ["ada", 3],
    ] as const) {
      await writes.reactMany(
        many(POSTS / every, (at) => vote(who, at * every, at % 3 ? "Like" : "Dislike", 1)),
      );
      await writes.reactMany(many(POSTS / every, (at) => vote(who, at * every, "Star", 1 + (at % 5))));
    }
    const ranked = (without = undefined) =>
      Promise.all(
        RANKINGS.map(async (more) => {
          const of = { type: "Post", ...more, without } as never;
          const [page, karma] = [
            await rankings.page({ of, first: POSTS }),
            await owners.page({ of, first: 9 }),
          ];
          return [
            page.edges.map(({ node }) => [node.reactant.key, node.score]),
            karma.edges.map(({ node }) => node),
          ];
        }),
      );
    const everything = async () => {
      const counters = (await reads.reactants(many(POSTS, post))).flatMap((it) => it.counters);
      return {
        rankings: await ranked(),
        counters: counters.map(({ count, weight }) => [count, weight]),
        distributions: await readDistributions(reads, counters.map(counterKeyOf)),
        rows: await database.query("SELECT * FROM plaudit_reactions ORDER BY id"),
      };
    };
    const [before, preview] = [await everything(), await ranked([user("bot")])];
    for (const [at, it] of preview.entries()) expect(it).not.toEqual(before.rankings[at]);

    await writes.moderateReacters([user("bot")], { discounted: true });
    expect(await ranked()).toEqual(preview);
    await writes.moderateReacters([user("bot")], { discounted: false });
    expect(await everything()).toEqual(before);
  });
});

test("a merge hands over more reactants than one step takes", async () => {
  const { writes, reads } = await openTenant(sqlite);
  await writes.registerReactants(many(POSTS, (at) => ({ ...post(at), owner: user("old") })));
  await writes.mergeReacters(user("old"), user("new"));
  expect((await reads.reactants(many(POSTS, post))).map(({ owner }) => owner.key)).toEqual(
    Array(POSTS).fill("new"),
  );
});

test("a job that a shutdown cuts short says that it was accepted, and the next server finishes it", async () => {
  const opened = await openTenant(sqlite);
  await givenTo(opened, "old");
  const merging = opened.writes.mergeReactants(post("old"), post("new")).catch((error) => error);
  await opened.tenant.writer.close();
  expect(await merging).toMatchObject({
    code: "UNAVAILABLE",
    message: expect.stringContaining("was accepted"),
  });
  expect(await entriesOf(opened)).toMatchObject([{ finished: false }]);

  const { admin } = await startServer(sqlite, {}, { database: opened.database });
  const LOG = "{ moderationLog { nodes { id finished progress } } }";
  await eventually(async () =>
    expect((await admin.get(LOG)).nodes).toEqual([{ id: expect.any(String), finished: true, progress: 1 }]),
  );
  expect((await opened.reads.reactants([post("new")]))[0].total.count).toBe(POSTS);
});

/** Leaves the job that `start` begins stored, with the steps after its first still to do. */
async function leaveUnfinished({ tenant }, start) {
  jest.spyOn(tenant.writer, "step").mockRejectedValueOnce(new Error("cut short"));
  await expect(start()).rejects.toThrow("cut short");
}

test("no formula can come to name a type that is being deleted", async () => {
  const opened = await openTenant(sqlite);
  const { writes, reads } = opened;
  await givenTo(opened, "a");
  await leaveUnfinished(opened, () => writes.deleteReactionType("Like", { deleteReactions: true }));
  await expect(writes.saveFormula({ name: "likes", expression: 'countOf("Like")' })).rejects.toThrow(
    "unknown reaction type",
  );
  await writes.saveFormula({ name: "dislikes", expression: 'countOf("Dislike")' });
  await writes.recount();
  expect((await reads.catalog()).find("Like")).toBeUndefined();
});

test("reactantTypes cannot narrow while a merge has reactions left to move", async () => {
  const opened = await openTenant(sqlite);
  const { writes, reads } = opened;
  const photo = { type: "Photo", key: "a" };
  await givenTo(opened, "a");
  await writes.react({ reacter: user("last"), reactant: post("a"), type: "Dislike" });
  await leaveUnfinished(opened, () => writes.mergeReactants(post("a"), photo));
  await expect(writes.saveReactionType({ name: "Dislike", reactantTypes: ["Post"] })).rejects.toMatchObject({
    code: "CONFLICT",
    message: expect.stringContaining("merge"),
  });
  await writes.recount();
  expect((await reads.reactants([photo]))[0].total.count).toBe(POSTS + 1);
  await writes.saveReactionType({ name: "Dislike", reactantTypes: ["Photo"] });
});

test("a job whose last step the database refuses stays stored, and finishes once it is allowed", async () => {
  const opened = await openTenant(sqlite);
  const { writes, database, reads } = opened;
  await givenTo(opened, "quoted");
  await database.query("CREATE TABLE quotes (reactant_id INTEGER REFERENCES plaudit_reactants (id))");
  await database.query("INSERT INTO quotes SELECT id FROM plaudit_reactants");
  await expect(writes.deleteReactant(post("quoted"))).rejects.toMatchObject({ code: "CONFLICT" });
  expect(await entriesOf(opened)).toMatchObject([{ finished: false }]);
  await database.query("DELETE FROM quotes");
  await writes.recount();
  expect((await reads.reactants([post("quoted")]))[0].registered).toBe(false);
});
