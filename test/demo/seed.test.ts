import { expect, test } from "@jest/globals";
import { IDEAS } from "../../src/browser/demo/ideas.js";
import { POLLS } from "../../src/browser/demo/polls.js";
import { QUESTIONS } from "../../src/browser/demo/questions.js";
import { STORIES } from "../../src/browser/demo/stories.js";
import { DEFAULT_LIMITS } from "../../src/config/config.js";
import { sql } from "../../src/database/sql.js";
import { brigadeVotes, STORY_REFS } from "../../src/demo/front-page.js";
import { ideasAt } from "../../src/demo/ideas.js";
import { optionsAt } from "../../src/demo/polls.js";
import { QUESTION_REACTANTS, QUESTION_TYPES, questionReactions } from "../../src/demo/questions.js";
import { seedDemo } from "../../src/demo/seed.js";
import { HOUR_MS, PERIOD_MS } from "../../src/domain/time.js";
import { findPatterns } from "../../src/reactions/patterns/search.js";
import { sqlite } from "../support/backends.js";
import { openTenant, user } from "../support/tenant.js";

const START = Date.UTC(2026, 5, 1);
const BRIGADE = brigadeVotes(START).flatMap(({ reacter, type }) => (type === "Like" ? reacter : []));

async function openDemo() {
  const clock = { time: START, now: () => clock.time };
  const { tenant, writes, reads, rankings } = await openTenant(sqlite, {}, { clock });
  const { database, layout } = tenant.store;
  const rows = (table = "reactions") =>
    database.query<Record<string, number>>(sql`SELECT * FROM ${layout.tables[table]}`);

  async function frontPage() {
    const { edges } = await rankings.page({ of: { type: "Story", by: "GRAVITY" }, first: 20 });
    return edges.map(({ node }) => node.reactant.key);
  }

  /** The posts with ten reactions in the last day, most of them from reacters first seen in that day. */
  async function pushedByNewcomers() {
    const reactions = await rows();
    const isRecent = (it) => it.created_at > clock.time - PERIOD_MS.DAY;
    const known = new Set(reactions.filter((it) => !isRecent(it)).map((it) => it.reacter_id));
    const posts = await reads.reactants([...STORY_REFS, ...QUESTION_REACTANTS, ...ideasAt(START)]);
    return posts.flatMap(({ key, rowId }) => {
      const recent = reactions.filter((it) => it.reactant_id === rowId && isRecent(it) && !it.is_uncounted);
      const fromNewcomers = recent.filter((it) => !known.has(it.reacter_id));
      return recent.length >= 10 && fromNewcomers.length > recent.length / 2 ? key : [];
    });
  }

  return { clock, writes, reads, rankings, rows, frontPage, pushedByNewcomers, seed: () => seedDemo(tenant) };
}

test("the seed has exactly the posts that the page has text for", () => {
  const keys = (posts) => posts.map(({ key }) => key);
  expect(QUESTION_REACTANTS.map(({ group, key }) => [group, key])).toEqual(
    QUESTIONS.flatMap(({ key, answers }) => [[undefined, key], ...answers.map((it) => [key, it.key])]),
  );
  expect([keys(STORY_REFS), keys(ideasAt(START))]).toEqual([keys(STORIES), keys(IDEAS)]);
  expect(optionsAt(START).map(({ group, key }) => [group, key])).toEqual(
    POLLS.flatMap(({ key, options }) => options.map((it) => [key, it.key])),
  );
});

test("a brigade holds one story on top until it is discounted, and a restart soon after changes nothing", async () => {
  const { clock, writes, rows, seed, frontPage, pushedByNewcomers } = await openDemo();
  await seed();
  expect(await pushedByNewcomers()).toEqual(["miracle"]);
  expect((await frontPage()).slice(0, 2)).toEqual(["miracle", "one-file"]);

  await writes.moderateReacters(BRIGADE, { discounted: true });
  const stored = () => Promise.all(["reactions", "reactants", "reacters", "events"].map(rows));
  const before = await stored();
  clock.time += HOUR_MS;
  await seed();
  expect(await stored()).toEqual(before);
  const order = await frontPage();
  expect([order[0], order.at(-1)]).toEqual(["one-file", "miracle"]);
});

test("a ring holds the top of the photos, and is the only pattern", async () => {
  const { reads, rankings, seed } = await openDemo();
  await seed();
  const patterns = await findPatterns(reads, {}, { limits: DEFAULT_LIMITS });
  expect(patterns.map(({ kind, reacters }) => [kind, reacters.length])).toEqual([["RING", 7]]);
  const [{ reacters: without, owners }] = patterns;
  const ringOnTop = async (preview = {}) => {
    const { edges } = await rankings.page({ of: { type: "Photo", ...preview }, first: 3 });
    return edges.filter(({ node }) => owners.some(({ key }) => key === node.reactant.owner.key)).length;
  };
  expect([await ringOnTop(), await ringOnTop({ without, withoutOnly: { owners } })]).toEqual([3, 0]);
});

test("days later there is a fresh front page with one new brigade, and a visitor's vote is as it was", async () => {
  const { clock, writes, rows, seed, frontPage, pushedByNewcomers } = await openDemo();
  await seed();
  const [order, seeded] = [await frontPage(), await rows()];
  await writes.react({ reacter: user("visitor"), reactant: { type: "Story", key: "errors" }, type: "Like" });
  const vote = (await rows()).find(({ id }) => !seeded.some((it) => it.id === id));
  await writes.moderateReacters(BRIGADE, { discounted: true });

  clock.time += 5 * PERIOD_MS.DAY;
  await seed();
  expect([await frontPage(), await pushedByNewcomers()]).toEqual([order, ["miracle"]]);
  expect(await rows()).toHaveLength(seeded.length + 1);
  expect(await rows()).toContainEqual(vote);
});

test("a store with only the questions, all voted on today, gets the rest and shows no false brigade", async () => {
  const { writes, seed, frontPage, pushedByNewcomers } = await openDemo();
  for (const type of QUESTION_TYPES) await writes.saveReactionType(type);
  await writes.registerReactants(QUESTION_REACTANTS);
  await writes.reactMany(questionReactions().map((it) => ({ ...it, createdAt: undefined })));
  await seed();
  expect(await frontPage()).toHaveLength(STORIES.length);
  expect(await pushedByNewcomers()).toEqual(["miracle"]);
});
