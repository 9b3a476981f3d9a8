import { readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { drivers, sqlite } from "../support/backends.js";
import { on, REACT, REACT_MANY, REGISTER, SAVE_TYPE, votes } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { post } from "../support/tenant.js";
import { eventually, manualClock } from "../support/waiting.js";

const HOUR = 3_600_000;
const NOW = Date.parse("2030-01-09T12:00:00Z");
const SAVE =
  "mutation ($input: FormulaInput!) { saveFormula(input: $input) { name expression description } }";
const DELETE = "mutation ($name: String!) { deleteFormula(name: $name) { deleted } }";
const ARGUMENTS = [
  "$of: RankingInput!, $first: Int! = 20, $after: String, $filter: RankingFilter",
  "of: $of, first: $first, after: $after, filter: $filter",
];
const PAGE = `query (${ARGUMENTS[0]}) { ranking(${ARGUMENTS[1]}) { asOf since until totalCount pageInfo { endCursor }
  nodes { rank sharedRank score inputs reactant { key tags } } } }`;
const WATCH = `subscription (${ARGUMENTS[0]}) { rankingChanged(${ARGUMENTS[1]}) { nodes { score reactant { key } } } }`;

const ago = (hours) => new Date(NOW - hours * HOUR).toISOString();
const summary = ({ nodes }) => nodes.map(({ score, reactant }) => `${reactant.key}: ${score}`).join(", ");

async function start(backend, config = {}) {
  const clock = manualClock(NOW);
  const customize = {
    reactants: { columns: { comments: { type: "integer" }, title: { type: "string" } } },
  };
  const server = await startServer(backend, { customize, ...config }, { clock });
  const { admin, anonymous } = server;
  await admin.get(SAVE_TYPE, { input: { name: "Star", maxRate: 10 } });
  return {
    ...server,
    clock,
    async addPost(key, likes, hours, more = {}) {
      await admin.get(REGISTER, { inputs: [{ ...post(key), createdAt: ago(hours), ...more }] });
      await admin.get(REACT_MANY, { inputs: votes(key, "Like", likes) });
    },
    page: (of, more = {}, caller = anonymous) => caller.get(PAGE, { of: { type: "Post", ...of }, ...more }),
    async watch(of, more = {}, caller = anonymous) {
      const feed = (await caller.socket()).subscribe(WATCH, { of: { type: "Post", ...of }, ...more });
      return {
        ...feed,
        shows: (text) => eventually(() => expect(summary(feed.pushes.at(-1))).toBe(text), 10_000),
      };
    },
  };
}

/** The text of the cookbook's formula of that name. */
function recipe(name) {
  return new RegExp(`^\\| ${name} +\\| \`(.+?)\``, "m").exec(readFileSync("docs/rankings.md", "utf8"))[1];
}

describe.each(drivers)("on $name", (backend) => {
  test("each formula of the cookbook gives its example", async () => {
    const { admin, addPost, page, database, table, clock } = await start(backend);
    const scores = async (name, of = {}) => {
      await admin.get(SAVE, { input: { name, expression: recipe(name) } });
      return Object.fromEntries(
        (await page({ formula: name, ...of })).nodes.map((it) => [it.reactant.key, it.score]),
      );
    };
    await addPost("a", 100, 3);
    await addPost("b", 21, 3);
    await addPost("c", 10, 22, { extra: { comments: 4 } });
    await addPost("old", 100, 10);
    await addPost("new", 10, 1);
    await addPost("t", 0, 50);
    const dated = (type, hours) =>
      on("t", type, { reacter: { key: `u${hours}` }, createdAt: ago(hours) }).input;
    await admin.get(REACT_MANY, { inputs: [dated("Like", 0), dated("Like", 24), dated("Dislike", 48)] });
    // Only the counter is read, so it stands for 100,000 ratings.
    await admin.get(REACT, on("t", "Star", { reacter: { key: "u" } }));
    await database.query(
      `UPDATE ${table("reaction_counters")} SET count = 100000, rates_hundredths = 85000000 WHERE type_id = 3`,
    );

    expect((await scores("Hacker News")).a).toBe(2.197121087);
    expect((await scores("Trending")).t).toBe(1.25);
    expect((await scores("Lemmy")).a).toBe(0.110853009);
    expect((await scores("Mastodon")).b).toBe(50);
    expect((await scores("Fider", { period: "MONTH" })).c).toBe(0.712908999);
    expect((await scores("IMDb")).t).toBe(8.2);
    for (const [name, by] of [
      ["Hacker News", "GRAVITY"],
      ["Trending", "TRENDING"],
      ["Newest", "NEWEST"],
      ["Best", "BEST"],
    ]) {
      await scores(name);
      expect(summary(await page({ formula: name }))).toBe(summary(await page({ by })));
    }
    const order = async () => summary(await page({ by: "GRAVITY", where: { keys: ["old", "new"] } }));
    expect(await order()).toMatch(/^new.*old/);
    clock.advance(10 * HOUR);
    expect(await order()).toMatch(/^old.*new/);
  });

  test("a formula is saved by an admin, read by anybody, and followed by its watchers", async () => {
    const { admin, anonymous, user, addPost, page, watch } = await start(backend);
    await addPost("a", 2, 1, { extra: { comments: 5 } });
    await addPost("b", 2, 0);
    const input = {
      name: "Talk",
      expression: 'countOf("like") + extra.comments + 0 * mean(up)',
      description: "It's “busy”",
    };
    expect(await user("ann").code(SAVE, { input })).toBe("FORBIDDEN");
    expect(await admin.get(SAVE, { input })).toEqual(input);
    expect(await anonymous.get("{ formulas { name expression description } }")).toEqual([
      { ...input, expression: null },
    ]);
    expect((await page({ formula: "TALK" })).nodes).toMatchObject([{ score: 7, inputs: null }, { score: 2 }]);
    expect((await page({ formula: "Talk" }, {}, admin)).nodes[0].inputs).toEqual({
      'countOf("like")': 2,
      "extra.comments": 5,
      up: 2,
      "mean(up)": 2,
    });
    const standing =
      '{ reactant(ref: { type: "Post", key: "b" }) { standing(formula: "talk", season: { unit: DAY }) { rank sharedRank score } } }';
    expect(await anonymous.get(standing)).toEqual({ standing: { rank: 2, sharedRank: 2, score: 2 } });
    expect(
      await admin.code('mutation { deleteReactionType(name: "Like", deleteReactions: true) { deleted } }'),
    ).toBe("CONFLICT");

    const feed = await watch({ formula: "Talk" });
    await feed.shows("a: 7, b: 2");
    expect(await admin.get(SAVE, { input: { name: "talk", expression: "up - age" } })).toMatchObject({
      name: "Talk",
      description: null,
    });
    await feed.shows("b: 2, a: 1");
    expect(await user("ann").code(DELETE, { name: "Talk" })).toBe("FORBIDDEN");
    expect([await admin.get(DELETE, { name: "Talk" }), await admin.get(DELETE, { name: "Talk" })]).toEqual([
      { deleted: true },
      { deleted: false },
    ]);
    expect(await feed.errorCode()).toBe("BAD_USER_INPUT");
  });

  test("time alone pushes a ranking by age, by season and by date", async () => {
    const { addPost, watch, clock, page } = await start(backend, { timeZone: "Asia/Tokyo" });
    await addPost("old", 100, 10);
    await addPost("new", 10, 0.5);
    const byAge = await watch({ by: "GRAVITY" });
    const bySeason = await watch({ by: "COUNT", season: { unit: "DAY" } });
    const byDate = await watch({ by: "COUNT", where: { createdWithin: "HOUR" } });
    await Promise.all([byAge.received(1), bySeason.shows("old: 100, new: 10"), byDate.shows("new: 10")]);
    clock.advance(20 * HOUR + 59_999);
    await Promise.all([
      byAge.shows(summary(await page({ by: "GRAVITY" }))),
      bySeason.shows("old: 0, new: 0"),
      byDate.shows(""),
    ]);
    expect(byAge.pushes.map(({ nodes }) => nodes[0].reactant.key)).toEqual(["new", "old"]);
    expect(await page({ by: "COUNT", season: { unit: "DAY", back: 1 } })).toMatchObject({
      asOf: ago(-20),
      since: "2030-01-08T15:00:00.000Z",
      until: "2030-01-09T15:00:00.000Z",
      nodes: [{ score: 100 }, { score: 10 }],
    });
  });
});

test("a cursor keeps its page's time, shows nothing of its row, and is good only in its own ranking", async () => {
  const { addPost, page, clock, anonymous } = await start(sqlite);
  await addPost("old", 100, 10);
  await addPost("new", 10, 1);
  const first = await page({ by: "GRAVITY" }, { first: 1 });
  const after = first.pageInfo.endCursor;
  clock.advance(10 * HOUR);
  expect(await page({ by: "GRAVITY" }, { after })).toMatchObject({
    asOf: first.asOf,
    nodes: [{ rank: 2, reactant: { key: "old" } }],
  });
  expect(Buffer.from(after, "base64url").toString()).not.toContain("new");
  expect(await anonymous.code(PAGE, { of: { type: "Post", by: "TRENDING" }, after })).toBe("BAD_USER_INPUT");
});

test("tags replace each other, narrow a ranking, and move a watched page", async () => {
  const { admin, addPost, page, watch } = await start(sqlite);
  await addPost("a", 3, 1, { tags: ["open", "ui", "open"] });
  await addPost("b", 2, 1, { tags: ["done"] });
  await addPost("c", 2, 1);
  const feed = await watch({ by: "COUNT", where: { notTags: ["done"] } });
  await feed.shows("a: 3, c: 2");
  await admin.get(REGISTER, {
    inputs: [
      { ...post("a"), group: "g" },
      { ...post("b"), tags: null },
    ],
  });
  await feed.shows("a: 3, b: 2, c: 2");
  expect((await page({ by: "COUNT" })).nodes.map((it) => [it.sharedRank, it.reactant.tags])).toEqual([
    [1, ["open", "ui"]],
    [2, []],
    [2, []],
  ]);
  const codeFor = (tags) => admin.code(REGISTER, { inputs: [{ ...post("a"), tags }] });
  const codes = await Promise.all([[""], ["x".repeat(192)], [..."abcdefghijklmnopqrstu"]].map(codeFor));
  expect(codes).toEqual(["BAD_USER_INPUT", "LIMIT_EXCEEDED", "LIMIT_EXCEEDED"]);
});

test("a watched page can follow a cursor and a filter, and nobody joins one that only another may see", async () => {
  const { admin, user, addPost, page, watch } = await start(sqlite);
  await addPost("a", 9, 1);
  await addPost("b", 2, 1);
  const after = (await page({ by: "COUNT" }, { first: 1 })).pageInfo.endCursor;
  const second = await watch({ by: "COUNT" }, { after });
  const hers = { filter: { reactedBy: { key: "ann" } } };
  const own = await watch({ by: "COUNT" }, hers, user("ann"));
  await Promise.all([second.shows("b: 2"), own.shows("")]);
  await user("ann").get(REACT, on("b"));
  await Promise.all([second.shows("b: 3"), own.shows("b: 3")]);
  await (await watch({ by: "COUNT" }, hers, user("bob"))).shows("");

  await (await watch({ expression: "up" }, {}, admin)).shows("a: 9, b: 3");
  expect(await (await watch({ expression: "up" }, {}, user("bob"))).errorCode()).toBe("FORBIDDEN");
});

test("what does not go together is refused, and says why", async () => {
  const { admin, user } = await start(sqlite);
  await admin.get(SAVE, { input: { name: "F", expression: "up" } });
  const refusals = [
    [{ formula: "F", expression: "up" }, /only one/],
    [{ formula: "F", by: "HOT" }, /^by does not/],
    [{ expression: "up", reactionType: "Like" }, /^reactionType/],
    [{ formula: "F", prior: { weight: 1 } }, /^prior/],
    [{ formula: "G" }, /no formula "G"/],
    [{ period: "DAY", season: { unit: "DAY" } }, /only one/],
    [{ season: { unit: "DAY", back: 401 } }, /0 to 400/],
    [{ group: "g", where: { groups: ["g"] } }, /only one/],
    [{ where: { minCount: -1 } }, /minCount/],
    [{ expression: 'up + countOf("Nope")' }, /position 6: "Nope" is an unknown reaction type/],
    [{ expression: "extra.nope" }, /unknown column/],
    [{ expression: "extra.title" }, /string column/],
    [{ expression: "extra.constructor" }, /unknown column/],
  ];
  for (const [of, message] of refusals) {
    const { errors } = await admin.request(PAGE, { of: { type: "Post", ...of } });
    expect(errors).toMatchObject([
      { message: expect.stringMatching(message), extensions: { code: "BAD_USER_INPUT" } },
    ]);
  }
  expect(await user("ann").code(PAGE, { of: { type: "Post", expression: "up" } })).toBe("FORBIDDEN");
  expect(await admin.code(PAGE, { of: { type: "Post", where: { tags: Array(101).fill("a") } } })).toBe(
    "LIMIT_EXCEEDED",
  );
  expect(await admin.code(SAVE, { input: { name: "G", expression: "extra.nope" } })).toBe("BAD_USER_INPUT");
  for (let at = 1; at < 100; at++) await admin.get(SAVE, { input: { name: `F${at}`, expression: "up" } });
  expect(await admin.code(SAVE, { input: { name: "G", expression: "up" } })).toBe("LIMIT_EXCEEDED");
  expect(await admin.code(SAVE, { input: { name: "F", expression: "down" } })).toBeUndefined();
});
