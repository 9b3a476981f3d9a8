/** Rankings that are in use stay in memory through a restart, and when reaction types come and go. */
import { describe, expect, jest, test } from "@jest/globals";
import { backends, cleanUp, sqlite } from "../support/backends.js";
import { startServer } from "../support/server.js";
import { openTenant, post, user } from "../support/tenant.js";
import { eventually, manualClock } from "../support/waiting.js";
import { WarmUp } from "../../src/rankings/warm-up.js";

const HOUR = 3_600_000;
const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const react = (who, what, type = "Like", more = {}) => ({
  reacter: user(who),
  reactant: post(what),
  type,
  ...more,
});
const pageOf = ({ rankings }, of) => rankings.page({ of: { type: "Post", ...of }, first: 10 });
const readiness = async ({ origin }) => (await fetch(`${origin}/readyz`)).status;

describe.each(backends)("after a restart on $name", (backend) => {
  test("the rankings that were in use are loaded before /readyz says yes, and the one-offs are not", async () => {
    const clock = manualClock();
    const old = await startServer(backend, {}, { clock });
    const { writes, primary } = old.tenant;
    await writes.registerReactants(
      many(6, (at) => ({ ...post(at), group: `g${at % 3}`, owner: user("ada") })),
    );
    await writes.react(react("bob", 4));
    for (const name of ["Kept", "Deleted"])
      await writes.saveFormula({ name, expression: `decayed(${name.length})` });
    const inUse = [
      { by: "TRENDING" },
      { formula: "Kept", period: "WEEK" },
      {
        by: "RANDOM",
        seed: "a private seed",
        where: { notOwners: [user("eve")], notTags: ["a private tag"] },
      },
      { season: { unit: "DAY", back: 1 } },
      { group: "g0" },
      { group: "g1" },
    ];
    const oneOffs = [
      { group: "g2" },
      { season: { unit: "DAY", back: 9 } },
      { period: "MONTH" },
      { where: { open: true } },
    ];
    for (const of of [{ formula: "Deleted" }, ...inUse, ...inUse, ...oneOffs]) await pageOf(primary, of);
    await primary.owners.page({ of: { type: "Post" }, first: 1 });
    await writes.deleteFormula("Deleted");
    await old.close();
    expect(JSON.stringify(await old.database.query("SELECT * FROM plaudit_used_rankings"))).not.toMatch(
      /private|eve/,
    );

    // However long it was down.
    clock.advance(72 * HOUR);
    const server = await startServer(backend, {}, { clock, database: old.database });
    await eventually(async () => (await readiness(server)) === 200);
    const scans = jest.spyOn(server.tenant.store.database, "scan");
    for (const of of inUse) await pageOf(server.tenant.primary, of);
    await server.tenant.primary.owners.page({ of: { type: "Post" }, first: 1 });
    expect(scans).not.toHaveBeenCalled();
    for (const of of oneOffs) await pageOf(server.tenant.primary, of);
    expect(scans).toHaveBeenCalledTimes(oneOffs.length);
    expect(server.logger.entries.filter(({ level }) => level === "error")).toEqual([]);
  });

  test("the store has the 1,000 largest that were read within a day, and is written once an hour", async () => {
    const clock = manualClock();
    const { tenant, writes, rankings, database } = await openTenant(backend, {}, { clock });
    await writes.registerReactants([
      ...many(150, (at) => ({ ...post(at), group: `g${at}` })),
      { ...post("second"), group: "g149" },
    ]);
    const stored = async () => {
      await tenant.warmUp.save();
      return (await database.query("SELECT ranking FROM plaudit_used_rankings")).map(
        ({ ranking }) => ranking,
      );
    };
    const groups = many(150, (at) => `g${at}`);
    for (const by of ["BEST", "HOT", "COUNT", "WEIGHT", "NEWEST", "WILSON", "GRAVITY"])
      for (const first of [0, 0]) await rankings.groups({ of: { type: "Post", by }, groups, first });
    const all = await stored();
    expect([all.length, all.filter((text) => text.includes("g149")).length]).toEqual([1000, 7]);

    const transactions = jest.spyOn(tenant.store.database, "transaction");
    clock.advance(HOUR - 1);
    await pageOf({ rankings }, { group: "g149" });
    await stored();
    expect(transactions).not.toHaveBeenCalled();
    clock.advance(24 * HOUR);
    await pageOf({ rankings }, { group: "g149" });
    expect(await stored()).toEqual([expect.stringContaining("g149")]);
  });
});

test("/readyz waits for the loads for 30 seconds at most, and a shutdown does not wait for them", async () => {
  const loads = jest.spyOn(WarmUp.prototype, "load").mockReturnValue(new Promise(() => undefined));
  cleanUp(() => loads.mockRestore());
  const clock = manualClock();
  const server = await startServer(sqlite, {}, { clock });
  expect([await readiness(server), await server.anonymous.code("{ reactionTypes { name } }")]).toEqual([
    503,
    undefined,
  ]);
  expect(server.logger.entries.filter(({ level }) => level === "warn")).toEqual([]);
  clock.advance(30_000);
  expect(await readiness(server)).toBe(200);
  await server.close();
});

describe("when reaction types come and go", () => {
  const RANKINGS = [
    {},
    { period: "HOUR" },
    { by: "TRENDING" },
    { by: "COUNT", group: "g" },
    { by: "WILSON" },
  ];

  /** A reader with every ranking loaded, and another instance that writes. */
  async function open() {
    const clock = manualClock(Date.parse("2030-01-09T12:00:00Z"));
    const reader = await openTenant(sqlite, {}, { clock });
    const another = () => openTenant(sqlite, {}, { clock, database: reader.database });
    const { writes } = await another();
    await writes.registerReactants(many(3, (at) => ({ ...post(at), group: "g" })));
    await writes.reactMany([react("ada", 0), react("bob", 0), react("ada", 1, "Dislike")]);
    const scores = (from, of) =>
      pageOf(from, of).then(({ edges }) => edges.map(({ node }) => [node.reactant.key, node.score]));
    const all = (from) => Promise.all(RANKINGS.map((of) => scores(from, of)));
    await all(reader);
    const scans = jest.spyOn(reader.tenant.store.database, "scan");
    /** They must be what a new process loads. */
    const check = async () => expect(await all(reader)).toEqual(await all(await another()));
    return { reader, writes, clock, scans, check, scores };
  }

  test("no board is loaded again, and every score is exact", async () => {
    const { writes, clock, scans, check } = await open();
    await writes.saveReactionType({ name: "Love", mass: 3 });
    await writes.saveReactionType({ name: "Star", mass: 0, minRate: 1, maxRate: 4 });
    await writes.reactMany([react("ada", 1, "Love"), react("ada", 2, "Star", { rate: 3 })]);
    await check();
    clock.advance(HOUR / 2);
    await writes.reactMany([react("bob", 0, "Star", { rate: 2 }), react("bob", 2, "Love")]);
    clock.advance(HOUR / 2);
    await check();
    await writes.deleteReactionType("Star", { deleteReactions: true });
    await check();
    // It gets the id that Star had.
    await writes.saveReactionType({ name: "Boo", mass: -2 });
    await writes.react(react("bob", 0, "Boo"));
    await writes.deleteReactionType("Love", { deleteReactions: true });
    await check();
    expect(scans).not.toHaveBeenCalled();

    await writes.saveReactionType({ name: "Boo", mass: -5 });
    await check();
  });

  test("a column that was planned before a type was added has that type's reactions too", async () => {
    const { reader, writes, scans, scores } = await open();
    scans.mockImplementationOnce(async (work) => {
      await writes.saveReactionType({ name: "Love", mass: 3 });
      await writes.react(react("ada", 2, "Love"));
      return reader.tenant.store.database.scan(work);
    });
    expect((await scores(reader, { by: "WEIGHT", period: "DAY" }))[0]).toEqual(["2", 3]);
  });
});
