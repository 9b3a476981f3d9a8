import { beforeAll, describe, expect, test } from "@jest/globals";
import { drivers, shared, sqlite } from "../support/backends.js";
import { on, REACT, SAVE_TYPE, UNREACT } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { transports } from "../support/transports.js";

const POST = 'reactant(ref: { type: "Post", key: 1 })';
const LIST = "reactions { totalCount nodes { type { name } extra reacter { key registered extra } } }";
const columns = { columns: { note: { type: "string", default: "a note" } } };
const NOTE = { note: "a note" };

describe.each(drivers)("on $name", (backend) => {
  let server, start;
  // Ada likes post 1, which is private, and cheers post 2, which is public.
  beforeAll(
    shared(async () => {
      server = await startServer(backend, {
        auth: { privateReactions: "anonymous" },
        customize: { reacters: columns, reactions: columns },
      });
      await server.admin.get(SAVE_TYPE, { input: { name: "Cheer", publicReacters: true } });
      start = await server.admin.get("{ eventCursor }");
      await server.user("ada").get(REACT, on(1, "Like"));
      await server.user("ada").get(REACT, on(2, "Cheer"));
    }),
  );

  describe.each(transports)("over $name", (transport) => {
    const strangers = () => [transport.as(server.url), transport.user(server.url, "bob")];
    const privy = () => [transport.user(server.url, "ada"), transport.admin(server.url)];

    test("a reactant's list has a private reaction without its reacter", async () => {
      const listFor = async (caller) => (await caller.get(`{ ${POST} { ${LIST} } }`)).reactions;
      const like = { type: { name: "Like" }, extra: null, reacter: null };
      for (const caller of strangers())
        expect(await listFor(caller)).toEqual({ totalCount: 1, nodes: [like] });
      const whole = { ...like, extra: NOTE, reacter: { key: "ada", registered: true, extra: NOTE } };
      for (const caller of privy()) expect((await listFor(caller)).nodes).toEqual([whole]);
    });

    test("a reacter's list and its count have only public reactions, without added columns", async () => {
      const query = `{ reacter(ref: { key: "ada" }) {
        ${LIST} likes: reactions(filter: { type: "Like" }) { totalCount } } }`;
      const cheer = {
        type: { name: "Cheer" },
        extra: null,
        reacter: { key: "ada", registered: null, extra: null },
      };
      for (const caller of strangers()) {
        expect(await caller.get(query)).toEqual({
          reactions: { totalCount: 1, nodes: [cheer] },
          likes: { totalCount: 0 },
        });
      }
      for (const caller of privy()) expect((await caller.get(query)).likes.totalCount).toBe(1);
    });

    test("no question tells a private reacter from somebody who never reacted", async () => {
      const ranking = (filter) =>
        `ranking(of: { type: "Post" }, filter: { keys: [1], ${filter} }) { totalCount }`;
      const questions = [
        `${POST} { isReactedBy(reacter: $who) }`,
        `${POST} { isReactedBy(reacter: $who, rate: 1) }`,
        `${POST} { isReactedBy(reacter: $who, type: "like") }`,
        ranking("reactedBy: $who"),
        ranking("notReactedBy: $who"),
        ranking('reactedBy: $who, reactionType: "Like"'),
        ranking('notReactedBy: $who, reactionType: "Like"'),
        "reacter(ref: $who) { registered extra }",
      ];
      const tells = async ({ request }, question) => {
        const about = (key) => request(`query ($who: ReacterRef!) { ${question} }`, { who: { key } });
        const [ada, nobody] = [await about("ada"), await about("nobody")];
        return JSON.stringify([ada.data, ada.errors]) !== JSON.stringify([nobody.data, nobody.errors]);
      };
      for (const [callers, told] of [
        [strangers(), false],
        [privy(), true],
      ] as const) {
        for (const caller of callers)
          for (const question of questions)
            expect([question, await tells(caller, question)]).toEqual([question, told]);
      }
    });

    test("the same key under another reacter type is a stranger", async () => {
      const query = `{ ${POST} { isReactedBy(reacter: { type: "Bot", key: "ada" }, type: "Like") } }`;
      expect(await transport.user(server.url, "ada").outcome(query)).toMatch(/^FORBIDDEN/);
    });
  });

  /** One document for all four, with the privy first, so that a shared execution would leak. */
  async function subscribeAll(query) {
    const feeds = [];
    for (const caller of [server.admin, server.user("ada"), server.user("bob"), server.anonymous]) {
      feeds.push((await caller.socket()).subscribe(query));
      await feeds.at(-1).received(1);
    }
    return feeds;
  }

  test("events, replayed and live, name a private reacter only to them and to admins", async () => {
    const feeds = await subscribeAll(
      `subscription { reactionEvents(after: "${start}") { reaction { reacter { key } } } }`,
    );
    await server.user("ada").get(REACT, on(3));
    await server.user("ada").get(UNREACT, on(3));
    const named = async (feed) =>
      (await feed.received(4)).map(({ reaction }) => reaction.reacter?.key ?? null);
    const [all, onlyTheCheer] = [Array(4).fill("ada"), [null, "ada", null, null]];
    expect(await Promise.all(feeds.map(named))).toEqual([all, all, onlyTheCheer, onlyTheCheer]);
  });

  test.each([
    ['reactantsChanged(refs: [{ type: "Post", key: 4 }]) { FIELDS }', "Post"],
    ['rankingChanged(of: { type: "Poll" }) { nodes { reactant { FIELDS } } }', "Poll"],
  ])("%s names a private reacter only to them and to admins", async (field, type) => {
    const fields = "total { count } reactions { nodes { reacter { key } } }";
    const feeds = await subscribeAll(`subscription { ${field.replace("FIELDS", fields)} }`);
    const like = { input: { reactant: { type, key: 4 }, type: "Like" } };
    // After one push they all hold the same value, and share the next.
    await server.user("eve").get(REACT, like);
    await Promise.all(feeds.map((feed) => feed.received(2)));
    await server.user("ada").get(REACT, like);
    const texts = await Promise.all(feeds.map(async (feed) => JSON.stringify((await feed.received(3))[2])));
    expect(texts.map((text) => text.includes('"count":2'))).toEqual([true, true, true, true]);
    expect(texts.map((text) => text.includes("ada"))).toEqual([true, true, false, false]);
  });

  test("a type that turns public keeps the secret of its earlier events", async () => {
    await server.admin.get(SAVE_TYPE, { input: { name: "Flag" } });
    const after = await server.admin.get("{ eventCursor }");
    const makePublic = { input: { name: "Flag", publicReacters: true } };
    await server.user("ada").get(REACT, on(6, "Flag"));
    expect(await server.admin.code(SAVE_TYPE, makePublic)).toBe("CONFLICT");
    await server.user("ada").get(UNREACT, on(6, "Flag"));
    await server.admin.get(SAVE_TYPE, makePublic);
    const replay = `subscription { reactionEvents(after: "${after}") { reaction { reacter { key } } } }`;
    const pushes = await (await server.anonymous.socket()).subscribe(replay).received(2);
    expect(pushes).toEqual(Array(2).fill({ reaction: { reacter: null } }));
  });
});

test("with no setting, outsiders get only the counts of private reactions once there has been a public type", async () => {
  const { admin, anonymous, user } = await startServer(sqlite);
  const EVENTS = "subscription ($after: String) { reactionEvents(after: $after) { reaction { type } } }";
  const after = await admin.get("{ eventCursor }");
  const socket = await anonymous.socket();
  const live = socket.subscribe(EVENTS, { after });
  const typesIn = async (feed, count) => (await feed.received(count)).map(({ reaction }) => reaction.type);
  const listed = async () =>
    (await anonymous.get(`{ ${POST} { reactions { totalCount } } }`)).reactions.totalCount;
  await user("bob").get(REACT, on(1));
  expect([await typesIn(live, 1), await listed()]).toEqual([["Like"], 1]);

  const notices = async (name) => {
    const input = `(input: { name: "${name}", publicReacters: true }) { notice }`;
    return [
      await admin.get(`{ previewReactionType${input} }`),
      await admin.get(`mutation { saveReactionType${input} }`),
    ];
  };
  expect(await notices("Cheer")).toEqual(
    Array(2).fill({ notice: expect.stringContaining("auth.privateReactions") }),
  );
  expect(await notices("Wave")).toEqual(Array(2).fill({ notice: null }));
  for (const type of ["Cheer", "Dislike", "Wave"]) await user("ann").get(REACT, on(1, type));
  expect(await typesIn(live, 3)).toEqual(["Like", "Cheer", "Wave"]);
  expect(await typesIn(socket.subscribe(EVENTS, { after }), 2)).toEqual(["Cheer", "Wave"]);
  for (const name of ["Cheer", "Wave"])
    await admin.get(`mutation { deleteReactionType(name: "${name}", deleteReactions: true) { deleted } }`);
  expect(await listed()).toBe(0);
});
