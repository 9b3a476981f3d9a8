import { describe, expect, jest, test } from "@jest/globals";
import { Scoreboard } from "../../src/rankings/pages/scoreboard.js";
import { RankingRead } from "../../src/rankings/ranking-read.js";
import { trimLog } from "../../src/reactions/maintenance/trim.js";
import { backends } from "../support/backends.js";
import { openTenant, post, user } from "../support/tenant.js";
import { manualClock } from "../support/waiting.js";

const HOUR = 3_600_000;
const like = (who, what, more = {}) => ({ reacter: user(who), reactant: post(what), type: "Like", ...more });
const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));

describe.each(backends)("boards on $name", (backend) => {
  /** A reader, and another instance that writes. `loads` counts the reader's scans. */
  async function open(config = {}) {
    const clock = manualClock();
    const reader = await openTenant(backend, config, { clock });
    const writer = await openTenant(backend, {}, { clock, database: reader.database });
    const scans = jest.spyOn(reader.tenant.store.database, "scan");
    const top = async (of = {}) => {
      const { edges, totalCount } = await reader.rankings.page({
        of: { type: "Post", by: "COUNT", ...of },
        first: 1,
      });
      return [edges[0]?.node.reactant.key, edges[0]?.node.score, totalCount];
    };
    return { ...writer, clock, top, scans, reader, loads: () => scans.mock.calls.length };
  }

  test("are loaded once for readers that come together, and then have each write as soon as it is acknowledged", async () => {
    const { writes, top, loads } = await open();
    await Promise.all(many(5, () => top({ period: "DAY" })));
    for (let count = 1; count <= 10; count++) {
      await writes.reactMany(many(count, (who) => like(who, count)));
      expect(await top({ period: "DAY" })).toEqual([String(count), count, count]);
    }
    for (let batch = 0; batch < 3; batch++)
      await writes.reactMany(many(1500, (who) => like(`${batch} ${who}`, 1)));
    expect(await top({ period: "DAY" })).toEqual(["1", 4501, 10]);
    expect(loads()).toBe(2);
  });

  test("filter by somebody who has reacted to thousands", async () => {
    const { writes, rankings } = await open();
    await writes.reactMany([like("other", "x"), ...many(4500, (what) => like("busy", what))]);
    const count = async (filter) =>
      (await rankings.page({ of: { type: "Post" }, first: 1, filter })).totalCount;
    expect([await count({ reactedBy: user("busy") }), await count({ notReactedBy: user("busy") })]).toEqual([
      4500, 1,
    ]);
  });

  test("are loaded again when the log no longer tells what changed", async () => {
    const { tenant, writes, top, loads, clock } = await open();
    await writes.react(like("a", 1));
    await top();
    await writes.reactMany([like("a", 2), like("b", 2)]);
    clock.advance(1);
    await trimLog(tenant.writer, clock.now());
    expect([await top(), loads()]).toEqual([["2", 2, 2], 2]);
  });

  test("are loaded again after a commit record of another version, whose changes they cannot read", async () => {
    const { tenant, database, writes, top, loads } = await open();
    await writes.react(like("a", 1));
    await top();
    await writes.reactMany([like("a", 2), like("b", 2)]);
    const events = tenant.store.layout.names.table("events");
    await database.query(`UPDATE ${events} SET detail = REPLACE(detail, '{"version":', '{"version":9')`);
    expect([await top(), loads()]).toEqual([["2", 2, 2], 2]);
  });

  test("miss no write that is made during a load, and count none twice", async () => {
    const { writes, top, scans, reader } = await open();
    await writes.react(like("first", 1));
    const { database } = reader.tenant.store;
    const scan = Object.getPrototypeOf(database).scan.bind(database);
    let voters = 1;
    // Another ranking's read has the boards follow the log meanwhile.
    const vote = async () => {
      await writes.reactMany([like(voters++, 1), like("new", `new${voters}`)]);
      await top({ type: "Other" });
    };
    await top({ type: "Other" });
    scans.mockImplementation(async (work) => {
      await vote();
      return scan((snapshot) =>
        work({ ...snapshot, query: (statement) => snapshot.query(statement).finally(vote) }),
      );
    });
    const inPeriod = await top({ period: "DAY" });
    expect(inPeriod).toEqual(["1", voters, voters]);
    expect(voters).toBeGreaterThan(6);
  });

  test.each([
    ["each at a time of its own", 1, 2],
    ["all in one millisecond", 0, 3],
  ])("take thousands of reactions off a window's edge, %s", async (_what, apart, expectedLoads) => {
    const { writes, top, clock, loads } = await open();
    await writes.reactMany(
      many(5000, (who) => like(who, 1, { createdAt: new Date(clock.now() - 1 - who * apart) })),
    );
    await writes.react(like("last", 1));
    expect(await top({ period: "HOUR" })).toEqual(["1", 5001, 1]);
    clock.advance(HOUR - 1);
    expect([await top({ period: "HOUR" }), loads()]).toEqual([["1", 1, 1], expectedLoads]);
  });

  test("that cannot fit are refused by the setting's name, while a group of the same type is served", async () => {
    const { writes, top, loads } = await open({ limits: { maxRankingMemoryMb: 1 } });
    const register = (from, count) =>
      writes.registerReactants(
        many(count, (at) => ({ ...post(`a long key ${from + at}`), group: `g${at % 100}` })),
      );
    const refusal = { code: "LIMIT_EXCEEDED", message: expect.stringContaining("limits.maxRankingMemoryMb") };
    // At first it is found out while loading, and later from the count alone.
    for (const [from, count] of [
      [0, 30_000],
      [30_000, 6000],
    ]) {
      await register(from, count);
      const of = { by: from === 0 ? "COUNT" : "WEIGHT" };
      for (let again = 0; again < 2; again++) await expect(top(of)).rejects.toMatchObject(refusal);
    }
    expect(loads()).toBe(2);
    expect((await top({ group: "g7" }))[2]).toBe(360);
  });

  test("are scored once for readers that come together, and miss no owner who arrives meanwhile", async () => {
    const { writes, top } = await open();
    for (let block = 0; block < 17; block++)
      await writes.registerReactants(many(2048, (at) => post(block * 2048 + at)));
    await writes.registerReacters([user("ada")]);
    const owned = { where: { owner: user("ada") } };
    await top({ ...owned, by: "NEWEST" });
    const rebuilds = jest.spyOn(Scoreboard.prototype, "rebuild");
    await Promise.all(many(5, () => top()));
    expect(new Set(rebuilds.mock.contexts).size).toBe(1);

    // The reactant gets its owner after the read has been planned, and before it is scored.
    const scores = RankingRead.prototype["score"];
    const score = jest.spyOn(RankingRead.prototype, "score" as never).mockImplementationOnce(async function (
      ...args
    ) {
      await writes.registerReactants([{ ...post(9999), owner: user("ada") }]);
      await top();
      return scores.apply(this, args);
    } as never);
    expect(await top(owned)).toEqual(["9999", 0, 1]);
    expect(score).toHaveBeenCalled();
    jest.restoreAllMocks();
  });

  test("leave nothing of a decayed weight once its reactions are taken back", async () => {
    const { writes, top, clock } = await open();
    const votes = many(5, (who) => like(who, 1, { createdAt: new Date(clock.now() - who * 1_234_567) }));
    const any = () => top({ by: undefined, expression: "decayed(24) != 0" });
    await writes.reactMany(votes);
    expect(await any()).toEqual(["1", 1, 1]);
    for (const vote of votes) await writes.unreact(vote);
    expect(await any()).toEqual(["1", 0, 1]);
  });
});
