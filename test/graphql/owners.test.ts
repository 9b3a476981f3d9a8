import { describe, expect, test } from "@jest/globals";
import { backends } from "../support/backends.js";
import { on, REACT, REACT_MANY, REGISTER, votes } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { post } from "../support/tenant.js";
import { eventually } from "../support/waiting.js";

const OF = '{ type: "Post", by: COUNT }';
const ROWS = "nodes { rank score reactantCount owner { type key } }";
const PAGE = `query ($of: RankingInput! = ${OF}, $first: Int! = 20, $after: String) {
  ownerRanking(of: $of, first: $first, after: $after) { totalCount ${ROWS} pageInfo { hasPreviousPage endCursor } } }`;
const lines = ({ nodes }) =>
  nodes.map(
    ({ rank, score, reactantCount, owner }) => `${rank} ${owner.type} ${owner.key} ${score} ${reactantCount}`,
  );

describe.each(backends)("owners on $name", (backend) => {
  async function start(config = {}) {
    const server = await startServer(backend, config);
    const owners = [{ key: "10" }, { key: "10" }, { key: "9" }, { type: "Bot", key: "11" }, null];
    await server.admin.get(REGISTER, { inputs: owners.map((owner, at) => ({ ...post(at), owner })) });
    const likes = [1, 1, 2, 2, 9].flatMap((count, at) =>
      votes(at, "Like", count).map((it, who) => ({ ...it, reacter: { key: 100 + who } })),
    );
    await server.admin.get(REACT_MANY, { inputs: likes });
    return server;
  }

  test.each([
    ["string", ["1 Bot 11 2 1", "2 User 10 2 2", "3 User 9 2 1"]],
    ["integer", ["1 Bot 11 2 1", "2 User 9 2 1", "3 User 10 2 2"]],
  ])("tie by type and then by %s key, and page", async (keyType, expected) => {
    const { admin } = await start({ customize: { reacters: { keyType } } });
    const top = await admin.get(PAGE, { first: 2 });
    const rest = await admin.get(PAGE, { after: top.pageInfo.endCursor });
    expect([[...lines(top), ...lines(rest)], rest.totalCount, rest.pageInfo.hasPreviousPage]).toEqual([
      expected,
      3,
      true,
    ]);
    expect(await admin.code(PAGE, { of: { type: "Post" }, after: top.pageInfo.endCursor })).toBe(
      "BAD_USER_INPUT",
    );
  });

  test("a watcher sees votes, new owners, merges and erasures", async () => {
    const { admin, anonymous, user, tenant } = await start({ auth: { publicOwners: true } });
    const feed = (await anonymous.socket()).subscribe(
      `subscription { ownerRankingChanged(of: ${OF}, first: 2) { ${ROWS} } }`,
    );
    const shows = (...expected) => eventually(() => expect(lines(feed.pushes.at(-1))).toEqual(expected));
    await feed.received(1);
    await user("x").get(REACT, on(2));
    await shows("1 User 9 3 1", "2 Bot 11 2 1");
    await admin.get(REGISTER, { inputs: [{ ...post(4), owner: { key: "new" } }] });
    await shows("1 User new 9 1", "2 User 9 3 1");
    await tenant.writes.mergeReacters({ type: "User", key: "9" }, { type: "User", key: "10" });
    await shows("1 User new 9 1", "2 User 10 5 3");
    await tenant.writes.deleteReacter({ type: "User", key: "new" }, { keepReactions: true });
    await shows("1 User 10 5 3", "2 Bot 11 2 1");
  });

  test("public owners are shown to everybody, with their karma", async () => {
    const { anonymous } = await start({ auth: { publicOwners: true } });
    const { nodes } = await anonymous.get(`{ ranking(of: { type: "Post", where: { owner: { key: 10 } } }) {
      nodes { reactant { owner { key karma(of: ${OF}) { rank score } other: karma(of: { type: "Page" }) { rank } } } } } }`);
    expect(nodes).toEqual(
      Array(2).fill({ reactant: { owner: { key: "10", karma: { rank: 2, score: 2 }, other: null } } }),
    );
  });

  test("one subscription names a private owner to them and to admins alone", async () => {
    const { admin, anonymous, user } = await start();
    const watch =
      'subscription { reactantsChanged(refs: [{ type: "Post", key: 2 }]) { total { count } owner { key } } }';
    const feeds = [];
    for (const caller of [admin, user("9"), user("10"), anonymous])
      feeds.push((await caller.socket()).subscribe(watch));
    for (const feed of feeds) await feed.received(1);
    await user("x").get(REACT, on(2));
    const owners = await Promise.all(
      feeds.map(async (feed) => (await feed.received(2)).map(([{ owner }]) => owner?.key).join()),
    );
    expect(owners).toEqual(["9,9", "9,9", ",", ","]);
  });
});
