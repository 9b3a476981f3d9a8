import { describe, expect, test } from "@jest/globals";
import { installations } from "../support/installations.js";
import { keysOf, RANKING, REACT_MANY, REGISTER, votes } from "../support/operations.js";
import { post } from "../support/tenant.js";

const DAY = 86_400_000;
const daysAgo = (days) => new Date(Date.now() - days * DAY).toISOString();

// key, up, down, score, rank
const WORKED_EXAMPLE = [
  [1, 9, 9, 0.487063423, 4],
  [15, 10, 8, 0.514687732, 3],
  [22, 11, 7, 0.542312042, 2],
  [24, 7, 11, 0.431814804, 7],
  [31, 7, 12, 0.420206879, 9],
  [33, 5, 14, 0.366443438, 10],
  [34, 12, 6, 0.569936351, 1],
  [35, 7, 11, 0.431814804, 8],
  [37, 9, 9, 0.487063423, 5],
  [38, 9, 9, 0.487063423, 6],
];

async function voteInExample(admin) {
  const inputs = WORKED_EXAMPLE.map(([key], at) => ({
    ...post(key),
    group: "question",
    createdAt: daysAgo(20 - at),
  }));
  await admin.get(REGISTER, { inputs });
  const cast = WORKED_EXAMPLE.flatMap(([key, up, down]) => [
    ...votes(key, "Like", up),
    ...votes(key, "Dislike", down),
  ]);
  await admin.get(REACT_MANY, { inputs: cast });
}

describe.each(installations)("rankings $name", ({ start }) => {
  test("the worked example gives its ten scores and ranks, as a group and as a whole type", async () => {
    const { admin, anonymous } = await start();
    await voteInExample(admin);
    const expected = WORKED_EXAMPLE.map(([key, , , score, rank]) => ({
      rank,
      score,
      reactant: { key: String(key) },
    }));
    for (const group of ["question", undefined]) {
      const { nodes, prior, totalCount } = await anonymous.get(RANKING, {
        of: { type: "Post", group, by: "BAYESIAN" },
      });
      expect(nodes).toEqual(expected.toSorted((a, b) => a.rank - b.rank));
      expect([prior.weight, totalCount]).toEqual([18.2, 10]);
    }
  });

  test("ranking, around and standing agree, and a hidden reactant has no place", async () => {
    const { admin, anonymous } = await start();
    await voteInExample(admin);
    const of = { type: "Post", group: "question" };
    const standing =
      '{ reactant(ref: { type: "Post", key: 22 }) { standing { rank score reactant { key } } } }';
    const top = await anonymous.get(RANKING, { of, first: 4 });
    expect((await anonymous.get(RANKING, { of, first: 4, around: "22" })).nodes).toEqual(top.nodes);
    expect((await anonymous.get(standing)).standing).toEqual(top.nodes[1]);
    await admin.get(REGISTER, { inputs: [{ ...post(22), hidden: true }] });
    expect((await anonymous.get(standing)).standing).toBeNull();
    expect(await anonymous.code(RANKING, { of, around: "22" })).toBe("NOT_REGISTERED");
  });

  test("a week puts today's three likes above ten old ones, and all time does not", async () => {
    const { admin } = await start();
    await admin.get(REACT_MANY, {
      inputs: [...votes("A", "Like", 10, { createdAt: daysAgo(40) }), ...votes("B", "Like", 3)],
    });
    const order = async (period) =>
      keysOf(await admin.get(RANKING, { of: { type: "Post", by: "COUNT", period } }));
    expect([await order("WEEK"), await order(undefined)]).toEqual([
      ["B", "A"],
      ["A", "B"],
    ]);
  });

  test("HOT puts the newer first at equal weight", async () => {
    const { admin } = await start();
    const ages = { old: 730, today: 0, worse: 2, bad: 1, unrated: 800 };
    await admin.get(REGISTER, {
      inputs: Object.entries(ages).map(([key, age]) => ({ ...post(key), createdAt: daysAgo(age) })),
    });
    const dislikes = [...votes("worse", "Dislike", 10), ...votes("bad", "Dislike", 10)];
    await admin.get(REACT_MANY, {
      inputs: [...votes("old", "Like", 1), ...votes("today", "Like", 1), ...dislikes],
    });
    const rank = (by) => admin.get(RANKING, { of: { type: "Post", by } });
    expect(keysOf(await rank("HOT"))).toEqual(["today", "bad", "worse", "old", "unrated"]);
  });

  test("page two repeats nothing of page one after its last row rises, or the prior moves", async () => {
    const { admin } = await start();
    await admin.get(REACT_MANY, { inputs: [..."abcdef"].flatMap((key) => votes(key, "Like", 2)) });
    const pages = ["COUNT", "BAYESIAN"].map((by) => ({ of: { type: "Post", by }, first: 3 }));
    const cursors = await Promise.all(
      pages.map(async (page) => (await admin.get(RANKING, page)).pageInfo.endCursor),
    );
    await admin.get(REACT_MANY, { inputs: [...votes("c", "Like", 9), ...votes("z", "Dislike", 1)] });
    for (const [at, page] of pages.entries()) {
      expect(keysOf(await admin.get(RANKING, { ...page, after: cursors[at] }))).toEqual(["d", "e", "f"]);
    }
    expect(await admin.code(RANKING, { ...pages[0], after: cursors[1] })).toBe("BAD_USER_INPUT");
  });

  test("an argument that cannot apply is refused", async () => {
    const { admin } = await start();
    await admin.get(REACT_MANY, { inputs: votes(1, "Like", 1) });
    const { endCursor } = (await admin.get(RANKING, { of: { type: "Post" } })).pageInfo;
    for (const [of, more] of [
      [{ by: "HOT", prior: { weight: 1 } }],
      [{ by: "WILSON", reactionType: "Like" }],
      [{ by: "BAYESIAN_RATE" }],
      [{ prior: { weight: 1 } }],
      [{ by: "BAYESIAN", prior: { weight: -1 } }],
      [{ by: "BAYESIAN", prior: { mean: 3 } }],
      [{}, { around: "1", after: endCursor }],
      [{}, { filter: { reactionType: "Like" } }],
      [{}, { first: -1 }],
    ]) {
      expect(await admin.code(RANKING, { of: { type: "Post", ...of }, ...more })).toBe("BAD_USER_INPUT");
    }
  });
});
