import { describe, expect, test } from "@jest/globals";
import { installations } from "../support/installations.js";
import {
  keysOf,
  on,
  RANKING,
  REACT,
  REACT_MANY,
  REACTANT,
  SAVE_TYPE,
  STAR,
  UNREACT,
  votes,
} from "../support/operations.js";
import { post } from "../support/tenant.js";

describe.each(installations)("reaction types $name", ({ start }) => {
  test("a new type has defaults, an update keeps what it omits, and bad values are refused", async () => {
    const { admin } = await start();
    const save = (input) => admin.get(SAVE_TYPE, { input });
    const defaults = {
      mass: 0,
      minRate: 1,
      maxRate: 1,
      reactantTypes: null,
      exclusiveGroup: null,
      publicReacters: false,
    };
    expect(await save({ name: "Seen" })).toEqual({ ...defaults, name: "Seen", countsAsVote: true });
    const star = await save({ ...STAR, exclusiveGroup: "g", reactantTypes: ["Post"] });
    expect(star.countsAsVote).toBe(false);
    expect(await save({ name: "STAR", mass: 2, exclusiveGroup: null })).toEqual({
      ...star,
      mass: 2,
      exclusiveGroup: null,
    });
    for (const bad of [
      { mass: 128 },
      { minRate: 0 },
      { maxRate: 100 },
      { minRate: 6 },
      { reactantTypes: [] },
    ]) {
      expect(await admin.code(SAVE_TYPE, { input: { name: "Star", ...bad } })).toBe("BAD_USER_INPUT");
    }
  });

  test("a rule that stored reactions would break is a conflict, until they are gone", async () => {
    const { admin, user } = await start();
    await admin.get(SAVE_TYPE, { input: STAR });
    await user("a").get(REACT_MANY, { inputs: [on(1).input, on(1, "Star", { rate: 5 }).input] });
    const changes = [
      { maxRate: 4 },
      { reactantTypes: ["Film"] },
      { exclusiveGroup: "vote" },
      { exclusiveGroup: null, publicReacters: true },
    ];
    const codes = async () => {
      const results = [];
      for (const change of changes)
        results.push(await admin.code(SAVE_TYPE, { input: { name: "Star", ...change } }));
      return results;
    };
    expect(await codes()).toEqual(changes.map(() => "CONFLICT"));
    expect(
      await admin.code(SAVE_TYPE, { input: { name: "Star", minRate: 5, reactantTypes: ["Post"] } }),
    ).toBeUndefined();
    await user("a").get(UNREACT, on(1, "Star"));
    await admin.get(SAVE_TYPE, { input: STAR });
    expect(await codes()).toEqual(changes.map(() => undefined));
  });

  test("an exclusive group shares one publicReacters", async () => {
    const { admin, user } = await start();
    const save = (input) => admin.code(SAVE_TYPE, { input });
    await user("a").get(REACT, on(1, "Dislike"));
    expect(await save({ name: "Like", publicReacters: true })).toBe("CONFLICT");
    await user("a").get(UNREACT, on(1, "Dislike"));
    await save({ name: "Like", publicReacters: true });
    await save({ name: "Meh", exclusiveGroup: "vote" });
    expect(await save({ name: "Boo", exclusiveGroup: "vote", publicReacters: false })).toBe("CONFLICT");
    const types = await admin.get("{ reactionTypes { publicReacters } }");
    expect(types.map(({ publicReacters }) => publicReacters)).toEqual([true, true, true]);
  });

  test("onlyIfNew refuses a type or a formula whose name is taken, in any spelling", async () => {
    const { admin } = await start();
    const saveType = (name, mass) => admin.code(SAVE_TYPE, { input: { name, mass, onlyIfNew: true } });
    expect([await saveType("❤️", 1), await saveType("❤", 2)]).toEqual([undefined, "CONFLICT"]);
    const saveFormula = (name) =>
      admin.code(
        `mutation { saveFormula(input: { name: "${name}", expression: "up", onlyIfNew: true }) { name } }`,
      );
    expect([await saveFormula("Top"), await saveFormula("top")]).toEqual([undefined, "CONFLICT"]);
  });

  test("a new mass reweighs past reactions and their rankings", async () => {
    const { admin } = await start();
    await admin.get(REACT_MANY, { inputs: [...votes(1, "Like", 3), ...votes(2, "Dislike", 2)] });
    const order = async (by) => keysOf(await admin.get(RANKING, { of: { type: "Post", by } }));
    const before = await admin.get(REACTANT, { ref: post(2) });
    expect(await order("WEIGHT")).toEqual(["1", "2"]);
    await admin.get(SAVE_TYPE, { input: { name: "Dislike", mass: 2 } });
    await admin.get(SAVE_TYPE, { input: { name: "Like", countsAsVote: false } });
    const after = await admin.get(REACTANT, { ref: post(2) });
    expect(after.total.weight).toBe(4);
    expect(after.version).toBeGreaterThan(before.version);
    for (const by of ["WEIGHT", "HOT", "WILSON"]) expect(await order(by)).toEqual(["2", "1"]);
  });

  test("a type with reactions is deleted only together with them", async () => {
    const { admin } = await start();
    const remove =
      'mutation ($all: Boolean! = false) { deleteReactionType(name: "like", deleteReactions: $all) { deleted } }';
    await admin.get(REACT_MANY, { inputs: [...votes(1, "Like", 501), ...votes(1, "Dislike", 1)] });
    expect(await admin.code(remove)).toBe("CONFLICT");
    expect((await admin.get(REACTANT, { ref: post(1) })).total.count).toBe(502);
    expect([await admin.get(remove, { all: true }), await admin.get(remove)]).toEqual([
      { deleted: true },
      { deleted: false },
    ]);
    expect(await admin.get(REACTANT, { ref: post(1) })).toMatchObject({
      total: { count: 1, weight: -1 },
      counters: [{ type: { name: "Dislike" } }],
    });
  });
});
