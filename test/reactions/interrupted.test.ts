/** The long jobs of moderation, in a process that is killed in the middle of each. */
import { describe, expect, test } from "@jest/globals";
import { findDrift } from "../../src/reactions/maintenance/drift.js";
import { counterKeyOf, readDistributions } from "../../src/reactions/read/distributions.js";
import { writesOfAnotherProcess } from "../support/another-process.js";
import { backends } from "../support/backends.js";
import { openTenant, post, user } from "../support/tenant.js";
import { eventually, manualClock } from "../support/waiting.js";

const POSTS = 1500;
const HOUR = 3_600_000;
const RANKINGS = [
  {},
  { by: "WEIGHT", period: "DAY" },
  { by: "COUNT", season: { unit: "MONTH" }, where: { minCount: 1 } },
  { by: "BAYESIAN_RATE", reactionType: "Star" },
  { expression: "floor(1000 * decayed(24) + 0.37)" },
];
const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));

describe.each(backends)("on $name", (backend) => {
  async function open() {
    const clock = manualClock(Date.parse("2030-03-20T12:00:00Z"));
    const opened = await openTenant(backend, {}, { clock });
    const { writes, database, tenant } = opened;
    await writes.saveReactionType({ name: "Star", mass: 1, maxRate: 5, publicReacters: true });
    const count = async (where) =>
      (await database.query(`SELECT COUNT(*) AS count FROM plaudit_${where}`))[0].count;

    /** Kills the job once `where` counts other rows than before, and before it counts `end`. Then runs it again here. */
    async function killMidway(job, where, end) {
      const [other, start] = [await writesOfAnotherProcess(database, {}, clock), await count(where)];
      const running = job(other.writes).catch(() => "killed");
      await eventually(async () => (await count(where)) !== start);
      await other.kill();
      expect(await running).toBe("killed");
      expect(await count(where)).not.toBe(end);
      expect((await findDrift(tenant.store, {})).corrected).toBe(0);
      await job(writes);
      expect([await count(where), (await findDrift(tenant.store, {})).corrected]).toEqual([end, 0]);
    }
    return { ...opened, clock, killMidway };
  }

  test("a preview equals the discount, and a restore equals never having discounted", async () => {
    const { writes, rankings, owners, reads, database, clock, killMidway } = await open();
    await writes.registerReactants(many(POSTS, (at) => ({ ...post(at), owner: user(`author${at % 7}`) })));
    const vote = (who, at, type, rate) => ({
      reacter: user(who),
      reactant: post(at),
      type,
      rate,
      createdAt: new Date(clock.now() - (at % 600) * HOUR),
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
      const counters = (await reads.reactants(many(300, (at) => post(at * 5)))).flatMap((it) => it.counters);
      return {
        rankings: await ranked(),
        counters: counters.map(({ count, weight }) => [count, weight]),
        distributions: await readDistributions(reads, counters.map(counterKeyOf)),
        rows: await database.query("SELECT * FROM plaudit_reactions ORDER BY id"),
      };
    };
    const [before, preview] = [await everything(), await ranked([user("bot")])];
    for (const [at, it] of preview.entries()) expect(it).not.toEqual(before.rankings[at]);

    const discount = (discounted) => (services) => services.moderateReacters([user("bot")], { discounted });
    await killMidway(discount(true), "reactions WHERE is_uncounted = 1", 2 * POSTS);
    expect(await ranked()).toEqual(preview);
    await killMidway(discount(false), "reactions WHERE is_uncounted = 1", 0);
    expect(await everything()).toEqual(before);
  });

  test("merges of reactants and of owners finish when run again", async () => {
    const { writes, reads, killMidway } = await open();
    await writes.reactMany(
      many(2 * POSTS, (at) => ({
        reacter: user(at),
        reactant: post("old"),
        type: "Star",
        rate: 1 + (at % 5),
      })),
    );
    await writes.react({ reacter: user(0), reactant: post("new"), type: "Star", rate: 5 });
    const [{ rowId }] = await reads.reactants([post("old")]);
    await killMidway(
      (it) => it.mergeReactants(post("old"), post("new")),
      `reactions WHERE reactant_id = ${rowId}`,
      0,
    );
    const [{ counters }] = await reads.reactants([post("new")]);
    const [stars] = await readDistributions(reads, [counterKeyOf(counters[2])]);
    expect(stars.map(({ count }) => count)).toEqual([599, 600, 600, 600, 601]);

    await writes.registerReactants(many(2 * POSTS, (at) => ({ ...post(at), owner: user("old") })));
    const [heir] = await reads.reacters([user(0)]);
    await killMidway(
      (it) => it.mergeReacters(user("old"), user(0)),
      `reactants WHERE owning_reacter_id = ${heir.rowId}`,
      2 * POSTS,
    );
  });
});
