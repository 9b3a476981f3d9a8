import { describe, expect, test } from "@jest/globals";
import { backends, sqlite } from "../support/backends.js";
import { startServer } from "../support/server.js";
import { post, user } from "../support/tenant.js";

const [HOUR, DAY] = [3_600_000, 86_400_000];
const NOW = Date.parse("2025-03-10T12:00:00Z");
const ago = (ms) => new Date(NOW - ms);
const clock = { now: () => NOW };
const people = (prefix, count, from = 0) =>
  Array.from({ length: count }, (_, at) => user(`${prefix}${from + at}`));
const votes = (reacters, reactant, createdAt, type = "Like") =>
  reacters.map((reacter) => ({ reacter, reactant, type, createdAt }));

const SIZES = "totalCount pageInfo { endCursor } nodes { name reactantCount hiddenCount reactionCount }";
const rowsOf = ({ nodes }) => nodes.map(Object.values);
const UNUSUAL = `query ($period: Period! = DAY) { unusualActivity(period: $period) {
  reactant { key } since recentCount expectedCount newCount usualNewShare } }`;

describe.each(backends)("on $name", (backend) => {
  test("sizes, lists, tallies and activity add up, and leave a discounted reacter out where counts do", async () => {
    const { tenant, admin, anonymous } = await startServer(backend, {}, { clock });
    const { writes } = tenant;
    expect(await admin.get("{ storeTotals { reactantCount reacterCount reactionCount } }")).toEqual({
      reactantCount: 0,
      reacterCount: 0,
      reactionCount: 0,
    });
    await writes.saveReactionType({ name: "Star", mass: 1, minRate: 1, maxRate: 5 });
    await writes.registerReactants([
      { ...post(1), group: "b" },
      { ...post(2), group: "a" },
      { ...post(3), group: "B" },
      { ...post(4), group: "b" },
      post(5),
      { type: "Photo", key: "1" },
    ]);
    await writes.reactMany([
      ...votes(people("u", 3), post(1), ago(4 * HOUR)),
      ...votes(people("u", 2), post(4), ago(2 * HOUR), "Dislike"),
      ...votes([user("u0")], post(2), ago(2 * HOUR + 1), "Star"),
      ...votes([user("cheat")], post(1), ago(HOUR)),
    ]);
    await writes.registerReactants([{ ...post(4), hidden: true }]);
    await writes.moderateReacters([user("cheat")], { discounted: true });

    expect(await admin.get("{ storeTotals { reactantCount reacterCount reactionCount } }")).toEqual({
      reactantCount: 6,
      reacterCount: 4,
      reactionCount: 6,
    });
    expect(rowsOf(await admin.get(`{ reactantTypeSizes { ${SIZES} } }`))).toEqual([
      ["Post", 5, 1, 6],
      ["Photo", 1, 0, 0],
    ]);
    const groups = (after) =>
      admin.get(`query ($after: String) { groupSizes(type: "Post", first: 2, after: $after) { ${SIZES} } }`, {
        after,
      });
    const first = await groups(null);
    const second = await groups(first.pageInfo.endCursor);
    expect([...rowsOf(first), ...rowsOf(second)]).toEqual([
      ["b", 2, 1, 5],
      ["B", 1, 0, 0],
      ["a", 1, 0, 1],
      [null, 1, 0, 0],
    ]);
    expect(await groups(second.pageInfo.endCursor)).toMatchObject({ nodes: [], totalCount: 4 });

    const listed = (args) =>
      admin.get(
        `{ registeredReactants(type: "Post", ${args}) { totalCount pageInfo { endCursor } nodes { key } } }`,
      );
    const newest = await listed("first: 2");
    expect([rowsOf(newest).flat(), newest.totalCount]).toEqual([["5", "4"], 5]);
    expect(rowsOf(await listed(`after: "${newest.pageInfo.endCursor}"`)).flat()).toEqual(["3", "2", "1"]);
    expect(rowsOf(await listed("filter: { hidden: true }")).flat()).toEqual(["4"]);
    expect(rowsOf(await listed('filter: { hidden: false, group: "b" }')).flat()).toEqual(["1"]);

    const activity = async (args) =>
      (await admin.get(`{ activity(${args}) { count up down } }`)).map(Object.values);
    const span = `intervals: 2, since: "${ago(4 * HOUR).toISOString()}", until: "${ago(0).toISOString()}"`;
    expect(await activity(span)).toEqual([
      [4, 3, 0],
      [2, 0, 2],
    ]);
    expect(await activity(`${span}, reactant: { type: "Post", key: 1 }`)).toEqual([
      [3, 3, 0],
      [0, 0, 0],
    ]);
    expect(await activity(`${span}, reacter: { key: "cheat" }`)).toEqual([
      [0, 0, 0],
      [1, 1, 0],
    ]);
    expect(await activity('intervals: 1, reactant: { type: "Post", key: "unknown" }')).toEqual([[0, 0, 0]]);
    expect(await admin.get("{ activity(intervals: 1) { since count } }")).toEqual([
      { since: ago(4 * HOUR).toISOString(), count: 6 },
    ]);
    for (const args of [
      "intervals: 0",
      "intervals: 101",
      'since: "2030-01-01T00:00:00Z"',
      'reacter: { key: "a" }, reactant: { type: "Post", key: 1 }',
    ])
      await expect(activity(args)).rejects.toThrow("BAD_USER_INPUT");

    const PRIVATE = `{ u0: reacter(ref: { key: "u0" }) { tally { count up down } } cheat: reacter(ref: { key: "cheat" }) { tally { up } }
      reactionTypes { reactionCount } ranking(of: { type: "Post", by: NEWEST }) { expression } }`;
    expect((await admin.request(PRIVATE)).data).toEqual({
      u0: { tally: { count: 3, up: 1, down: 1 } },
      cheat: { tally: { up: 1 } },
      reactionTypes: [3, 2, 1].map((reactionCount) => ({ reactionCount })),
      ranking: { expression: "created" },
    });
    expect(JSON.stringify((await anonymous.request(PRIVATE)).data).match(/:[^{[]+?[,}]/g)).toEqual(
      Array(6).fill(":null}"),
    );
  });

  test("only a burst from new reacters is unusual, and looking changes nothing", async () => {
    const { tenant, admin } = await startServer(backend, {}, { clock });
    const { writes } = tenant;
    const regulars = people("regular", 40);
    const old = ["target", "steady", "diluted", "few", "hidden", "archive"].map((key) => ({
      ...post(key),
      createdAt: ago(5 * DAY),
    }));
    await writes.registerReactants(old);
    await writes.reactMany([
      ...votes(regulars, post("archive"), ago(4 * DAY)),
      ...votes(regulars.slice(0, 8), post("target"), ago(3 * DAY)),
      ...votes(people("past", 16), post("steady"), ago(3 * DAY)),
      ...[1, 2, 3, 4, 5, 6, 7].flatMap((key) => votes(regulars.slice(0, 3), post(key), ago(3 * HOUR))),
      ...votes(regulars, post("popular"), ago(2 * HOUR)),
      ...votes(regulars.slice(8, 13), post("target"), ago(5 * HOUR)),
      ...votes(people("new", 15), post("target"), ago(2 * HOUR)),
      // Not four times its four a day; not more than half; not ten.
      ...votes(people("new", 15), post("steady"), ago(2 * HOUR)),
      ...votes(regulars.slice(0, 12), post("diluted"), ago(9 * HOUR)),
      ...votes(people("late", 12), post("diluted"), ago(HOUR / 2)),
      ...votes(people("new", 9), post("few"), ago(2 * HOUR)),
      ...votes(people("new", 15), post("hidden"), ago(2 * HOUR)),
    ]);
    await writes.registerReactants([{ ...post("hidden"), hidden: true }]);
    const cursor = await admin.get("{ eventCursor }");

    expect(await admin.get(UNUSUAL)).toEqual([
      {
        reactant: { key: "target" },
        since: ago(DAY).toISOString(),
        recentCount: 20,
        expectedCount: 2,
        newCount: 15,
        usualNewShare: expect.closeTo(12 / 47, 6),
      },
    ]);
    expect(await admin.get(UNUSUAL, { period: "HOUR" })).toMatchObject([
      { reactant: { key: "diluted" }, newCount: 12 },
    ]);
    expect(await admin.get("{ eventCursor }")).toBe(cursor);
    // A brigade that also buries rivals does not become the measure of what is usual.
    await writes.reactMany(
      [1, 2, 3].flatMap((key) => votes(people("late", 2), post(key), ago(HOUR / 2), "Dislike")),
    );
    expect(await admin.get(UNUSUAL, { period: "HOUR" })).toMatchObject([{ usualNewShare: 0 }]);
    // Within a month everybody here is new, as on a young site.
    expect(await admin.get(UNUSUAL, { period: "MONTH" })).toEqual([]);
    await writes.moderateReacters(people("new", 15), { discounted: true });
    expect(await admin.get(UNUSUAL)).toEqual([]);
  });

  test("a preview of a reaction type says what saving then does", async () => {
    const { tenant, admin } = await startServer(backend);
    await tenant.writes.saveReactionType({ name: "Star", minRate: 1, maxRate: 5 });
    for (const name of ["Yes", "No"]) await tenant.writes.saveReactionType({ name, exclusiveGroup: "poll" });
    await tenant.writes.reactMany([
      ...votes(people("u", 3), post(1), undefined, "Star"),
      { reacter: user(1), reactant: post(2), type: "Star", rate: 5 },
    ]);
    const preview = (input) =>
      admin.get(
        "query ($input: ReactionTypeInput!) { previewReactionType(input: $input) { conflict reweighedReactions reweighedReactants alsoChanged } }",
        { input },
      );
    const types = await admin.get("{ reactionTypes { name mass publicReacters } }");

    expect(await preview({ name: "star", mass: 2 })).toEqual({
      conflict: null,
      reweighedReactions: 4,
      reweighedReactants: 2,
      alsoChanged: [],
    });
    expect(await preview({ name: "Yes", publicReacters: true })).toMatchObject({
      reweighedReactions: 0,
      alsoChanged: ["No"],
    });
    for (const input of [
      { name: "Star", maxRate: 4 },
      { name: "Maybe", exclusiveGroup: "poll", publicReacters: true },
    ]) {
      const { conflict: message } = await preview(input);
      await expect(tenant.writes.saveReactionType(input)).rejects.toMatchObject({
        code: "CONFLICT",
        message,
      });
    }
    await expect(preview({ name: "Star", mass: 500 })).rejects.toThrow("BAD_USER_INPUT");
    expect(await admin.get("{ reactionTypes { name mass publicReacters } }")).toEqual(types);
  });
});

test("a busy period is searched again only after five minutes, and what was found is judged anew each time", async () => {
  let now = NOW;
  const { tenant, admin } = await startServer(sqlite, {}, { clock: { now: () => now } });
  const { writes } = tenant;
  const regulars = people("regular", 1000);
  await writes.reactMany(votes(regulars, post("archive"), ago(4 * DAY)));
  for (let key = 0; key < 21; key++) await writes.reactMany(votes(regulars, post(key), ago(2 * HOUR)));
  const brigade = (key) => writes.reactMany(votes(people(key, 12), post(key), ago(HOUR)));
  const listed = async () =>
    (await admin.get(UNUSUAL)).map(({ reactant, newCount }) => [reactant.key, newCount]);

  await brigade("a");
  expect(await listed()).toEqual([["a", 12]]);
  await brigade("b");
  await writes.moderateReacters([user("a0")], { discounted: true });
  expect(await listed()).toEqual([["a", 11]]);
  now += 5 * 60_000;
  expect(await listed()).toEqual([
    ["b", 12],
    ["a", 11],
  ]);
});

test("of a long chart, the intervals that have ended are counted again only after five minutes", async () => {
  let now = NOW;
  const { tenant, admin, database, table } = await startServer(sqlite, {}, { clock: { now: () => now } });
  const { writes } = tenant;
  await writes.registerReacters(people("u", 1000));
  await writes.registerReactants(Array.from({ length: 101 }, (_, key) => ({ type: "Photo", key: `${key}` })));
  await database.query(`INSERT INTO ${table("reactions")} (id, reacter_id, reactant_id, type_id, rate_hundredths, created_at)
    SELECT 1000000 + u.id * 10000 + r.id, u.id, r.id, 1, 100, ${+ago(DAY)} FROM ${table("reacters")} u, ${table("reactants")} r`);
  const span = `since: "${ago(3 * DAY).toISOString()}", until: "${ago(-2 * DAY).toISOString()}", intervals: 2`;
  const counts = async (more = "") =>
    (await admin.get(`{ activity(${span}, ${more}) { count } }`)).map(({ count }) => count);

  expect(await counts()).toEqual([101_000, 0]);
  await writes.reactMany([
    ...votes([user("early")], post(1), ago(DAY)),
    ...votes([user("late")], post(1), ago(0)),
  ]);
  expect(await counts()).toEqual([101_000, 1]);
  expect(await counts('reactant: { type: "Post", key: 1 }')).toEqual([1, 1]);
  now += 5 * 60_000;
  expect(await counts()).toEqual([101_001, 1]);
});
