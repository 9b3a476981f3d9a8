import { describe, expect, test } from "@jest/globals";
import { drivers } from "../support/backends.js";
import {
  keysOf,
  MODERATE,
  on,
  RANKING,
  REACT,
  REACT_MANY,
  REGISTER,
  SAVE_TYPE,
  TOGGLE,
  UNREACT,
} from "../support/operations.js";
import { startServer } from "../support/server.js";
import { post } from "../support/tenant.js";
import { eventually, manualClock } from "../support/waiting.js";

const WISH = { name: "Wish", mass: 1, maxRate: 3, budget: 5, allowOwn: false };
const LEFT =
  'query ($group: String) { viewer { budgetLeft(type: "Wish", reactantType: "Post", group: $group) } }';
const CLAIM = "mutation ($token: String!) { claimGuest(token: $token) { key } }";
const wish = (key, rate) => on(key, "Wish", { rate });

describe.each(drivers)("rules on $name", (backend) => {
  async function start() {
    const clock = manualClock();
    const server = await startServer(backend, { auth: { guests: true } }, { clock });
    await server.admin.get(SAVE_TYPE, { input: WISH });
    const register = (key, fields) => server.admin.get(REGISTER, { inputs: [{ ...post(key), ...fields }] });
    await server.admin.get(REGISTER, { inputs: [1, 2, 3, 4].map(post) });
    const newGuest = async () => {
      const { token } = await server.anonymous.get("mutation { createGuestToken { token } }");
      const caller = server.withToken(token);
      return { ...caller, token, ref: await caller.get("{ viewer { type key } }") };
    };
    return { ...server, clock, register, newGuest, ada: server.user("ada") };
  }

  test("a reactant closes at its time, and a watcher of the open ones sees it go", async () => {
    const { ada, admin, anonymous, clock, register } = await start();
    await register(1, { closesAt: new Date(clock.now() + 1000) });
    await admin.get(REGISTER, { inputs: [3, 4].map((key) => ({ ...post(key), hidden: true })) });
    const watch =
      'subscription { rankingChanged(of: { type: "Post", where: { open: true } }) { nodes { reactant { key } } } }';
    const feed = (await anonymous.socket()).subscribe(watch);
    clock.advance(999);
    await ada.get(REACT, on(1));
    expect(keysOf((await feed.received(1))[0]).sort()).toEqual(["1", "2"]);
    clock.advance(1);
    for (const write of [REACT, UNREACT, TOGGLE]) expect(await ada.code(write, on(1))).toBe("CLOSED");
    await eventually(() => expect(keysOf(feed.pushes.at(-1))).toEqual(["2"]));
    expect(keysOf(await anonymous.get(RANKING, { of: { type: "Post", by: "COUNT" } }))).toEqual(["1", "2"]);
    expect(
      await admin.code(REACT, on(1, "Like", { reacter: { key: "bob" }, asUser: false })),
    ).toBeUndefined();
    await register(1, { closesAt: null });
    expect((await ada.get(UNREACT, on(1))).changed).toBe(true);
  });

  test("a budget is spent within a group, says what is left, and comes back when a reactant closes", async () => {
    const { ada, admin, clock, register } = await start();
    await register(3, { group: "other" });
    await ada.get(REACT, wish(1, 3));
    const { errors } = await ada.request(REACT, wish(2, 2.5));
    expect(errors[0]).toMatchObject({
      message: expect.stringContaining("2 left"),
      extensions: { code: "BUDGET_EXCEEDED", budgetLeft: 2 },
    });
    expect(await ada.code(REACT_MANY, { inputs: [wish(2, 2).input, wish(4, 1).input] })).toBe(
      "BUDGET_EXCEEDED",
    );
    await ada.get(REACT, wish(3, 3));
    expect([await ada.get(LEFT), await ada.get(LEFT, { group: "other" })]).toEqual([
      { budgetLeft: 2 },
      { budgetLeft: 2 },
    ]);

    await admin.get(SAVE_TYPE, { input: { name: "Wish", budget: 1 } });
    expect([await ada.get(LEFT), await ada.code(REACT, wish(1, 2))]).toEqual([{ budgetLeft: 0 }, undefined]);
    await register(1, { closesAt: new Date(clock.now()) });
    expect(await ada.get(LEFT)).toEqual({ budgetLeft: 1 });
    await admin.get(SAVE_TYPE, { input: { name: "Wish", budget: null } });
    expect(await ada.get(LEFT)).toEqual({ budgetLeft: null });
    expect(await admin.code(SAVE_TYPE, { input: { name: "Wish", budget: -1 } })).toBe("BAD_USER_INPUT");
  });

  test("an owner cannot give their own what allowOwn rules out, and can take back what they gave before", async () => {
    const { ada, user, register } = await start();
    await ada.get(REACT, wish(1, 2));
    await register(1, { owner: { key: "ada" } });
    const attempts = [
      ada.code(REACT, wish(1, 3)),
      ada.code(REACT, on(1)),
      user("bob").code(REACT, wish(1, 3)),
    ];
    expect(await Promise.all(attempts)).toEqual(["FORBIDDEN", undefined, undefined]);
    expect([await ada.code(UNREACT, on(1, "Wish")), await ada.code(REACT, wish(1, 1))]).toEqual([
      undefined,
      "FORBIDDEN",
    ]);
  });

  test("a ban refuses every write, also before the first, and lifting it lets them through", async () => {
    const { ada, admin, newGuest } = await start();
    const { token } = await newGuest();
    const codes = () =>
      Promise.all([
        ...[REACT, UNREACT, TOGGLE].map((it) => ada.code(it, on(1))),
        ada.code(REACT_MANY, { inputs: [on(1).input] }),
        ada.code(CLAIM, { token }),
      ]);
    await admin.get(MODERATE, { refs: [{ key: "ada" }], banned: true });
    expect(await codes()).toEqual(Array(5).fill("BANNED"));
    expect(await admin.get(MODERATE, { refs: [{ key: "ada" }], discounted: false })).toMatchObject([
      { banned: true },
    ]);
    await admin.get(MODERATE, { refs: [{ key: "ada" }], banned: false });
    expect(await codes()).toEqual(Array(5).fill(undefined));
  });

  test("the rules hold for an admin's vote too, unless asUser is false", async () => {
    const { ada, admin, register } = await start();
    await register(1, { closesAt: "2020-01-01T00:00:00Z" });
    await register(2, { owner: { key: "ada" } });
    await admin.get(MODERATE, { refs: [{ key: "eve" }], banned: true });
    await ada.get(REACT, wish(3, 3));
    const send = async (more) => {
      const as = (key, { input }) => ({ input: { ...input, reacter: { key }, ...more } });
      return [
        await admin.code(REACT, as("eve", on(3))),
        await admin.code(TOGGLE, as("ada", on(1))),
        await admin.code(UNREACT, as("ada", on(1))),
        await admin.code(REACT, as("ada", wish(2, 1))),
        await admin.code(REACT_MANY, { inputs: [as("ada", wish(4, 3)).input] }),
      ];
    };
    expect(await send({})).toEqual(["BANNED", "CLOSED", "CLOSED", "FORBIDDEN", "BUDGET_EXCEEDED"]);
    expect(await send({ asUser: false })).toEqual(Array(5).fill(undefined));
    expect(await ada.code(REACT, on(1, "Like", { asUser: false }))).toBe("FORBIDDEN");
  });

  test("merging reactants is no way round a budget or allowOwn", async () => {
    const { ada, admin, user, register, tenant } = await start();
    await register(1, { owner: { key: "ada" } });
    await register(2, { group: "other" });
    for (const caller of [ada, user("bob"), user("cy")]) await caller.get(REACT, wish(2, 3));
    await user("bob").get(REACT, wish(3, 3));
    await tenant.writes.mergeReactants(post(2), post(1));
    const WHO = '{ reactant(ref: { type: "Post", key: 1 }) { reactions { nodes { reacter { key } } } } }';
    expect((await admin.get(WHO)).reactions.nodes).toEqual([{ reacter: { key: "cy" } }]);
  });

  test("a merge of reactants keeps the votes that break no rule more than they did", async () => {
    const { register, tenant } = await start();
    const { writes } = tenant;
    const give = (who, key) =>
      writes.react({
        reacter: { type: "User", key: who },
        reactant: post(key),
        type: "Wish",
        rate: 3,
        asUser: false,
      });
    const countAfterMerge = async (from, into) => {
      await writes.mergeReactants(post(from), post(into));
      return (await tenant.primary.reads.reactants([post(into)]))[0].total.count;
    };
    // As after an import: bob is over his budget, and ada has voted for her own.
    await register(1, { owner: { key: "ada" } });
    await Promise.all([give("ada", 1), give("bob", 1), give("bob", 2), give("cy", 1)]);
    expect(await countAfterMerge(1, "renamed")).toBe(3);
    await register(3, { owner: { key: "cy" } });
    expect(await countAfterMerge("renamed", 3)).toBe(2);
    // Hiding gave bob that part of his budget back, so his vote would now be spent anew.
    await register(3, { hidden: true });
    expect(await countAfterMerge(3, 4)).toBe(1);
  });

  test("a budget holds for a reacter with a long history, in a small group and in a large one", async () => {
    const { ada, tenant, register } = await start();
    const { writes } = tenant;
    const crowd = Array.from({ length: 510 }, (_, at) => post(`old ${at}`));
    await writes.registerReactants(crowd.map((ref) => ({ ...ref, group: "large" })));
    const reacter = { type: "User", key: "ada" };
    await writes.reactMany(crowd.map((reactant) => ({ reacter, reactant, type: "Like" })));
    for (const [first, second, group] of [
      [1, 2, null],
      ["old 1", "old 2", "large"],
    ]) {
      await ada.get(REACT, wish(first, 3));
      expect([await ada.code(REACT, wish(second, 3)), await ada.get(LEFT, { group })]).toEqual([
        "BUDGET_EXCEEDED",
        { budgetLeft: 2 },
      ]);
    }
    // Both are in one batch, so the vote is checked against a group that the reactant was not yet stored in.
    await register(3, { group: "empty" });
    const [, vote] = await Promise.allSettled([
      writes.registerReactants([{ ...post(3), group: "large" }]),
      writes.react({ reacter, reactant: post(3), type: "Wish", rate: 3 }),
    ]);
    expect(vote.reason.code).toBe("BUDGET_EXCEEDED");
  });

  test("claiming a guest is no way round a budget or allowOwn", async () => {
    const { ada, register, newGuest } = await start();
    const guest = await newGuest();
    await register(1, { owner: { key: "ada" } });
    await guest.get(REACT_MANY, { inputs: [wish(1, 1), wish(2, 3), wish(3, 1)].map(({ input }) => input) });
    await ada.get(REACT, wish(4, 3));
    await ada.get(CLAIM, { token: guest.token });
    const { reactions } = await ada.get("{ viewer { reactions { nodes { reactant { key } } } } }");
    expect([keysOf(reactions).sort(), await ada.get(LEFT)]).toEqual([["3", "4"], { budgetLeft: 1 }]);
  });

  test("a claim passes both flags on, once", async () => {
    const { ada, admin, newGuest } = await start();
    const guest = await newGuest();
    const count = async () =>
      (await admin.get('{ reactant(ref: { type: "Post", key: 1 }) { total { count } } }')).total.count;
    await ada.get(REACT, on(1));
    await guest.get(REACT, wish(1, 1));
    await admin.get(MODERATE, { refs: [guest.ref], banned: true, discounted: true });
    await ada.get(CLAIM, { token: guest.token });
    expect([await count(), await ada.code(REACT, on(2))]).toEqual([0, "BANNED"]);
    await admin.get(MODERATE, { refs: [{ key: "ada" }], banned: false, discounted: false });
    await ada.get(CLAIM, { token: guest.token });
    expect([await count(), await ada.code(REACT, on(2))]).toEqual([2, undefined]);
  });
});
