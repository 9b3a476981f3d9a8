import { expect, jest, test } from "@jest/globals";
import { createPlaudit } from "../../src/index.js";
import { cleanUp, scratchFolder, sqlite } from "../support/backends.js";
import { ADMIN_KEY, JWT_SECRET } from "../support/http.js";
import { post } from "../support/tenant.js";

test("the library sees sealed votes as staff do, and ranks without them", async () => {
  const plaudit = await createPlaudit({ database: (await sqlite.create()).url, dataDir: scratchFolder() });
  cleanUp(() => plaudit.close());
  const revealsAt = new Date("2999-01-01");
  await plaudit.registerReactants([{ ...post(1), revealsAt }]);
  await plaudit.react({ reacter: { key: "ada" }, reactant: post(1), type: "Like" });
  expect((await plaudit.ranking({ type: "Post", by: "COUNT" })).entries).toMatchObject([
    { score: 0, reactant: { revealsAt, total: { count: 1 } } },
  ]);
});

test("the library has rules, karma and moderation", async () => {
  const plaudit = await createPlaudit({ database: (await sqlite.create()).url, dataDir: scratchFolder() });
  cleanUp(() => plaudit.close());
  const [ada, bot, of] = [{ key: "ada" }, { key: "bot" }, { type: "Post", by: "WEIGHT" } as const];
  const wish = (key, rate) => ({ reacter: bot, reactant: post(key), type: "Wish", rate });
  await plaudit.saveReactionType({ name: "Wish", mass: 1, maxRate: 3, budget: 4 });
  const closesAt = new Date("2999-01-01");
  expect(await plaudit.registerReactants([{ ...post(1), owner: ada, closesAt }])).toMatchObject([
    { owner: { type: "User", key: "ada" }, closesAt },
  ]);

  await plaudit.react(wish(1, 3), { asUser: true });
  await expect(plaudit.react(wish(2, 1), { asUser: true })).rejects.toMatchObject({ code: "NOT_REGISTERED" });
  await expect(plaudit.react(wish(2, 2))).rejects.toMatchObject({
    code: "BUDGET_EXCEEDED",
    details: { budgetLeft: 1 },
  });
  // A host may pass on a request's body as the input, so only the options lift a rule.
  for (const asUser of [false, undefined]) {
    await expect(plaudit.react({ ...wish(2, 1), asUser }, { asUser: true })).rejects.toMatchObject({
      code: "NOT_REGISTERED",
    });
    await expect(plaudit.reactMany([{ ...wish(2, 2), asUser }])).rejects.toMatchObject({
      code: "BUDGET_EXCEEDED",
    });
  }
  await plaudit.react(wish(2, 2), { asUser: false });
  expect(await plaudit.budgetLeft(bot, { type: "Wish", reactantType: "Post" })).toBe(0);
  expect(await plaudit.distribution(post(1), "Wish")).toEqual([{ rate: 3, count: 1 }]);
  expect(await plaudit.karma(ada, of)).toEqual({
    rank: 1,
    score: 3,
    reactantCount: 1,
    owner: { type: "User", key: "ada" },
  });
  expect(await plaudit.karma(bot, of)).toBeNull();
  expect(await plaudit.ownerRanking({ ...of, without: [bot] })).toMatchObject({
    totalCount: 1,
    entries: [{ score: 0 }],
  });

  const flagged = {
    type: "User",
    key: "bot",
    registered: true,
    banned: false,
    discounted: true,
    influence: 1,
    firstSeenAt: expect.any(Date),
  };
  expect(await plaudit.moderateReacters([bot], { discounted: true, reason: "why" })).toEqual([flagged]);
  expect(await plaudit.reacter(bot)).toEqual(flagged);
  expect(await plaudit.mergeReactants(post(2), post(1))).toMatchObject({ key: "1", total: { count: 0 } });
  expect((await plaudit.moderationLog()).entries[1]).toMatchObject({
    reason: "why",
    finished: true,
    reacters: [{ reacter: { type: "User", key: "bot" } }],
  });
  const entry = await plaudit.discountReactions([bot], { owners: [ada] }, { reason: "a ring" });
  expect(entry).toMatchObject({ owners: [{ type: "User", key: "ada" }], reason: "a ring", undoable: true });
  expect(await plaudit.undoModeration(entry.id)).toEqual({
    ...entry,
    undoable: false,
    undoneAt: expect.any(Date),
  });
  expect(await plaudit.saveReactionType({ name: "Seen", publicReacters: true })).toMatchObject({
    notice: expect.stringContaining("auth.privateReactions"),
  });
  const wrong = 1 as never;
  for (const attempt of [
    () => plaudit.moderateReacters([bot], { banned: wrong }),
    () => plaudit.discountReactions([bot], { reactants: [null] }),
    () => plaudit.discountReactions([bot], undefined),
    () => plaudit.discountReactions(bot.key, { owners: [ada] }),
    () => plaudit.undoModeration(undefined),
    () => plaudit.moderateReacters([null], { banned: true }),
    () => plaudit.saveReactionType({ name: "Wish", allowOwn: wrong }),
    () => plaudit.saveReactionType({ name: "Wish", countsAsVote: wrong }),
    () => plaudit.saveReactionType({ name: "Wish", publicReacters: wrong }),
    () => plaudit.saveReactionType({ name: "Wish", budget: 0.001 }),
    () => plaudit.registerReactants([{ ...post(1), owner: "" as never }]),
    () => plaudit.budgetLeft(bot, { type: "Wish", reactantType: "Post", group: 5 as never }),
  ])
    await expect(attempt()).rejects.toMatchObject({ code: "BAD_USER_INPUT" });
});

test("in production the library does not start until autoRegister is set", async () => {
  const environment = jest.replaceProperty(process, "env", { ...process.env, NODE_ENV: "production" });
  cleanUp(() => environment.restore());
  const config = { dataDir: scratchFolder(), auth: { adminKey: ADMIN_KEY, jwtSecret: JWT_SECRET } };
  await expect(createPlaudit(config)).rejects.toThrow(/autoRegister.*With false.*With true/);
  await (await createPlaudit({ ...config, autoRegister: false })).close();
});
