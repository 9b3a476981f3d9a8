import { describe, expect, test } from "@jest/globals";
import { installations } from "../support/installations.js";
import { counter, on, REACT, REACT_MANY, REACTANT, SAVE_TYPE, STAR, votes } from "../support/operations.js";
import { post } from "../support/tenant.js";
import { eventually, manualClock } from "../support/waiting.js";

const MY_REACTIONS = `query ($filter: ReactionFilter, $first: Int! = 20, $after: String) {
  viewer { reactions(filter: $filter, first: $first, after: $after) {
    totalCount nodes { reactant { key } } pageInfo { hasNextPage hasPreviousPage endCursor } } } }`;

describe.each(installations)("reading $name", ({ start }) => {
  test("an untouched reactant is all zeros, stores nothing, and keeps its id once registered", async () => {
    const { anonymous, user, database, table } = await start();
    const before = await anonymous.get(REACTANT, { ref: post(1) });
    expect(before).toMatchObject({ registered: false, createdAt: null, total: { count: 0, weight: 0 } });
    expect(before.counters).toMatchObject([
      { type: { name: "Like" }, count: 0, meanRate: null },
      { type: { name: "Dislike" }, count: 0, meanRate: null },
    ]);
    expect(await database.query(`SELECT * FROM ${table("reactants")}`)).toEqual([]);
    await user("a").get(REACT, on(1));
    const after = await anonymous.get(REACTANT, { ref: post(1) });
    expect(after).toMatchObject({ id: before.id, registered: true });
    expect(after.version).toBeGreaterThan(before.version);
  });

  test("viewer state and isReactedBy are each reacter's own", async () => {
    const { admin, user } = await start();
    await admin.get(SAVE_TYPE, { input: STAR });
    await user("a").get(REACT, on(1, "Star", { rate: 4.5 }));
    const mine = (who) => user(who).get(REACTANT, { ref: post(1) });
    expect(counter(await mine("a"), "Star")).toMatchObject({
      count: 1,
      viewerHasReacted: true,
      viewerRate: 4.5,
    });
    expect(counter(await mine("A"), "Star")).toMatchObject({
      count: 1,
      viewerHasReacted: false,
      viewerRate: null,
    });
    const asked = await admin.get(`{ reactant(ref: { type: "Post", key: 1 }) {
      any: isReactedBy(reacter: { key: "a" })
      rate: isReactedBy(reacter: { key: "a" }, type: "Star", rate: 4.5)
      otherRate: isReactedBy(reacter: { key: "a" }, type: "Star", rate: 4)
      otherType: isReactedBy(reacter: { key: "a" }, type: "Like")
      namesake: isReactedBy(reacter: { type: "Bot", key: "a" })
      counter(type: "star") { count } } }`);
    expect(asked).toEqual({
      any: true,
      rate: true,
      otherRate: false,
      otherType: false,
      namesake: false,
      counter: { count: 1 },
    });
  });

  test("two lists in one query each have the viewer's own state", async () => {
    const { user } = await start();
    await user("b").get(REACT_MANY, { inputs: [1, 2, 3].map((key) => on(key).input) });
    await user("a").get(REACT_MANY, { inputs: [1, 3].map((key) => on(key).input) });
    const query = `query ($x: [ReactantRef!]!, $y: [ReactantRef!]!) { x: reactants(refs: $x) { ...mine } y: reactants(refs: $y) { ...mine } }
      fragment mine on Reactant { counter(type: "Like") { viewerHasReacted } }`;
    const { data } = await user("a").request(query, { x: [post(1), post(2)], y: [post(4), post(3)] });
    expect([...data.x, ...data.y].map(({ counter }) => counter.viewerHasReacted)).toEqual([
      true,
      false,
      false,
      true,
    ]);
  });

  test("1 and 100 reactants take the same number of round trips", async () => {
    const { user, tenant } = await start();
    const keys = Array.from({ length: 100 }, (_, at) => at);
    await user("a").get(REACT_MANY, { inputs: keys.map((key) => on(key).input) });
    const roundTrips = async (count) => {
      const before = tenant.store.database.roundTrips;
      const reactants = await user("a").get(
        `query ($refs: [ReactantRef!]!) { reactants(refs: $refs) {
          counters { count viewerHasReacted } isReactedBy(reacter: { key: "a" }) standing { rank }
          reactions(first: 2) { totalCount nodes { reacter { key } reactant { total { count } } } } } }`,
        { refs: keys.slice(0, count).map(post) },
      );
      expect(reactants.at(-1)).toMatchObject({ isReactedBy: true, reactions: { totalCount: 1 } });
      expect(reactants.at(-1).standing.rank).toBeGreaterThanOrEqual(count);
      return tenant.store.database.roundTrips - before;
    };
    // The first read loads the ranking, and the notification of the write may still be on its way.
    await eventually(async () => expect(await roundTrips(100)).toBe(await roundTrips(1)), 10_000);
  });

  test("reactants and the viewer's state of them are read at one instant", async () => {
    const { admin, user, tenant } = await start();
    await admin.get(SAVE_TYPE, { input: STAR });
    for (const input of [on(1), on(1, "Star", { rate: 4.5 }), on(2, "Dislike")])
      await user("a").get(REACT, input);
    await user("b").get(REACT, on(3));
    const query = `query ($refs: [ReactantRef!]!) { reactants(refs: $refs) { counters { viewerRate } } }`;
    const rates = async (name) => {
      const reactants = await user(name).get(query, { refs: [1, 2, 3, 4].map(post) });
      return reactants.map(({ counters }) => counters.map(({ viewerRate }) => viewerRate ?? "-").join(" "));
    };
    expect(await rates("stranger")).toEqual(["- - -", "- - -", "- - -", "- - -"]);
    // The notification of the last write may still be on its way.
    await eventually(async () => {
      const before = tenant.store.database.roundTrips;
      expect(await rates("a")).toEqual(["1 - 4.5", "- 1 -", "- - -", "- - -"]);
      expect(tenant.store.database.roundTrips - before).toBe(1);
    }, 3000);
  });

  test("reactions of one millisecond list newest first, and page and filter without a gap", async () => {
    const clock = manualClock();
    const { user } = await start({}, { clock });
    const list = async (variables) => (await user("a").get(MY_REACTIONS, variables)).reactions;
    const keys = ({ nodes }) => nodes.map(({ reactant }) => reactant.key);
    for (const key of "BAC") await user("a").get(REACT, on(key));
    const page = await list({ first: 2 });
    expect([keys(page), page.totalCount, page.pageInfo.hasNextPage]).toEqual([["C", "A"], 3, true]);
    clock.advance(1);
    await user("a").get(REACT, on("D", "Dislike", { reactant: { type: "Comment", key: "D" } }));
    const rest = await list({ first: 2, after: page.pageInfo.endCursor });
    expect([keys(rest), rest.pageInfo.hasNextPage, rest.pageInfo.hasPreviousPage]).toEqual([
      ["B"],
      false,
      true,
    ]);

    const now = new Date(clock.now()).toISOString();
    expect(keys(await list({ filter: { since: now } }))).toEqual(["D"]);
    expect(keys(await list({ filter: { until: now } }))).toEqual(["C", "A", "B"]);
    expect(keys(await list({ filter: { type: "Dislike" } }))).toEqual(["D"]);
    expect(await list({ filter: { reactantType: "Post" } })).toMatchObject({ totalCount: 3 });
    expect(await user("a").code(MY_REACTIONS, { after: "nonsense" })).toBe("BAD_USER_INPUT");
  });

  test("reacters list oldest first, by what they did and did not react to", async () => {
    const { admin } = await start();
    await admin.get(REACT_MANY, {
      inputs: [...votes(1, "Like", 2), ...votes(1, "Dislike", 1), ...votes(2, "Like", 3)],
    });
    const query = `query ($filter: ReactersFilter, $after: String) { reacters(filter: $filter, first: 3, after: $after) {
      totalCount nodes { key } pageInfo { endCursor } } }`;
    const list = async (variables) => (await admin.get(query, variables)).nodes.map(({ key }) => key);
    const { totalCount, pageInfo } = await admin.get(query);
    expect([totalCount, await list({ after: pageInfo.endCursor })]).toEqual([4, ["Like-2"]]);
    expect(await list({ filter: { reactedTo: post(1) } })).toEqual(["Like-0", "Like-1", "Dislike-0"]);
    expect(await list({ filter: { reactedTo: post(2), notReactedTo: post(1) } })).toEqual(["Like-2"]);
    expect(await list({ filter: { reactedTo: post(1), reactions: { type: "Dislike" } } })).toEqual([
      "Dislike-0",
    ]);
    expect(await list({ filter: { reactedTo: post("unknown") } })).toEqual([]);
    expect(await admin.code(query, { filter: { reactions: { type: "Like" } } })).toBe("BAD_USER_INPUT");
  });
});
