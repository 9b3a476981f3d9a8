import { describe, expect, test } from "@jest/globals";
import { backends } from "../support/backends.js";
import {
  counter,
  keysOf,
  MODERATE,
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
import { startServer } from "../support/server.js";
import { post } from "../support/tenant.js";
import { eventually, manualClock } from "../support/waiting.js";

const POST = 'reactant(ref: { type: "Post", key: 1 })';
const BOT = [{ key: "bot" }];
const LOG = `query ($first: Int! = 20, $after: String) { moderationLog(first: $first, after: $after) { totalCount pageInfo { endCursor }
  nodes { action occurredAt reason banned discounted reactionType reactants { key } reacters { reacter { key } wasBanned wasDiscounted } } } }`;
const MERGE = `mutation ($from: ReactantRef!, $into: ReactantRef!) {
  mergeReactants(from: $from, into: $into, reason: "a duplicate") { key group hidden owner { key } total { count weight } } }`;

describe.each(backends)("moderation on $name", (backend) => {
  async function start() {
    const clock = manualClock();
    const server = await startServer(backend, {}, { clock });
    await server.admin.get(SAVE_TYPE, { input: { ...STAR, publicReacters: true } });
    const discount = (discounted = true) => server.admin.get(MODERATE, { refs: BOT, discounted });
    return { ...server, clock, discount, bot: server.user("bot") };
  }

  test("a discounted reacter looks to others like one who never reacted, and to themselves and admins as before", async () => {
    const { bot, user, admin, anonymous, discount } = await start();
    await user("ada").get(REACT, on(1, "Star", { rate: 2 }));
    const lists = ["", '(filter: { type: "Star" })', "(filter: { rate: 5 })"].map(
      (args, at) => `l${at}: reactions${args} { totalCount nodes { rate } }`,
    );
    const questions = `{ ${POST} { ${lists.join(" ")} isReactedBy(reacter: { key: "bot" }) }
      reacter(ref: { key: "bot" }) { reactions { totalCount nodes { rate } } }
      ranking(of: { type: "Post" }, filter: { reactedBy: { key: "bot" } }) { totalCount } }`;
    const answers = (callers) =>
      Promise.all(callers.map(async (caller) => (await caller.request(questions)).data));
    const [others, privy] = [
      [anonymous, user("ada")],
      [bot, admin],
    ];
    const untouched = await answers(others);
    await bot.get(REACT, on(1, "Star", { rate: 5 }));
    await bot.get(REACT, on(1));
    const voted = await answers(privy);

    await discount();
    expect([await answers(others), await answers(privy)]).toEqual([untouched, voted]);
    const own = await bot.get(
      '{ reactants(refs: [{ type: "Post", key: 1 }]) { counters { count viewerHasReacted } } }',
    );
    expect(own[0].counters[0]).toEqual({ count: 0, viewerHasReacted: true });
    const { changed, reactant } = await bot.get(REACT, on(2, "Star", { rate: 3 }));
    expect([changed, counter(reactant, "Star")]).toMatchObject([true, { count: 0, viewerRate: 3 }]);
  });

  test("a discount sends REMOVED and a restore ADDED, with nothing between, and outsiders get only the public ones", async () => {
    const { bot, admin, anonymous, discount } = await start();
    await bot.get(REACT_MANY, { inputs: [on(1).input, on(1, "Star").input] });
    const replay = `subscription { reactionEvents(after: "${await admin.get("{ eventCursor }")}") { kind reaction { type } } }`;
    await discount();
    await bot.get(REACT, on(1, "Star", { rate: 4 }));
    await bot.get(REACT, on(2, "Star"));
    await bot.get(UNREACT, on(2, "Star"));
    await discount(false);
    const heard = async (caller, count) =>
      (await (await caller.socket()).subscribe(replay).received(count)).map(
        ({ kind, reaction }) => `${kind} ${reaction.type}`,
      );
    expect(await heard(anonymous, 2)).toEqual(["REMOVED Star", "ADDED Star"]);
    expect((await heard(admin, 4)).sort()).toEqual([
      "ADDED Like",
      "ADDED Star",
      "REMOVED Like",
      "REMOVED Star",
    ]);
  });

  test("one subscription to a public list shows a discounted reaction to its reacter and admins alone", async () => {
    const { bot, user, admin, anonymous, discount } = await start();
    await discount();
    const watch = `subscription { reactantsChanged(refs: [{ type: "Post", key: 1 }]) {
      total { count } reactions(filter: { type: "Star" }) { nodes { reacter { key } } } } }`;
    const feeds = await Promise.all(
      [admin, bot, anonymous].map(async (caller) => (await caller.socket()).subscribe(watch)),
    );
    for (const feed of feeds) await feed.received(1);
    await bot.get(REACT, on(1, "Star"));
    await user("ada").get(REACT, on(1, "Star"));
    await eventually(() => feeds.every(({ pushes }) => pushes.at(-1)[0].total.count === 1));
    expect(feeds.map(({ pushes }) => JSON.stringify(pushes).includes("bot"))).toEqual([true, true, false]);
  });

  test("a watched preview follows the votes of those it leaves out and of others, and changes nothing", async () => {
    const { bot, user, admin } = await start();
    await bot.get(REACT, on(1));
    const of = { type: "Post", by: "COUNT", without: [...BOT, { key: "unknown" }] };
    const feed = (await admin.socket()).subscribe(
      "subscription ($of: RankingInput!) { rankingChanged(of: $of) { nodes { score } } }",
      { of },
    );
    await feed.received(1);
    await bot.get(REACT, on(2));
    await user("ada").get(REACT, on(2));
    await eventually(() => expect(feed.pushes.at(-1).nodes).toEqual([{ score: 1 }, { score: 0 }]));
    const real = await admin.get(RANKING, { of: { ...of, without: null } });
    expect(real.nodes.map(({ score }) => score)).toEqual([2, 1]);
  });

  test("a distribution follows every rate, and a recount rebuilds it", async () => {
    const { admin, anonymous, bot, discount, database } = await start();
    const stars = (rate, count) =>
      votes(1, "Star", count, { rate }).map((it, at) => ({ ...it, reacter: { key: `${rate}-${at}` } }));
    await admin.get(REACT_MANY, {
      inputs: [...stars(4.5, 3), ...stars(1, 2), ...stars(2, 1), ...votes(1, "Like", 2)],
    });
    await bot.get(REACT, on(1, "Star", { rate: 3 }));
    await discount();
    const read = () =>
      anonymous.get(
        `{ ${POST} { counters { distribution { rate count } } reactions(filter: { rate: 4.5 }) { totalCount } } }`,
      );
    const expected = {
      counters: [
        [[1, 2]],
        [],
        [
          [1, 2],
          [2, 1],
          [4.5, 3],
        ],
      ].map((it) => ({ distribution: it.map(([rate, count]) => ({ rate, count })) })),
      reactions: { totalCount: 3 },
    };
    expect(await read()).toEqual(expected);
    await database.query(
      "UPDATE plaudit_reaction_rates SET rate_hundredths = 300 WHERE rate_hundredths = 200",
    );
    await database.query("UPDATE plaudit_reaction_rates SET count = 1");
    expect(await admin.get("mutation { recount { corrected } }")).toEqual({ corrected: 1 });
    expect([await read(), await admin.get("mutation { recount { corrected } }")]).toEqual([
      expected,
      { corrected: 0 },
    ]);
  });

  test("a request cannot ask for more rates than one counter can have", async () => {
    const { admin, anonymous } = await start();
    await admin.get(REACT_MANY, {
      inputs: votes(1, "Star", 400).map((it, at) => ({ ...it, rate: 1 + at / 100 })),
    });
    const times = (count) =>
      `{ ${POST} { counter(type: "Star") { ${Array.from({ length: count }, (_, at) => `d${at}: distribution { count }`).join(" ")} } } }`;
    expect([await anonymous.code(times(25)), await anonymous.code(times(26))]).toEqual([
      undefined,
      "LIMIT_EXCEEDED",
    ]);
  });

  test("merging reactants keeps ids and dates, lets the target win, and gives a new target the source's place", async () => {
    const { admin, user, bot, discount, tenant } = await start();
    await tenant.writes.registerReactants([{ ...post(1), group: "g", owner: { key: "eve" } }]);
    const { reaction } = await user("ada").get(REACT, on(1, "Star", { rate: 4 }));
    await user("bob").get(REACT, on(1));
    await bot.get(REACT, on(1));
    await discount();
    const moved = {
      key: "2",
      group: "g",
      hidden: false,
      owner: { key: "eve" },
      total: { count: 2, weight: 5 },
    };
    expect(await admin.get(MERGE, { from: post(1), into: post(2) })).toEqual(moved);
    await tenant.writes.registerReactants([post(3)]);
    await user("bob").get(REACT, on(3, "Dislike"));
    expect(await admin.get(MERGE, { from: post(2), into: post(3) })).toMatchObject({
      group: null,
      total: { count: 2, weight: 3 },
    });
    expect((await user("ada").get(REACT, on(3, "Star"))).reaction).toEqual(reaction);
    expect(await admin.get(REACTANT, { ref: post(1) })).toMatchObject({ hidden: true, total: { count: 0 } });
    await discount(false);
    expect(await admin.get(RANKING, { of: { type: "Post", by: "COUNT" } })).toMatchObject({
      nodes: [{ score: 3 }],
    });

    await admin.get(SAVE_TYPE, { input: { name: "Star", reactantTypes: ["Post"] } });
    expect(await admin.code(MERGE, { from: post(3), into: { type: "Page", key: 1 } })).toBe("CONFLICT");
    expect(await admin.code(MERGE, { from: post(3), into: post(3) })).toBe("BAD_USER_INPUT");
    expect(keysOf(await admin.get(RANKING, { of: { type: "Post" } }))).toEqual(["3"]);
  });

  test("a merge that an uncounted reaction stands in the way of moves nothing", async () => {
    const { admin, bot, discount } = await start();
    await admin.get(SAVE_TYPE, { input: { name: "Star", reactantTypes: ["Post"] } });
    await admin.get(REACT_MANY, { inputs: votes(1, "Like", 5) });
    await discount();
    await bot.get(REACT, on(1, "Star"));
    expect(await admin.code(MERGE, { from: post(1), into: { type: "Page", key: 1 } })).toBe("CONFLICT");
    expect(await admin.get(REACTANT, { ref: post(1) })).toMatchObject({ hidden: false, total: { count: 5 } });
  });

  test("each action is recorded with its time and reason, and an erasure takes the key out of every table", async () => {
    const { admin, bot, clock, database, tenant } = await start();
    await bot.get(REACT, on(1));
    await tenant.writes.registerReactants([{ ...post(1), owner: { key: "bot" } }]);
    await admin.get(MODERATE, { refs: BOT, banned: true, reason: "ring of 'fakes'\n<b>" });
    await admin.get(MODERATE, { refs: BOT, discounted: true });
    expect(await admin.code(MODERATE, { refs: BOT, banned: false, reason: "\0" })).toBe("BAD_USER_INPUT");
    expect(await admin.code(MODERATE, { refs: BOT, banned: false, reason: "x".repeat(1001) })).toBe(
      "LIMIT_EXCEEDED",
    );
    const flagged = { reacter: { key: "bot" }, wasBanned: true, wasDiscounted: false };
    const newest = await admin.get(LOG, { first: 1 });
    expect(newest).toMatchObject({
      totalCount: 3,
      nodes: [{ banned: null, discounted: true, reason: null, reacters: [flagged] }],
    });
    expect((await admin.get(LOG, { after: newest.pageInfo.endCursor })).nodes).toMatchObject([
      {
        action: "MODERATE_REACTERS",
        occurredAt: new Date(clock.now()).toISOString(),
        reason: "ring of 'fakes'\n<b>",
        banned: true,
      },
      { action: "SAVE_REACTION_TYPE", reactionType: "Star" },
    ]);
    expect((await admin.get("{ reacters(filter: { banned: true }) { nodes { key } } }")).nodes).toEqual(BOT);

    await admin.get(MERGE, { from: post(1), into: post(2) });
    await admin.get(`mutation { a: mergeReacters(from: { key: "bot" }, into: { key: "robot" }, reason: "1") { key }
      b: deleteReacter(ref: { key: "robot" }, keepReactions: true, reason: "2") { deleted }
      c: deleteReactant(ref: { type: "Post", key: 1 }, reason: "3") { deleted }
      d: deleteReactionType(name: "Star", reason: "4") { deleted } e: deleteReacter(ref: { key: "nobody" }) { deleted } }`);
    expect((await admin.get(LOG, { first: 5 })).nodes).toMatchObject([
      { action: "DELETE_REACTION_TYPE", reason: "4", reactionType: "Star" },
      { action: "DELETE_REACTANT", reason: "3", reactants: [{ key: "1" }] },
      { action: "DELETE_REACTER", reason: "2", reacters: [{ reacter: null, wasDiscounted: true }] },
      { action: "MERGE_REACTERS", reason: "1", banned: true, discounted: true },
      { action: "MERGE_REACTANTS", reason: "a duplicate", reactants: [{ key: "1" }, { key: "2" }] },
    ]);
    const rows = [];
    for (const name of Object.values(tenant.store.layout.names.tables))
      rows.push(await database.query(`SELECT * FROM ${name}`));
    expect(JSON.stringify(rows)).not.toMatch(/"(ro)?bot\\?"/);
    expect(await admin.get(REACTANT, { ref: post(2) })).toMatchObject({ total: { count: 0 } });
  });

  test("a reacter is first seen when registered, or at an older reaction", async () => {
    const { admin, bot, clock } = await start();
    const firstSeen = async () =>
      (await admin.get('{ reacter(ref: { key: "bot" }) { firstSeenAt } }')).firstSeenAt;
    expect(await firstSeen()).toBeNull();
    const registered = new Date(clock.now()).toISOString();
    await bot.get(REACT, on(1));
    clock.advance(5);
    await bot.get(REACT, on(1, "Dislike"));
    expect(await firstSeen()).toBe(registered);
    await admin.get(REACT, on(2, "Like", { reacter: BOT[0], createdAt: "2001-01-01T00:00:00Z" }));
    expect(await firstSeen()).toBe("2001-01-01T00:00:00.000Z");
  });
});
