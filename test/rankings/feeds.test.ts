/** Random orders, blocked owners, and the tops of many groups in one read. */
import { describe, expect, test } from "@jest/globals";
import { backends, sqlite } from "../support/backends.js";
import { keysOf, RANKING } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { openTenant, post, user } from "../support/tenant.js";
import { eventually, manualClock } from "../support/waiting.js";

const HOUR = 3_600_000;
const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const like = (who, what) => ({ reacter: user(who), reactant: post(what), type: "Like" });
const keysIn = ({ edges }) => edges.map(({ node }) => node.reactant.key);

const TOPS = `(of: $of, groups: $groups, first: $first) { group ranking { totalCount pageInfo { endCursor }
  nodes { rank score reactant { key counters { count viewerHasReacted } } } } }`;
const VARIABLES = "($of: RankingInput!, $groups: [String!]!, $first: Int! = 20)";
const RANKINGS = `query ${VARIABLES} { rankings${TOPS} }`;
const WATCH = `subscription ${VARIABLES} { rankingsChanged${TOPS} }`;

describe("a random order", () => {
  async function open(posts) {
    // It is 23:30 in Tokyo.
    const clock = manualClock(Date.parse("2030-01-09T14:30:00Z"));
    const opened = await openTenant(sqlite, { timeZone: "Asia/Tokyo" }, { clock });
    await opened.writes.registerReactants(posts);
    const page = (of = {}, more = {}) =>
      opened.rankings.page({ of: { type: "Post", by: "RANDOM", ...of }, first: 100, ...more });
    return { ...opened, clock, page };
  }

  test("is fixed by the seed and the keys, in any store, and pages without repeats", async () => {
    const [{ page, writes, clock }, other] = [
      await open(many(30, post)),
      await open(many(30, post).reverse()),
    ];
    const seed = "ada";
    const whole = keysIn(await page({ seed }));
    expect(keysIn(await other.page({ seed }))).toEqual(whole);
    expect(keysIn(await page({ seed: "bob" }))).not.toEqual(whole);

    const after = (await page({ seed }, { first: 10 })).edges[9].cursor;
    await writes.react(like("ada", whole[20]));
    clock.advance(48 * HOUR);
    expect(keysIn(await page({ seed }, { after }))).toEqual(whole.slice(10));
    expect(keysIn(await page({ seed, by: null, expression: "random() + up" }))[0]).toBe(whole[20]);
    await expect(page({ seed: "bob" }, { after })).rejects.toMatchObject({ code: "BAD_USER_INPUT" });
    await expect(page({ seed: "x".repeat(5000) })).rejects.toMatchObject({ code: "LIMIT_EXCEEDED" });
  });

  test("with no seed changes at the tenant's midnight, but not under a reader who is paging", async () => {
    const { page, clock } = await open(many(30, post));
    const before = await page();
    expect(new Date(before.expiresAt).toISOString()).toBe("2030-01-09T15:00:00.000Z");
    clock.advance(HOUR / 4);
    expect(keysIn(await page())).toEqual(keysIn(before));
    clock.advance(HOUR / 4);
    expect(keysIn(await page())).not.toEqual(keysIn(before));
    expect(keysIn(await page({}, { after: before.edges[9].cursor }))).toEqual(keysIn(before).slice(10));
  });

  test("gives each order of three neighbouring keys the same chance", async () => {
    const { page } = await open(many(3, post));
    const pages = await Promise.all(many(600, (seed) => page({ seed: String(seed) })));
    const orders = pages.map((it) => keysIn(it).join());
    const counts = [...new Set(orders)].map((order) => orders.filter((it) => it === order).length);
    expect(counts.filter((count) => count > 70 && count < 130)).toHaveLength(6);
    const scores = pages.flatMap(({ edges }) => edges.map(({ node }) => node.score));
    expect([Math.min(...scores), Math.max(...scores)]).toEqual([expect.closeTo(0, 1), expect.closeTo(1, 1)]);
  });
});

test("notOwners leaves out those owners' reactants, and a reader may block somebody between two pages", async () => {
  const { tenant, anonymous } = await startServer(sqlite, { auth: { publicOwners: true } });
  const owners = [user("eve"), user("bob"), null, user("eve"), user("bob"), null];
  await tenant.writes.registerReactants(owners.map((owner, at) => ({ ...post(at), owner })));
  const blocking = (notOwners) => ({ type: "Post", where: { notOwners } });
  const first = await anonymous.get(RANKING, { of: blocking([user("eve"), ...many(999, user)]), first: 2 });
  expect([keysOf(first), first.totalCount, first.nodes[1].rank]).toEqual([["1", "2"], 4, 2]);
  const next = { of: blocking([user("eve"), user("bob")]), after: first.pageInfo.endCursor };
  expect(keysOf(await anonymous.get(RANKING, next))).toEqual(["5"]);
  expect(await anonymous.code(RANKING, { of: blocking(many(1001, user)) })).toBe("LIMIT_EXCEEDED");
});

test("a visitor's own seed or blocked owners keep nothing in memory, once the read or the subscription has ended", async () => {
  const { tenant, admin } = await startServer(sqlite);
  await tenant.writes.registerReactants(many(50, (at) => ({ ...post(at), owner: user(at), group: "g" })));
  const own = (visitor) => [
    { type: "Post", by: "RANDOM", seed: `visitor ${visitor}` },
    { type: "Post", where: { notOwners: [user(visitor)] } },
  ];
  async function visit(visitor) {
    for (const of of own(visitor)) {
      await admin.get(RANKING, { of });
      await admin.get(RANKINGS, { of, groups: ["g"] });
    }
  }
  const { budget, keptReactants } = tenant.primary.boards;
  // The first visitor loads the columns that all of them share.
  await visit(0);
  const shared = budget.usedBytes;
  for (const visitor of [1, 2]) await visit(visitor);
  expect([budget.usedBytes, keptReactants.size]).toEqual([shared, 0]);

  const socket = await admin.socket();
  const feeds = own(3).map((of) => socket.subscribe(WATCH, { of, groups: ["g"] }));
  for (const feed of feeds) await feed.received(1);
  expect(budget.usedBytes).toBeGreaterThan(shared);
  for (const feed of feeds) feed.stop();
  await eventually(() => budget.usedBytes === shared);
});

describe.each(backends)("the tops of many groups on $name", (backend) => {
  test("are what each group's own ranking gives, in as many round trips for 120 groups as for 3", async () => {
    const clock = manualClock();
    const { tenant, writes, rankings, reads, database: stored } = await openTenant(backend, {}, { clock });
    const threads = { small: many(3, (at) => `s${at}`), large: many(120, (at) => `l${at}`) };
    await writes.registerReactants([
      ...many(6, (at) => ({ ...post(`s${at}`), group: threads.small[at % 3] })),
      ...many(500, (at) => ({ ...post(`l${at}`), group: threads.large[at % 120] })),
    ]);
    await writes.reactMany([like("ada", "s3"), ...many(60, (at) => like("ada", `l${at * 7}`))]);
    const { database } = tenant.store;
    async function tripsFor(groups, of) {
      const before = database.roundTrips;
      const pages = await rankings.groups({ of, groups: [...groups, "none"], first: 20 });
      const reactantIds = pages.flatMap(({ page }) => page.edges.map(({ node }) => node.reactant.rowId));
      await reads.reactionsOf([{ reacter: user("ada"), reactantIds }]);
      return database.roundTrips - before;
    }
    // The first scan sets a connection up.
    await rankings.page({ of: { type: "Post" }, first: 1 });
    const [always, hourly] = [{ type: "Post" }, { type: "Post", period: "HOUR" }];
    // Cold, warm, with a window to load, and with reactions that leave it.
    for (const [of, waitMs] of [
      [always, 0],
      [always, 0],
      [hourly, 0],
      [hourly, HOUR],
    ]) {
      clock.advance(waitMs);
      const few = await tripsFor(threads.small, of);
      // PostgreSQL may announce an earlier commit meanwhile, on a connection that it first sets up.
      expect(await tripsFor(threads.large, of)).toBeLessThanOrEqual(few + 3);
    }

    await writes.reactMany([like("bob", "l247"), like("bob", "l121")]);
    const groups = ["l7", "none", "l1", "l7"];
    const rows = ({ edges, totalCount }) => [totalCount, edges.map(({ node, cursor }) => [node, cursor])];
    const alone = await openTenant(backend, {}, { clock, database: stored });
    for (const of of [always, hourly, { type: "Post", by: "BAYESIAN" }]) {
      const expected = await Promise.all(
        groups.map(async (group) => [
          group,
          rows(await alone.rankings.page({ of: { ...of, group }, first: 3 })),
        ]),
      );
      const pages = await rankings.groups({ of, groups, first: 3 });
      expect(pages.map(({ group, page }) => [group, rows(page)])).toEqual(expected);
    }
  });
});

describe("rankings", () => {
  async function open(groups, each, config = {}) {
    const server = await startServer(sqlite, config);
    await server.tenant.writes.registerReactants(
      many(groups * each, (at) => ({ ...post(at), group: `g${at % groups}` })),
    );
    return { ...server, request: { of: { type: "Post" }, groups: many(groups, (at) => `g${at}`) } };
  }

  test("is refused after the read if it has more rows than it was costed for", async () => {
    const { anonymous, admin, request } = await open(250, 9);
    const keys = `query ${VARIABLES} { rankings(of: $of, groups: $groups, first: $first) { ranking { nodes { rank } } } }`;
    const refusal = async (...asked) => (await anonymous.request(...asked)).errors?.[0].message;
    expect(await refusal(keys, { ...request, first: 8 })).toBeUndefined();
    expect(await refusal(keys, request)).toMatch(/2250 rows in all, and one read gives 2000/);
    const dear = RANKINGS.replace("count viewer", "count weight meanRate viewerRate type { name } viewer");
    expect(await refusal(dear, { ...request, first: 8 })).toMatch(
      /2000 rows in all, and the limit on cost allows/,
    );
    expect(await admin.code(dear, { ...request, first: 8 })).toBeUndefined();
    for (const [change, code] of [
      [{ groups: [...request.groups, "one more"], first: 1 }, "LIMIT_EXCEEDED"],
      [{ groups: ["g0"], first: 101 }, "LIMIT_EXCEEDED"],
      [{ groups: [""] }, "BAD_USER_INPUT"],
      [{ of: { type: "Post", group: "g0" } }, "BAD_USER_INPUT"],
      [{ of: { type: "Post", where: { groups: ["g0"] } } }, "BAD_USER_INPUT"],
    ])
      expect(await anonymous.code(keys, { ...request, ...change })).toBe(code);
    expect(await anonymous.get(keys, { ...request, groups: [] })).toEqual([]);
  });

  test("rankingsChanged sends every group at once, and then those that changed", async () => {
    const { tenant, user: as, request } = await open(3, 2, { limits: { pushIntervalMs: 1 } });
    const feed = (await as("ada").socket()).subscribe(WATCH, {
      ...request,
      groups: [...request.groups, "new"],
    });
    const push = async (count) =>
      (await feed.received(count))[count - 1].map(({ group, ranking }) => `${group}: ${keysOf(ranking)}`);
    expect(await push(1)).toEqual(["g0: 0,3", "g1: 1,4", "g2: 2,5", "new: "]);
    await tenant.writes.react(like("ada", 4));
    expect(await push(2)).toEqual(["g1: 4,1"]);
    expect(feed.pushes[1][0].ranking.nodes[0].reactant.counters).toContainEqual({
      count: 1,
      viewerHasReacted: true,
    });
    await tenant.writes.registerReactants([{ ...post(2), group: "new" }]);
    expect(await push(3)).toEqual(["g2: 5", "new: 2"]);
  });
});
