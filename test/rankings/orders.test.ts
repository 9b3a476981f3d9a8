import { describe, expect, test } from "@jest/globals";
import { backends, sqlite } from "../support/backends.js";
import { RANKING, REACT_MANY, REGISTER, votes } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { openTenant, post, user } from "../support/tenant.js";

const STAR = { name: "Star", minRate: 1, maxRate: 5 };

async function open(backend = sqlite, config = {}) {
  const opened = await openTenant(backend, config);
  return {
    ...opened,
    give: (...lists) =>
      opened.writes.reactMany(lists.flat().map((it) => ({ ...it, reacter: user(it.reacter.key) }))),
    async scores(of = {}) {
      const { edges } = await opened.rankings.page({ of: { type: "Post", ...of }, first: 20 });
      return edges.map(({ node }) => [node.reactant.key, node.score]);
    },
  };
}

describe.each(backends)("on $name", (backend) => {
  test("BEST is the default, and weighs votes, ratings and claps in every window", async () => {
    const { writes, give, scores } = await open(backend);
    await writes.saveReactionType(STAR);
    await writes.saveReactionType({ name: "Clap", mass: 1, maxRate: 50 });
    await writes.saveReactionType({ name: "Boo", mass: -2, maxRate: 5 });
    await writes.saveReactionType({ name: "Seen" });
    const expected = [
      ["200 likes", 0.976190476],
      ["rated 4.8", 0.875],
      ["50 to 5", 0.846153846],
      ["10 claps", 0.75],
      ["one like", 0.545454545],
      ["one top rating", 0.545454545],
      ["seen", 0.5],
      ["1 to 4", 0.4],
      ["booed", 0.25],
    ];
    await writes.registerReactants(expected.map(([key]) => ({ ...post(key), group: "g" })));
    // These two are loaded now and follow the log. The others are loaded from the tables.
    const followed = [{}, { period: "WEEK" }];
    for (const of of followed) await scores(of);
    await give(
      votes("200 likes", "Like", 200),
      votes("rated 4.8", "Star", 50).map((it, at) => ({ ...it, rate: at < 10 ? 4 : 5 })),
      votes("50 to 5", "Like", 50),
      votes("50 to 5", "Dislike", 5),
      votes("10 claps", "Clap", 1, { rate: 10 }),
      votes("one like", "Like", 1),
      votes("one top rating", "Star", 1, { rate: 5 }),
      votes("seen", "Seen", 3),
      votes("1 to 4", "Like", 1),
      votes("1 to 4", "Dislike", 4),
      votes("booed", "Boo", 1, { rate: 5 }),
    );
    for (const of of [...followed, { group: "g" }, { period: "DAY" }, { season: { unit: "YEAR" } }])
      expect(await scores(of)).toEqual(expected);
    const without = [user("Star-0"), user("Clap-0")];
    expect(Object.fromEntries(await scores({ without }))).toMatchObject({
      "rated 4.8": 0.877118644,
      "10 claps": 0.5,
      "one top rating": 0.5,
    });
  });

  test("a new mass is in every ranking before the totals have been rewritten", async () => {
    const { table, database, writes, give, scores } = await open(backend);
    await give(votes("a", "Like", 1));
    await scores({ by: "WEIGHT" });
    await writes.saveReactionType({ name: "Like", mass: -5 });
    // The store is put back to where the job had not begun.
    await database.query(`UPDATE ${table("reaction_totals")} SET weight_hundredths = 100, up = 1, down = 0`);
    await database.query(
      `INSERT INTO ${table("jobs")} (id, parts, done) VALUES (99, '[{"kind":"reweigh"}]', 0)`,
    );
    expect([await scores({ by: "WEIGHT" }), await scores({ expression: "down - up" })]).toEqual([
      [["a", -5]],
      [["a", 1]],
    ]);
  });

  test("with only votes, the default order is loaded from the totals alone", async () => {
    const { table, database, give, scores } = await open(backend);
    await give(votes("a", "Like", 1), votes("b", "Dislike", 10));
    await database.query(`DELETE FROM ${table("reaction_counters")}`);
    expect(await scores()).toEqual([
      ["a", 0.545454545],
      ["b", 0.25],
    ]);
  });
});

test("BEST follows a change to a rating's range, and takes many different ranges", async () => {
  const { writes, give, scores } = await open();
  await writes.saveReactionType(STAR);
  await give(votes("a", "Star", 10, { rate: 5 }));
  expect(await scores()).toEqual([["a", 0.75]]);
  await writes.saveReactionType({ name: "Star", maxRate: 9 });
  expect(await scores()).toEqual([["a", 0.5]]);
  for (const maxRate of [10.97, 20.99, 50.99]) {
    await writes.saveReactionType({ name: `To ${maxRate}`, maxRate });
    await give(votes("b", `To ${maxRate}`, 2, { rate: maxRate }));
  }
  for (const period of [null, "DAY"]) expect((await scores({ period }))[0]).toEqual(["b", 0.6875]);
});

test("the Bayesian orders put new reactants between the good and the bad", async () => {
  const { writes, give, scores } = await open();
  await writes.saveReactionType(STAR);
  await writes.registerReactants([..."1234"].map(post));
  await give(votes("good", "Like", 9), votes("good", "Dislike", 1), votes("good", "Star", 3, { rate: 5 }));
  await give(votes("bad", "Like", 1), votes("bad", "Dislike", 4), votes("bad", "Star", 1, { rate: 1 }));
  const between = (score) => [..."1234"].map((key) => [key, score]);
  expect(await scores({ by: "BAYESIAN" })).toEqual([["good", 0.75], ...between(0.55), ["bad", 0.41]]);
  expect(await scores({ by: "BAYESIAN_RATE", reactionType: "Star" })).toEqual([
    ["good", 4.6],
    ...between(4),
    ["bad", 3],
  ]);
});

test("unanimous votes rank by their number", async () => {
  const { writes, give, scores } = await open();
  const name = '"'.repeat(64);
  await writes.saveReactionType({ ...STAR, name });
  for (const count of [1, 20, 5])
    await give(votes(count, "Like", count), votes(count, name, count, { rate: 1 }));
  const order = async (of) => (await scores(of)).map(([key]) => key);
  expect(await order({ by: "BAYESIAN" })).toEqual(["20", "5", "1"]);
  expect(await order({ by: "BAYESIAN_RATE", reactionType: name })).toEqual(["1", "5", "20"]);
});

test("WILSON orders reactants with no up vote by their down votes", async () => {
  const { writes, give, scores } = await open();
  await give(votes("a", "Dislike", 50), votes("b", "Dislike", 1));
  await writes.registerReactants([post("c")]);
  expect(await scores({ by: "WILSON" })).toEqual([
    ["c", 0],
    ["b", -0.206543291],
    ["a", -0.928649966],
  ]);
});

test("with no order, the API ranks reactants by BEST, and owners by WEIGHT", async () => {
  const { admin } = await startServer(sqlite);
  const owned = (key, owner) => ({ ...post(key), owner: user(owner) });
  await admin.get(REGISTER, {
    inputs: [owned("hit", "ann"), ...[..."12345"].map((key) => owned(key, "bob"))],
  });
  const flops = [..."12345"].flatMap((key) => [...votes(key, "Like", 1), ...votes(key, "Dislike", 3)]);
  await admin.get(REACT_MANY, { inputs: [...votes("hit", "Like", 10), ...flops] });
  for (const by of [undefined, null])
    expect((await admin.get(RANKING, { of: { type: "Post", by } })).nodes[0].score).toBe(0.75);
  const { standing } = await admin.get(
    '{ reactant(ref: { type: "Post", key: "hit" }) { standing { score } } }',
  );
  expect(standing.score).toBe(0.75);
  const owners = '(of: { type: "Post", reactionType: "Like" }) { nodes { score } }';
  const byLikes = { nodes: [{ score: 10 }, { score: 5 }] };
  expect(await admin.get(`{ ownerRanking${owners} }`)).toEqual(byLikes);
  const feed = (await admin.socket()).subscribe(`subscription { ownerRankingChanged${owners} }`);
  expect(await feed.received(1)).toEqual([byLikes]);
  expect(
    await admin.get('{ reacter(ref: { key: "bob" }) { karma(of: { type: "Post" }) { rank score } } }'),
  ).toEqual({
    karma: { rank: 2, score: -10 },
  });
});

test("a formula that reads a hidden column is refused, even if it was saved before", async () => {
  const withBoost = (hidden) => ({
    customize: { reactants: { columns: { boost: { type: "integer", hidden } } } },
  });
  const formula = { name: "Boosted", expression: "weight + extra.boost" };
  const before = await open(sqlite, withBoost(false));
  await before.writes.saveFormula(formula);
  const { writes, rankings } = await openTenant(sqlite, withBoost(true), { database: before.database });
  const refusal = { code: "BAD_USER_INPUT", message: expect.stringContaining("hidden column") };
  for (const of of [{ formula: "Boosted" }, { expression: formula.expression }])
    await expect(rankings.page({ of: { type: "Post", ...of }, first: 1 })).rejects.toMatchObject(refusal);
  await expect(writes.saveFormula({ ...formula, name: "Again" })).rejects.toMatchObject(refusal);
  expect(await writes.deleteFormula("Boosted")).toBe(true);
});
