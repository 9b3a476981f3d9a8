import { expect, jest, test } from "@jest/globals";
import { nextEvents } from "../../src/live/events.js";
import { cleanUp, sqlite } from "../support/backends.js";
import { startServer } from "../support/server.js";
import { post } from "../support/tenant.js";
import { EVENTS, eventCursor, like, likeAll, numbered, REACT, usersOf } from "../support/votes.js";
import { eventually, manualClock } from "../support/waiting.js";

const MINUTE = 60_000;
const MODERATOR_KEY = "a-moderator-key-for-tests-0123456789abcdef";
const REGISTER = "mutation ($inputs: [ReactantInput!]!) { registerReactants(inputs: $inputs) { key } }";
const REF = '{ type: "Post", key: "1" }';
const STATE = '{ sealed version total { count } counter(type: "Like") { viewerHasReacted } }';
const TOP = '(of: { type: "Post", by: COUNT }) { nodes { score reactant { key total { count } } } }';

async function start() {
  const clock = manualClock();
  const config = {
    auth: { keys: [{ name: "mo", key: MODERATOR_KEY, role: "moderator" }] },
    limits: { pushIntervalMs: 0 },
  };
  const server = await startServer(sqlite, config, { clock });
  const inMinutes = (minutes) => new Date(clock.now() + minutes * MINUTE).toISOString();
  const seal = (minutes, key = "1") =>
    server.admin.get(REGISTER, { inputs: [{ ...post(key), revealsAt: minutes && inMinutes(minutes) }] });
  return { server, config, clock, seal, inMinutes, moderator: server.withToken(MODERATOR_KEY) };
}

const read = (caller, key = "1") => caller.get(`{ reactant(ref: { type: "Post", key: "${key}" }) ${STATE} }`);

async function watch(caller, selection) {
  const feed = (await caller.socket()).subscribe(`subscription { ${selection} }`);
  await feed.received(1);
  return feed;
}

test("staff see the votes, voters their own, and at the reveal every process pushes the result", async () => {
  const { server, config, clock, seal, moderator } = await start();
  const second = await startServer(sqlite, config, { clock, database: server.database });
  await like(server, "early", "0");
  await seal(5);
  const [staff, ann, visitor] = await Promise.all(
    [second.withToken(MODERATOR_KEY), second.user("ann"), second.anonymous].map((caller) =>
      watch(caller, `reactantsChanged(refs: [${REF}]) ${STATE}`),
    ),
  );
  const ranking = await watch(second.anonymous, `rankingChanged${TOP}`);
  const staffRanking = await watch(second.admin, `rankingChanged${TOP}`);
  const rowsOf = ({ nodes }) =>
    nodes.map(({ score, reactant }) => [reactant.key, score, reactant.total.count].join());

  await likeAll(server, ["ann", "bob"]);
  const { version } = visitor.pushes[0][0];
  expect((await ann.received(2))[1]).toEqual([
    { sealed: true, version, total: { count: 0 }, counter: { viewerHasReacted: true } },
  ]);
  expect((await staff.received(2))[1]).toMatchObject([{ sealed: false, total: { count: 2 } }]);
  expect(rowsOf((await staffRanking.received(2))[1])).toEqual(["0,1,1", "1,0,2"]);
  const list = `{ reactant(ref: ${REF}) { reactions { totalCount nodes { reacter { key } } } } }`;
  expect(await server.user("ann").get(list)).toEqual({
    reactions: { totalCount: 1, nodes: [{ reacter: { key: "ann" } }] },
  });
  expect((await moderator.get(list)).reactions.totalCount).toBe(2);
  // This puts the sealed reactant among those that a first page keeps.
  expect(rowsOf(await server.anonymous.get(`{ ranking${TOP} }`))).toEqual(["0,1,1", "1,0,0"]);

  clock.advance(5 * MINUTE);
  expect(rowsOf(await server.anonymous.get(`{ ranking${TOP} }`))).toEqual(["1,2,2", "0,1,1"]);
  expect(rowsOf((await ranking.received(2))[1])).toEqual(["1,2,2", "0,1,1"]);
  expect((await visitor.received(2))[1]).toMatchObject([{ sealed: false, total: { count: 2 } }]);
});

test("in a crowd, a sealed vote is pushed to its voter alone", async () => {
  const { server, seal } = await start();
  await seal(5);
  const voters = numbered(105);
  const feeds = await Promise.all(
    voters.map((key) =>
      watch(server.user(key), `reactantsChanged(refs: [${REF}, { type: "Post", key: "2" }]) ${STATE}`),
    ),
  );
  for (const at of [0, 1, 2]) {
    await server.user(voters[at]).get(REACT, { input: { reactant: post("1"), type: "Like" } });
    expect((await feeds[at].received(2))[1][0].counter).toEqual({ viewerHasReacted: true });
  }
  await seal(null);
  await eventually(() => feeds.every(({ pushes }) => !pushes.at(-1)[0].sealed));
  expect(feeds.map(({ pushes }) => pushes.length)).toEqual(voters.map((_key, at) => (at < 3 ? 3 : 2)));
});

test("a sealed vote is no occasion to push others a ranking that time has changed", async () => {
  const { server, clock, seal } = await start();
  await seal(5);
  const selection = `rankingChanged(of: { type: "Post" }) { asOf nodes { reactant ${STATE} } }`;
  const [visitor, ann] = [
    await watch(server.anonymous, selection),
    await watch(server.user("ann"), selection),
  ];
  let wakes = 0;
  const ofPeriod = server.tenant.values
    .ranking({ of: { type: "Post", period: "HOUR" }, first: 1 })
    .watch(() => wakes++);
  cleanUp(() => ofPeriod.stop());
  clock.advance(MINUTE);
  await like(server, "ann");
  await ann.received(2);
  expect(wakes).toBe(0);
  await like(server, "bob", "2");
  expect((await visitor.received(2))[1].nodes).toHaveLength(2);
  expect(wakes).toBe(1);
});

test("a seal can be set late, moved, cleared and set again, and each step raises the version", async () => {
  const { server, clock, seal } = await start();
  await like(server, "ann");
  let last = await read(server.anonymous);
  const saveType = () => server.tenant.writes.saveReactionType({ name: "Wow", mass: 1 });
  for (const [step, sealed] of [
    [() => seal(1), true],
    [() => seal(2), true],
    [saveType, true],
    [() => clock.advance(2 * MINUTE), false],
    [() => seal(1), true],
    [() => clock.advance(MINUTE), false],
    [() => seal(null), false],
    [() => seal(1), true],
    [() => seal(-1), false],
  ] as const) {
    await step();
    const now = await read(server.anonymous);
    expect(now).toMatchObject({ sealed, total: { count: sealed ? 0 : 1 } });
    expect(now.version).toBeGreaterThan(last.version);
    last = now;
  }
});

test("sealed events reach staff and their own reacter, and nobody else even after the reveal", async () => {
  const { server, clock, seal } = await start();
  await server.tenant.writes.saveReactionType({ name: "Like", publicReacters: true });
  await seal(1);
  const after = await eventCursor(server);
  await likeAll(server, ["ann", "bob"]);
  clock.advance(MINUTE);
  await like(server, "cy");
  for (const [caller, seen] of [
    [server.admin, ["ann", "bob", "cy"]],
    [server.user("bob"), ["bob", "cy"]],
    [server.anonymous, ["cy"]],
  ] as const) {
    const feed = (await caller.socket()).subscribe(EVENTS, { after });
    expect(usersOf(await feed.received(seen.length))).toEqual(seen);
  }
});

test("a late seal keeps the earlier events back only while it lasts, and only then costs a look at the reactants", async () => {
  const { server, clock, seal } = await start();
  const { store } = server.tenant;
  async function readLog() {
    const from = { query: jest.fn((statement) => store.database.query(statement)) };
    const { events } = await nextEvents(store, 0, 1000, { from });
    return [from.query.mock.calls.length, ...events.map(({ sealed }) => sealed)];
  }
  await like(server, "before");
  expect(await readLog()).toEqual([1, false]);
  await seal(1);
  await like(server, "during");
  expect(await readLog()).toEqual([2, true, true]);
  clock.advance(MINUTE);
  expect(await readLog()).toEqual([1, false, true]);
});

test("a merge cannot bring sealed votes out early", async () => {
  const { server, seal, moderator } = await start();
  await Promise.all([seal(5), seal(4, "sooner"), seal(null, "open"), seal(6, "later")]);
  await like(server, "ann");
  const merge = (from, into) =>
    moderator.code(
      `mutation { mergeReactants(from: { type: "Post", key: "${from}" }, into: { type: "Post", key: "${into}" }) { key } }`,
    );
  expect([await merge("1", "open"), await merge("1", "sooner")]).toEqual(["CONFLICT", "CONFLICT"]);
  expect([await merge("1", "new"), await merge("new", "later")]).toEqual([undefined, undefined]);
  expect(await read(server.anonymous, "new")).toMatchObject({ sealed: true });
  expect(await read(server.anonymous, "later")).toMatchObject({ sealed: true, total: { count: 0 } });
  expect(await read(moderator, "later")).toMatchObject({ total: { count: 1 } });
});

test("only an admin sets revealsAt, and a change of it is recorded", async () => {
  const { server, seal, inMinutes, moderator } = await start();
  await seal(5);
  expect(await moderator.code(REGISTER, { inputs: [{ ...post("1"), revealsAt: null }] })).toBe("FORBIDDEN");
  await seal(null);
  const { nodes } = await moderator.get("{ moderationLog { nodes { actor change } } }");
  expect(nodes).toHaveLength(1);
  expect(nodes[0].actor).toBe("admin");
  expect(JSON.stringify(nodes[0].change)).toContain(inMinutes(5));
  await expect(
    server.tenant.writes.registerReactants([{ ...post("1"), revealsAt: new Date(NaN) }]),
  ).rejects.toMatchObject({ code: "BAD_USER_INPUT", message: expect.stringContaining("revealsAt") });
});
