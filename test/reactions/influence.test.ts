import { describe, expect, test } from "@jest/globals";
import { resolveSettings } from "../../src/config/settings.js";
import { nextEvents } from "../../src/live/events.js";
import { findDrift } from "../../src/reactions/maintenance/drift.js";
import { backends, sqlite } from "../support/backends.js";
import { deployment } from "../support/deployment.js";
import { on, REACT } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { post, user } from "../support/tenant.js";
import { manualClock } from "../support/waiting.js";
import { lines, openStore, POSTS } from "../transfer/stores.js";

const STAR = { name: "Star", mass: 2, minRate: 1, maxRate: 5 };
const GUEST = { type: "Guest", key: "g" };
const like = (reacter, key, more = {}) => ({ reacter, reactant: post(key), type: "Like", ...more });
const give = ({ writes }, reacter, influence) => writes.registerReacters([{ ...reacter, influence }]);
const weights = async ({ reads }, ...keys) =>
  (await reads.reactants(keys.map(post))).map(({ total }) => total.weight);
const [ada, bob] = [user("ada"), user("bob")];

describe.each(backends)("on $name", (backend) => {
  test("a long job reaches every open reactant, and a recount and an export reproduce the totals", async () => {
    const clock = manualClock(Date.parse("2030-01-01"));
    const store = await openStore(backend, { influence: { Guest: 0 } }, { clock });
    const { writes, reads, table, database } = store;
    await writes.saveReactionType(STAR);
    const keys = Array.from({ length: 300 }, (_, at) => at);
    await writes.reactMany(keys.map((key) => like(ada, key)));
    await writes.reactMany([
      like(ada, "s", { type: "Star", rate: 5 }),
      like(bob, "s", { type: "Star", rate: 2 }),
      like(GUEST, "s", { type: "Star", rate: 2 }),
    ]);
    const closing = keys.slice(0, 120).map((key) => ({ ...post(key), closesAt: new Date(clock.now()) }));
    await writes.registerReactants(closing);
    const { sequence } = await store.store.state(store.store.database);

    await writes.registerReacters([3, 10_000].map((influence) => ({ ...ada, influence })));

    const expected = keys.map((key) => (key < 120 ? 1 : 10_000));
    expect(await weights(store, ...keys)).toEqual(expected);
    const [{ counters }] = await reads.reactants([post("s")]);
    expect(counters.at(-1)).toMatchObject({ count: 3, meanRate: 3, weight: 100_004 });
    expect((await nextEvents(store.store, sequence, Infinity)).events).toEqual([]);

    // Neither reopening, nor the same influence again, nor the same vote again rewrites a reaction.
    await writes.registerReactants([{ ...post(0), closesAt: null }]);
    await give(store, ada, 10_000);
    await writes.react(like(ada, 0));
    await database.query(`UPDATE ${table("reaction_counters")} SET weighted_count = 5 WHERE count = 3`);
    await database.query(
      `UPDATE ${table("reaction_counters")} SET weighted_rates_hundredths = 5 WHERE weighted_count = 1`,
    );
    expect((await writes.recount()).corrected).toBe(121);
    expect(await weights(store, ...keys)).toEqual(expected);

    // Its setting must not override what the export says, and Ada's vote there must follow her influence.
    const copy = await openStore(sqlite, { influence: { User: 4 } }, { clock });
    await copy.writes.react(like(ada, "own"));
    expect((await copy.load(await store.dump())).outcome).toBe("imported");
    expect(await weights(copy, ...keys, "s", "own")).toEqual([...expected, 100_004, 10_000]);
    expect((await copy.reads.reacters([ada, bob, GUEST])).map((it) => it.influence)).toEqual([10_000, 1, 0]);
  });

  test("the largest mass, rate and influence together overflow no sum", async () => {
    const store = await openStore(backend, { influence: { User: 10_000 } });
    const { writes, rankings } = store;
    await writes.saveReactionType({ name: "Huge", mass: -128, maxRate: 99.99 });
    await writes.reactMany([ada, bob].map((it) => like(it, 1, { type: "Huge", rate: 99.99 })));
    const scoreOf = async (of) =>
      (await rankings.page({ of: { type: "Post", by: "WEIGHT", ...of }, first: 1 })).edges[0].node.score;
    const one = -128 * 9999 * 100;
    expect([await scoreOf({}), await scoreOf({ period: "DAY" }), await scoreOf({ without: [bob] })]).toEqual([
      2 * one,
      2 * one,
      one,
    ]);
    expect([await weights(store, 1), (await writes.recount()).corrected]).toEqual([[2 * one], 0]);
  });
});

test("a recount keeps the changes of influence that are made while it counts", async () => {
  const store = await openStore(sqlite);
  const { writes, database, tenant } = store;
  await writes.reactMany([like(ada, 1), like(bob, 1)]);
  await database.query("UPDATE plaudit_reaction_counters SET count = 9");
  const { task } = tenant.writer;
  // Between the recount's snapshot and its repair.
  tenant.writer.task = async (...repair) => {
    tenant.writer.task = task;
    await give(store, ada, 7);
    return tenant.writer.task(...repair);
  };

  expect((await writes.recount()).corrected).toBe(1);
  expect(await weights(store, 1)).toEqual([8]);
  expect((await findDrift(store.store, {})).corrected).toBe(0);
});

test("a claim gives a guest's reactions the account's influence unless they are closed, and a renaming keeps it", async () => {
  const store = await openStore(sqlite, { influence: { Guest: 0, User: 2 } });
  const { writes } = store;
  await writes.reactMany([like(GUEST, 1), like(GUEST, 2)]);
  await writes.registerReactants([{ ...post(2), closesAt: new Date(0) }]);
  await writes.mergeReacters(GUEST, ada, { asUser: true });
  expect(await weights(store, 1, 2)).toEqual([2, 0]);

  await give(store, ada, 5);
  await writes.mergeReacters(ada, bob);
  await store.load(lines("reacter,reactant,type", "bob,3,Like", "new,4,Like"), POSTS);
  expect(await weights(store, 1, 2, 3, 4)).toEqual([5, 0, 5, 2]);

  await give(store, bob, null);
  expect(await weights(store, 1)).toEqual([2]);
});

test("a tenant's setting overrides the top-level one type by type, and a bad one stops the start", () => {
  const { tenants } = resolveSettings({
    influence: { Guest: 0, Bot: 0 },
    tenants: { a: { influence: { Bot: 3 } } },
  });
  expect(Object.fromEntries(tenants[1].influence)).toEqual({ Guest: 0, Bot: 3 });
  expect(() => resolveSettings({ influence: { Guest: 0.5 } })).toThrow(/influence\.Guest/);
});

test("only staff and that reacter learn an influence, from the reacter, a list or an event", async () => {
  const server = await startServer(sqlite);
  const set = (influence) => `mutation { registerReacters(inputs: [
    { key: "bob", influence: 2 }, { key: "ada", influence: ${influence} }], reason: "regulars") { influence } }`;
  const cursor = await server.admin.get("{ eventCursor }");
  for (const bad of [-1, 10_001]) expect(await server.admin.code(set(bad))).toBe("BAD_USER_INPUT");
  expect(await server.user("ada").code(set(7))).toBe("FORBIDDEN");
  expect(await server.admin.get('{ reacter(ref: { key: "bob" }) { registered influence } }')).toEqual({
    registered: false,
    influence: 1,
  });

  expect(await server.admin.get(set(7))).toEqual([{ influence: 2 }, { influence: 7 }]);
  expect((await server.user("ada").get(REACT, on(1))).reaction.weight).toBe(7);
  async function seenBy(caller) {
    const { data } = await caller.request(`{ reacter(ref: { key: "ada" }) { influence }
      reactant(ref: { type: "Post", key: 1 }) { reactions { nodes { weight } } } }`);
    const feed = (await caller.socket()).subscribe(
      `subscription { reactionEvents(after: "${cursor}") { reaction { weight } } }`,
    );
    const [event] = await feed.received(1);
    return [data.reacter.influence, data.reactant.reactions.nodes[0].weight, event.reaction.weight];
  }
  for (const caller of [server.admin, server.user("ada")]) expect(await seenBy(caller)).toEqual([7, 7, 7]);
  for (const caller of [server.anonymous, server.user("bob")])
    expect(await seenBy(caller)).toEqual([null, 1, 1]);
  expect(
    (await server.admin.get("{ moderationLog(first: 1) { nodes { action actor reason change } } }")).nodes,
  ).toEqual([
    {
      action: "SET_INFLUENCE",
      actor: "admin",
      reason: "regulars",
      change: { influence: { before: 1, after: 7 } },
    },
  ]);
});

test("the command sets an influence, and refuses one that is out of range", async () => {
  const store = await openStore(sqlite);
  const site = deployment(store.database);
  await store.writes.reactMany([like(ada, 1), like(bob, 1)]);
  const { stdout } = await site.run("influence", "ada", "bob", "--set", "3", "--reason", "regulars");
  expect(stdout).toMatch(/User +bob +no +no +3 /);
  expect((await site.run("influence", "ada", "--set", "1.5")).stderr).toMatch(/^BAD_USER_INPUT/);
  expect(await weights(store, 1)).toEqual([6]);
  expect((await site.run("moderation-log")).stdout).toMatch(/SET_INFLUENCE.*User bob +regulars/);
});
