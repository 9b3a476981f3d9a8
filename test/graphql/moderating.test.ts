import { describe, expect, test } from "@jest/globals";
import { TABLE_NAMES } from "../../src/config/config.js";
import { installations } from "../support/installations.js";
import {
  on,
  RANKING,
  REACT,
  REACT_MANY,
  REACTANT,
  REGISTER,
  SAVE_TYPE,
  STAR,
  votes,
} from "../support/operations.js";
import { post } from "../support/tenant.js";

const EVENTS = `subscription ($after: String) {
  reactionEvents(after: $after) { kind reaction { reactant { key } reacter { key } } } }`;
const DELETE_REACTER = `mutation ($keep: Boolean!) {
  deleteReacter(ref: { key: "zelda" }, keepReactions: $keep) { deleted } }`;

describe.each(installations)("moderating $name", ({ start }) => {
  test.each([false, true])(
    "deleting a reacter with keepReactions %s erases the key everywhere",
    async (keep) => {
      const { admin, user, database, table } = await start();
      const after = await admin.get("{ eventCursor }");
      await user("zelda").get(REACT_MANY, { inputs: [1, 2, 3].map((key) => on(key).input) });
      expect(await admin.get(DELETE_REACTER, { keep })).toEqual({ deleted: true });
      expect(await admin.get(DELETE_REACTER, { keep })).toEqual({ deleted: false });

      for (const key of [1, 2, 3])
        expect((await admin.get(REACTANT, { ref: post(key) })).total.count).toBe(keep ? 1 : 0);
      const events = await (await admin.socket()).subscribe(EVENTS, { after }).received(keep ? 3 : 6);
      expect(events.filter(({ kind }) => kind === "REMOVED")).toHaveLength(keep ? 0 : 3);
      expect(events.filter(({ reaction }) => reaction.reacter)).toEqual([]);
      const rows = await Promise.all(
        TABLE_NAMES.map((name) => database.query(`SELECT * FROM ${table(name)}`)),
      );
      expect(JSON.stringify(rows)).not.toContain("zelda");
      expect((await user("zelda").get(REACT, on(1))).reactant.total.count).toBe(keep ? 2 : 1);
    },
  );

  test("a deleted reactant loses its reactions and its place, and its version still rises", async () => {
    const { admin } = await start();
    await admin.get(REACT_MANY, { inputs: [...votes(1, "Like", 2), ...votes(2, "Like", 1)] });
    const before = await admin.get(REACTANT, { ref: post(1) });
    const remove = 'mutation { deleteReactant(ref: { type: "Post", key: 1 }) { deleted } }';
    expect([await admin.get(remove), await admin.get(remove)]).toEqual([
      { deleted: true },
      { deleted: false },
    ]);
    const after = await admin.get(REACTANT, { ref: post(1) });
    expect(after).toMatchObject({ registered: false, total: { count: 0 } });
    expect(after.version).toBeGreaterThan(before.version);
    expect((await admin.get(RANKING, { of: { type: "Post" } })).totalCount).toBe(1);
  });

  test("a post that is hidden and shown again keeps the date of its first reaction", async () => {
    const { admin } = await start();
    const createdAt = "2022-03-04T05:06:00.000Z";
    await admin.get(REACT_MANY, { inputs: votes(1, "Like", 1, { createdAt }) });
    for (const hidden of [true, false])
      expect(await admin.get(REGISTER, { inputs: [{ ...post(1), hidden }] })).toMatchObject([
        { hidden, createdAt },
      ]);
  });

  test("in a merge `into` wins each clash, and the rest moves over", async () => {
    const { admin, user } = await start();
    await admin.get(SAVE_TYPE, { input: STAR });
    await user("old").get(REACT_MANY, {
      inputs: [on(1), on(2), on(2, "Star", { rate: 2 }), on(3)].map(({ input }) => input),
    });
    await user("new").get(REACT_MANY, { inputs: [on(1, "Dislike").input, on(2, "Star", { rate: 5 }).input] });
    const merged = await admin.get(`mutation { mergeReacters(from: { key: "old" }, into: { key: "new" }) {
      reactions { nodes { type { name } rate reactant { key total { count } } } } } }`);
    const lines = merged.reactions.nodes.map(
      ({ type, rate, reactant }) => `${reactant.key} ${type.name} ${rate} of ${reactant.total.count}`,
    );
    expect(lines.sort()).toEqual(["1 Dislike 1 of 1", "2 Like 1 of 2", "2 Star 5 of 2", "3 Like 1 of 1"]);
    expect(await admin.get('{ reacter(ref: { key: "old" }) { registered } }')).toEqual({ registered: false });
    expect(
      await admin.code('mutation { mergeReacters(from: { key: "new" }, into: { key: "new" }) { key } }'),
    ).toBe("BAD_USER_INPUT");
  });

  test("a merge of reactants moves only the reactions, and never to where they would not be ranked", async () => {
    const { admin, user } = await start();
    const MERGE = `mutation ($from: ReactantRef!, $into: ReactantRef!) {
      mergeReactants(from: $from, into: $into) { tags closesAt createdAt total { count } } }`;
    const merge = (from, into) => admin.request(MERGE, { from: post(from), into: post(into) });
    const createdAt = "2022-03-04T05:06:00.000Z";
    await admin.get(REACT_MANY, {
      inputs: [...votes("copy", "Like", 3), ...votes("first", "Like", 1, { createdAt })],
    });
    const marks = { hidden: true, tags: ["duplicate"], closesAt: createdAt };
    await admin.get(REGISTER, {
      inputs: [{ ...post("copy"), ...marks }, { ...post("spam"), hidden: true }, post("other")],
    });
    const survivor = { mergeReactants: { tags: [], closesAt: null, createdAt, total: { count: 3 } } };
    expect([(await merge("copy", "first")).data, (await merge("copy", "first")).data]).toEqual([
      survivor,
      survivor,
    ]);
    const { nodes } = await admin.get("{ moderationLog { nodes { action } } }");
    expect(nodes.filter(({ action }) => action === "MERGE_REACTANTS")).toHaveLength(1);

    await merge("first", "final");
    for (const [from, into, words] of [
      ["other", "copy", 'merged into "Post" "final"'],
      ["copy", "other", 'merged into "Post" "final"'],
      ["other", "spam", "is hidden"],
    ]) {
      expect((await merge(from, into)).errors).toMatchObject([
        { message: expect.stringContaining(words), extensions: { code: "CONFLICT" } },
      ]);
    }
    const mergedInto = async (caller) =>
      (await caller.get('{ reactant(ref: { type: "Post", key: "copy" }) { mergedInto { key } } }'))
        .mergedInto;
    expect([await mergedInto(admin), await mergedInto(user("ada"))]).toEqual([{ key: "final" }, null]);
    await admin.get(REGISTER, { inputs: [{ ...post("copy"), hidden: false }] });
    expect(await mergedInto(admin)).toBeNull();
  });

  test("a recount rebuilds every aggregate from nothing, and keeps to its filters", async () => {
    const { admin, database, table } = await start();
    const comment = { type: "Comment", key: "1" };
    await admin.get(REGISTER, { inputs: [post("unvoted")] });
    const inputs = [
      ...votes(1, "Like", 3),
      ...votes(1, "Dislike", 1),
      ...votes(2, "Like", 1),
      ...votes(0, "Like", 2, { reactant: comment }),
    ];
    await admin.get(REACT_MANY, { inputs });
    const recount = (filter = "") => admin.get(`mutation { recount${filter} { checked corrected } }`);
    const rankings = () =>
      Promise.all(
        [{ by: "BAYESIAN" }, { by: "HOT" }, { by: "COUNT", reactionType: "Dislike" }].map((of) =>
          admin.get(RANKING, { of: { type: "Post", ...of } }),
        ),
      );
    const before = await rankings();
    expect(await recount()).toEqual({ checked: 4, corrected: 0 });

    for (const name of ["reaction_counters", "reaction_totals"])
      await database.query(`DELETE FROM ${table(name)}`);
    expect(await recount('(reactantType: "Post", reactionType: "Dislike")')).toEqual({
      checked: 3,
      corrected: 3,
    });
    expect((await admin.get(REACTANT, { ref: post(1) })).total.count).toBe(1);
    expect((await admin.get(REACTANT, { ref: comment })).total.count).toBe(0);
    expect(await recount()).toEqual({ checked: 4, corrected: 3 });
    expect(await rankings()).toEqual(before);

    await database.query(`UPDATE ${table("reaction_totals")} SET group_key = 'wrong' WHERE count = 4`);
    await database.query(`UPDATE ${table("reaction_totals")} SET hot = 0 WHERE count = 2`);
    expect([await recount(), await recount()].map(({ corrected }) => corrected)).toEqual([2, 0]);
  });
});
