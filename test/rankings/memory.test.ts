import { expect, jest, test } from "@jest/globals";
import { MemoryBudget } from "../../src/rankings/boards/memory-budget.js";
import { Scoreboard } from "../../src/rankings/pages/scoreboard.js";
import { sqlite } from "../support/backends.js";
import { openTenant, post, user } from "../support/tenant.js";
import { manualClock } from "../support/waiting.js";

const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const day = (back) => ({ season: { unit: "DAY", back } });
const part = (mb, more = {}) => ({
  bytes: mb * 2 ** 20,
  rows: 1,
  reads: 1,
  watchers: { count: 0 },
  evict: jest.fn(),
  ...more,
});
const SMALL = { limits: { maxRankingMemoryMb: 1 } };

/** `posts` posts, of which the first 300 have a group each, and post 0 has 200 likes. */
async function open(posts, config = {}) {
  const { tenant, writes, rankings } = await openTenant(sqlite, config, { clock: manualClock() });
  await writes.registerReactants(many(posts, (at) => ({ ...post(at), group: at < 300 ? `g${at}` : null })));
  await writes.reactMany(many(200, (who) => ({ reacter: user(who), reactant: post(0), type: "Like" })));
  const scans = jest.spyOn(tenant.store.database, "scan");
  const read = (of = {}) => rankings.page({ of: { type: "Post", ...of }, first: 1 });
  return {
    tenant,
    writes,
    read,
    async isInMemory(of) {
      scans.mockClear();
      await read(of);
      return scans.mock.calls.length === 0;
    },
    /** Reads it as a subscription does, and gives the way to stop. */
    async watch(of) {
      const live = tenant.values.ranking({ of: { type: "Post", ...of }, first: 1 });
      const { ready, stop } = live.watch(() => undefined);
      await ready;
      await live.read(tenant.primary);
      return stop;
    },
  };
}

test("empty windows push out only each other, the least recently read first", async () => {
  const { read, isInMemory, watch } = await open(1);
  await read({ by: "TRENDING" });
  const stop = await watch(day(100));
  for (let back = 2; back <= 30; back++) await read(day(1)).then(() => read(day(back)));
  for (const of of [{ by: "TRENDING" }, day(100), day(1)]) expect(await isInMemory(of)).toBe(true);
  expect(await isInMemory(day(2))).toBe(false);
  stop();
  // Only windows that are in use too can take its place.
  for (let back = 31; back <= 60; back++) await read(day(back)).then(() => read(day(back)));
  expect(await isInMemory(day(100))).toBe(false);
});

test("a window and a condition that are in use outlast any number of one-offs, even dearer ones", async () => {
  const { tenant, writes, read, isInMemory } = await open(1);
  const ago = (days) => new Date(tenant.store.clock.now() - days * 86_400_000);
  await writes.reactMany(
    many(300, (at) => ({
      reacter: user(at),
      reactant: post(1),
      type: "Like",
      createdAt: ago(3 + (at % 30)),
    })),
  );
  const inUse = { ...day(1), where: { createdWithin: "WEEK" } };
  await read(inUse).then(() => read(inUse));
  for (let back = 3; back < 40; back++) await read({ ...day(back), where: { notTags: [`t${back}`] } });
  const rebuilds = jest.spyOn(Scoreboard.prototype, "rebuild");
  expect([await isInMemory(inUse), rebuilds.mock.calls.length]).toEqual([true, 0]);
  rebuilds.mockRestore();
});

test("every one of many windows that are asked for at once is served", async () => {
  const { read } = await open(1);
  const pages = await Promise.all(many(100, (back) => read(day(back + 1))));
  expect(pages.map(({ edges }) => edges[0].node.score)).toEqual(Array(100).fill(0.5));
});

test("many different conditions push out neither a plain ranking's scores nor a watched one's", async () => {
  const { read, watch } = await open(5);
  const watched = { where: { notTags: ["done"] } };
  await read({ by: "TRENDING" });
  const stop = await watch(watched);
  for (let at = 0; at < 40; at++) await read({ by: "TRENDING", where: { tags: [`t${at}`] } });
  const rebuilds = jest.spyOn(Scoreboard.prototype, "rebuild");
  await read({ by: "TRENDING" });
  await read(watched);
  expect(rebuilds).not.toHaveBeenCalled();
  await read({ by: "TRENDING", where: { tags: ["t0"] } });
  expect(rebuilds).toHaveBeenCalled();
  stop();
});

test("when memory is full, small groups make room for each other, and not at the cost of a large or watched ranking", async () => {
  const { read, isInMemory, watch } = await open(3000, SMALL);
  await read({ by: "TRENDING" });
  const stop = await watch({ group: "g1" });
  await read({ group: "g2" }).then(() => read({ group: "g2" }));
  for (let at = 3; at < 300; at++) await read({ group: `g${at}` });
  for (const of of [{ by: "TRENDING" }, { group: "g1" }, { group: "g2" }])
    expect(await isInMemory(of)).toBe(true);
  expect(await isInMemory({ group: "g3" })).toBe(false);
  stop();
  for (let at = 3; at < 300; at++) await read({ group: `g${at}` }).then(() => read({ group: `g${at}` }));
  expect(await isInMemory({ group: "g1" })).toBe(false);
});

test("a group or type with no reactants keeps nothing, and is ranked once it has one", async () => {
  const { tenant, writes, read } = await open(1);
  const { budget } = tenant.primary.boards;
  const of = { group: "none", by: "TRENDING", period: "DAY", where: { notTags: ["x"] }, without: [user(1)] };
  for (const empty of [of, { type: "Nothing" }])
    expect(await read(empty)).toMatchObject({ totalCount: 0, edges: [] });
  expect((await tenant.primary.owners.page({ of: { type: "Nothing" }, first: 1 })).totalCount).toBe(0);
  expect(budget.usedBytes).toBe(0);
  await writes.registerReactants([{ ...post("new"), group: "none" }]);
  expect((await read(of)).totalCount).toBe(1);
  expect(budget.usedBytes).toBeGreaterThan(0);
});

test("a small heap lowers the budget, and the refusal names it", () => {
  const budget = new MemoryBudget(1024, 300 * 2 ** 20);
  const [older, newer] = [part(60), part(60)];
  for (const it of [older, newer]) budget.use([it]);
  expect([older.evict.mock.calls.length, newer.evict.mock.calls.length]).toEqual([1, 0]);
  expect(() => budget.use([part(101)])).toThrow(/100 MB.*--max-old-space-size/);
});

test.each([
  ["small rankings in use", () => many(80, () => part(1, { reads: 2 })), { rows: 1e6 }],
  ["a large ranking that was read once", () => [part(85, { rows: 1e6 })], {}],
  ["a ranking that takes nearly all the memory", () => [part(99, { rows: 1e6, reads: 2 })], {}],
  ["rankings in use, while they load", () => many(80, () => part(1, { reads: 2 })), { isLoading: true }],
])("one-off reads always find room, and never push out %s", (_what, partsToKeep, oneOff) => {
  const budget = new MemoryBudget(100, Infinity);
  const kept = partsToKeep();
  for (const it of kept) budget.use([it]);
  const oneOffs = many(200, (at) =>
    part(1 + (at % 5), { ...oneOff, rows: oneOff["rows"] ?? 10 ** (at % 5) }),
  );
  for (const it of oneOffs) budget.use([it]);
  expect([...kept, ...oneOffs.slice(-2)].filter(({ evict }) => evict.mock.calls.length > 0)).toEqual([]);
  expect(budget.usedBytes / 2 ** 20).toBeLessThanOrEqual(kept[0].bytes > 87.5 * 2 ** 20 ? 112.5 : 100);
});

test("what has not been read for a day gives up its place, however large", () => {
  const budget = new MemoryBudget(100, Infinity);
  const [idle, fresh] = [part(80, { rows: 1e6, reads: 2 }), many(30, () => part(1))];
  budget.use([idle]);
  const clock = jest.spyOn(performance, "now").mockReturnValue(performance.now() + 25 * 3_600_000);
  for (const it of fresh) budget.use([it]);
  clock.mockRestore();
  expect([idle, ...fresh].filter(({ evict }) => evict.mock.calls.length > 0)).toEqual([idle]);
});

test("readers that wait together share a snapshot, until it has taken too long", async () => {
  const { snapshots } = (await openTenant(sqlite)).context;
  const opened = jest.spyOn(snapshots.boards.source, "snapshot");
  let now = performance.now();
  const clock = jest.spyOn(performance, "now").mockImplementation(() => now);
  // The first has a snapshot to itself, and the others gather meanwhile. Four of them fill the next.
  const reads = many(9, () => snapshots.read(async () => ({ value: (now += 2.1) })));
  await Promise.all(reads).finally(() => clock.mockRestore());
  expect(opened).toHaveBeenCalledTimes(3);
});
