/** What the benchmarks that send requests share: a store to send them to, and rounds of load. */
import assert from "node:assert/strict";
import { median, ms, whole } from "../rig/figures.mjs";
import { seed, seedReactions } from "../rig/seeding.mjs";
import { POSTS } from "./load.mjs";

const ROUNDS = 5;
const ROUND_SECONDS = 2;
const WARM_UP_SECONDS = 4;

/** Holds bookmarks only, so that every like is a new reaction. Posts past the first thousand are in a thousand groups. */
export async function createStore(defer, kind, reactions) {
  const database = await kind.create(defer);
  const users = Math.ceil(reactions / 10);
  await seed(database, async (tenant, insert) => {
    const { id: typeId } = await tenant.writes.saveReactionType({ name: "Bookmark" });
    const start = Date.now() - reactions * 1000;
    const groupOf = (n) => `topic${n < POSTS ? n % 10 : 10 + (n % 1000)}`;
    await seedReactions(tenant, insert, {
      posts: 10 * POSTS,
      users,
      reactions,
      typeId,
      groupOf,
      createdAt: (n) => start + n * 1000,
    });
  });
  return database;
}

/** Runs the contestants in turn, round after round, so that whatever else the machine does hits them alike. */
export async function compete(load, contestants) {
  const results = Object.fromEntries(Object.keys(contestants).map((name) => [name, []]));
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [name, options] of Object.entries(contestants)) {
      const seconds = round === 0 ? WARM_UP_SECONDS : ROUND_SECONDS;
      const result = await load({ seconds, ...options });
      if (round > 0) results[name].push(result);
    }
  }
  const summary = (rounds) => {
    const [rate, middle, p99] = ["rate", "median", "p99"].map((field) =>
      median(rounds.map((round) => round[field])),
    );
    const latency = `median ${ms(middle)}, p99 ${ms(p99)}`;
    return {
      rate,
      median: middle,
      total: rounds.at(-1).total,
      latency,
      text: `${whole(rate)}/s, ${latency}`,
    };
  };
  return Object.fromEntries(Object.entries(results).map(([name, rounds]) => [name, summary(rounds)]));
}

export async function checkLikes(database, acknowledged) {
  const [{ counted, kept }] = await database.query(`SELECT
    (SELECT SUM(count) FROM plaudit_reaction_counters WHERE type_id = 1) AS counted,
    (SELECT COUNT(*) FROM plaudit_reactions WHERE type_id = 1) AS kept`);
  assert.deepEqual({ counted, kept }, { counted: acknowledged, kept: acknowledged });
}
