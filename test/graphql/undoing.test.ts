import { expect, test } from "@jest/globals";
import { sqlite } from "../support/backends.js";
import { on, REACT, REACTANT } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { post, user } from "../support/tenant.js";

const ENTRY =
  "{ id action actor reason undoable undoneAt owners { key } reactants { key } reacters { reacter { key } } }";
const DISCOUNT = `mutation ($by: [ReacterRef!]!, $scope: DiscountScope!) {
  discountReactions(by: $by, scope: $scope, reason: "a ring") ${ENTRY} }`;
const UNDO = `mutation ($id: ID!) { undoModeration(id: $id, reason: "wrong") ${ENTRY} }`;
const LOG = `{ moderationLog { nodes ${ENTRY} } }`;
const PREVIEW = `query ($without: [ReacterRef!], $only: DiscountScope) {
  ranking(of: { type: "Post", by: COUNT, without: $without, withoutOnly: $only }) { nodes { score } } }`;

const MODERATOR = { name: "mo", role: "moderator", key: "a-moderator-key-for-tests-0123456789" };

async function start() {
  const server = await startServer(sqlite, { limits: { maxBatchSize: 3 }, auth: { keys: [MODERATOR] } });
  const { admin, tenant } = server;
  const newest = async () => (await admin.get(LOG)).nodes[0];
  /** Gives the entry's id. */
  const moderate = (keys, flags) =>
    tenant.writes
      .moderateReacters(keys.map(user), flags)
      .then(newest)
      .then(({ id }) => id);
  const flagged = async (flag, ...keys) =>
    (await tenant.primary.reads.reacters(keys.map(user))).map((it) => it[flag]);
  return {
    ...server,
    moderator: server.withToken(MODERATOR.key),
    newest,
    moderate,
    flagged,
    undo: (id) => admin.get(UNDO, { id }),
  };
}

test("a scoped discount is previewed, made, recorded and undone once, and a refusal changes nothing", async () => {
  const { admin, user: as, tenant, newest, undo, database } = await start();
  await tenant.writes.registerReactants([{ ...post(1), owner: user("ada") }]);
  for (const key of [1, 2]) await as("ring").get(REACT, on(key));
  const [by, scope] = [[user("ring")], { owners: [user("ada")], reactants: [post(7)] }];
  const count = async () => (await admin.get(REACTANT, { ref: post(1) })).total.count;
  expect((await admin.get(PREVIEW, { without: by, only: scope })).nodes).toEqual([
    { score: 1 },
    { score: 0 },
  ]);

  const entry = await admin.get(DISCOUNT, { by, scope });
  const subjects = {
    owners: [{ key: "ada" }],
    reactants: [{ key: "7" }],
    reacters: [{ reacter: { key: "ring" } }],
  };
  expect(entry).toMatchObject({
    ...subjects,
    action: "DISCOUNT_REACTIONS",
    actor: "admin",
    undoable: true,
    undoneAt: null,
  });
  expect(await count()).toBe(0);
  expect(await undo(entry.id)).toEqual({ ...entry, undoable: false, undoneAt: expect.any(String) });
  expect(await count()).toBe(1);
  const record = await newest();
  expect(record).toMatchObject({
    ...subjects,
    action: "UNDO",
    reason: "wrong",
    actor: "admin",
    undoable: false,
  });

  const state = () => database.query("SELECT * FROM plaudit_store");
  const [before, four] = [await state(), [1, 2, 3, 4].map(user)];
  for (const [code, query, variables] of [
    ["CONFLICT", UNDO, { id: entry.id }],
    ["BAD_USER_INPUT", UNDO, { id: record.id }],
    ["BAD_USER_INPUT", UNDO, { id: "999" }],
    ["BAD_USER_INPUT", UNDO, { id: "1 OR 1" }],
    ["BAD_USER_INPUT", DISCOUNT, { by, scope: {} }],
    ["BAD_USER_INPUT", DISCOUNT, { by, scope: { owners: [], reactants: [] } }],
    ["BAD_USER_INPUT", DISCOUNT, { by: [], scope }],
    ["LIMIT_EXCEEDED", DISCOUNT, { by: four, scope }],
    ["LIMIT_EXCEEDED", DISCOUNT, { by, scope: { owners: four } }],
    ["BAD_USER_INPUT", PREVIEW, { only: scope }],
    ["BAD_USER_INPUT", PREVIEW, { without: by, only: {} }],
    ["LIMIT_EXCEEDED", PREVIEW, { without: by, only: { owners: four } }],
  ] as const)
    expect([variables, await admin.code(query, variables)]).toEqual([variables, code]);
  expect(await as("ring").code(DISCOUNT, { by, scope })).toBe("FORBIDDEN");
  expect(await as("ring").code(UNDO, { id: entry.id })).toBe("FORBIDDEN");
  expect(await state()).toEqual(before);
});

test("an undo leaves the flags as they would be had its entry never been made", async () => {
  const { admin, tenant, moderate, flagged, undo, database } = await start();
  const first = await moderate(["a"], { banned: true });
  await undo(first);
  const second = await moderate(["a"], { banned: true });
  expect([await admin.code(UNDO, { id: first }), await flagged("banned", "a")]).toEqual(["CONFLICT", [true]]);

  const third = await moderate(["a", "b", "c"], { banned: true, discounted: true });
  await moderate(["c"], { discounted: true });
  await undo(second);
  expect(await flagged("banned", "a")).toEqual([true]);
  await tenant.writes.react({ reacter: user("heir"), reactant: post(1), type: "Like" });
  await tenant.writes.mergeReacters(user("b"), user("heir"));
  await undo(third);
  expect(await flagged("banned", "a", "heir", "c")).toEqual([false, false, false]);
  expect(await flagged("discounted", "a", "heir", "c")).toEqual([false, false, true]);
  expect((await admin.get(REACTANT, { ref: post(1) })).total.count).toBe(1);

  await undo(await moderate(["c"], { discounted: false }));
  await moderate(["d"], { banned: false, discounted: true });
  // As an import would, with no entry.
  await database.query("UPDATE plaudit_reacters SET writes_banned = 1 WHERE reacter_key = 'd'");
  await undo(await moderate(["d"], { banned: true }));
  expect([await flagged("discounted", "c"), await flagged("banned", "d")]).toEqual([[true], [true]]);
});

test("a claim of a moderated guest is recorded, so the guest's discount outlasts the undoing of the account's", async () => {
  const {
    tenant: { writes },
    moderate,
    flagged,
    undo,
    newest,
  } = await start();
  const [flaggedGuest, scopedGuest] = ["f", "s"].map((key) => ({ type: "Guest", key }));
  await writes.moderateReacters([flaggedGuest], { discounted: true });
  const own = await moderate(["a"], { discounted: true });
  await writes.mergeReacters(flaggedGuest, user("a"), { asUser: true });
  await undo(own);
  expect(await flagged("discounted", "a")).toEqual([true]);

  await writes.discountReactions([scopedGuest], { reactants: [post(1)] });
  await writes.mergeReacters(scopedGuest, user("b"), { asUser: true });
  expect((await newest()).action).toBe("MERGE_REACTERS");
});

test("an influence is undone by an admin alone, and a later one stays", async () => {
  const { admin, moderator, tenant, newest, moderate, undo } = await start();
  await tenant.writes.react({ reacter: user("a"), reactant: post(1), type: "Like" });
  const weight = async () => (await admin.get(REACTANT, { ref: post(1) })).total.weight;
  const give = (influence) => tenant.writes.registerReacters([{ ...user("a"), influence }]).then(newest);
  const [two, five, nine] = [await give(2), await give(5), await give(9)];
  const ban = await moderate(["a"], { banned: true });
  const mayUndo = async (caller) => (await caller.get(LOG)).nodes.map(({ undoable }) => undoable);
  expect([await mayUndo(admin), await mayUndo(moderator)]).toEqual([
    [true, true, true, true],
    [true, false, false, false],
  ]);
  expect([await moderator.code(UNDO, { id: nine.id }), await moderator.code(UNDO, { id: ban })]).toEqual([
    "FORBIDDEN",
    undefined,
  ]);
  const weights = [];
  for (const { id } of [five, nine, two]) weights.push(await undo(id).then(weight));
  expect(weights).toEqual([9, 2, 1]);
});

test("of two undos that race, one is refused", async () => {
  const { admin, moderate } = await start();
  const id = await moderate(["a"], { banned: true });
  const codes = await Promise.all([admin.code(UNDO, { id }), admin.code(UNDO, { id })]);
  expect(codes.sort()).toEqual(["CONFLICT", undefined]);
});
