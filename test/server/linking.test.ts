/** An outsider records all that the API shows, and looks for anything that ties a private reaction to a named one. */
import { describe, expect, test } from "@jest/globals";
import { drivers } from "../support/backends.js";
import { on, REACT, REACT_MANY, SAVE_TYPE, UNREACT, votes } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { eventually, manualClock } from "../support/waiting.js";

const MINUTE = "2030-01-01T12:00:00.000Z";
const START = Date.parse(MINUTE) + 7123;
const EVENTS = `subscription ($after: String) { reactionEvents(after: $after) { cursor kind occurredAt
  reaction { reactionId type rate createdAt reactant { key } reacter { key } } } }`;
const LIST = `query ($key: ID!, $filter: ReactionFilter, $first: Int! = 100, $after: String) {
  reactant(ref: { type: "Post", key: $key }) { version createdAt reactions(filter: $filter, first: $first, after: $after) {
    totalCount pageInfo { hasNextPage endCursor } edges { cursor node { id type { name } rate createdAt reacter { key } } } } } }`;

const batch = (...inputs) => ({ inputs: inputs.map(({ input }) => input) });
const nodesOf = ({ reactions }) => reactions.edges.map(({ node }) => node);
const summary = ({ kind, reaction }) =>
  `${kind} ${reaction.type} on ${reaction.reactant.key} by ${reaction.reacter?.key ?? "nobody"}`;
const isSorted = (values) =>
  [values.toSorted(), values.toSorted().reverse()].some((it) => `${it}` === `${values}`);
/** Every number that somebody could read out of an id or a cursor, as it is or decoded. */
const numbersIn = (text) =>
  /^\d+$/.test(text)
    ? [text]
    : (/^\[.*\]$/.exec(Buffer.from(text, "base64url").toString())?.[0].match(/\d+/g) ?? []);

async function start(backend, auth = {}) {
  const clock = manualClock(START);
  const server = await startServer(
    backend,
    { auth: { guests: true, privateReactions: "anonymous", ...auth } },
    { clock },
  );
  await server.admin.get(SAVE_TYPE, { input: { name: "Heart", publicReacters: true } });
  await server.admin.get(SAVE_TYPE, { input: { name: "Score", maxRate: 99 } });
  const beginning = await server.admin.get("{ eventCursor }");
  const watch = async (caller) => (await caller.socket()).subscribe(EVENTS, { after: beginning });
  const live = await watch(server.anonymous);
  let marks = 0;

  /** The events that a caller has got so far, which a last, public one shows to be all. */
  async function eventsOf(feed) {
    const key = `mark${marks++}`;
    await server.user("marker").get(REACT, on(key, "Heart"));
    await eventually(() => feed.pushes.some(({ reaction }) => reaction.reactant.key === key));
    return feed.pushes.filter(({ reaction }) => !reaction.reactant.key.startsWith("mark"));
  }

  return {
    ...server,
    clock,
    list: (key, variables = {}, caller = server.anonymous) => caller.get(LIST, { key, ...variables }),
    heardLive: () => eventsOf(live),
    replayFor: async (caller) => eventsOf(await watch(caller)),
    /** What an outsider heard as it happened, which a replay must not add to. */
    async overheard() {
      const events = await eventsOf(live);
      expect(await eventsOf(await watch(server.user("stranger")))).toEqual(events);
      return events;
    },
  };
}

describe.each(drivers)("on $name", (backend) => {
  test("nothing in a list ties a batch's private reactions to its public one", async () => {
    const { user, list, admin } = await start(backend);
    await user("ada").get(REACT_MANY, batch(on("a", "Heart"), on("b", "Dislike"), on("c", "Dislike")));
    const [heart, ...others] = await Promise.all(["a", "b", "c"].map((key) => list(key)));
    expect(nodesOf(heart)).toMatchObject([
      { reacter: { key: "ada" }, createdAt: new Date(START).toISOString() },
    ]);
    for (const post of others) {
      const [{ cursor, node }] = post.reactions.edges;
      expect([node.reacter, node.createdAt, post.createdAt]).toEqual([null, MINUTE, MINUTE]);
      expect([...numbersIn(node.id), ...numbersIn(cursor)]).toEqual([]);
      // Versions that counted through the whole store would be neighbours.
      expect(post.version).toBe(heart.version);
    }
    expect(await list("b", {}, user("stranger"))).toEqual(others[0]);
    const exact = { id: expect.stringMatching(/^\d+$/), createdAt: new Date(START).toISOString() };
    for (const privy of [admin, user("ada")])
      expect(nodesOf(await list("b", {}, privy))).toMatchObject([exact]);
  });

  test("a batch that has a public reaction sends outsiders no event for that reacter's private ones", async () => {
    const { user, admin, overheard, replayFor } = await start(backend);
    await user("ada").get(REACT_MANY, batch(on("b", "Dislike"), on("a", "Heart"), on("c", "Dislike")));
    await user("bob").get(REACT_MANY, batch(on("d", "Dislike")));
    const events = await overheard();
    expect(events.map(summary)).toEqual(["ADDED Heart on a by ada", "ADDED Dislike on d by nobody"]);
    expect(events[1]).toMatchObject({ occurredAt: MINUTE, reaction: { createdAt: MINUTE } });
    expect([
      ...numbersIn(events[1].reaction.reactionId),
      ...events.flatMap(({ cursor }) => numbersIn(cursor)),
    ]).toEqual([]);
    for (const privy of [admin, user("ada")]) expect(await replayFor(privy)).toHaveLength(4);
  });

  test("a list shows no order among the private reactions of a minute, nor their place among public ones", async () => {
    const { user, list, clock } = await start(backend);
    for (let rate = 1; rate <= 30; rate++) {
      clock.advance(rate === 21 ? 60_000 : 1000);
      await user(`u${rate}`).get(REACT, on("a", "Score", { rate }));
      if (rate % 5 === 0) await user(`u${rate}`).get(REACT, on("a", "Heart"));
    }
    const nodes = nodesOf(await list("a"));
    const kinds = nodes.map(({ type, createdAt }) => `${type.name} ${createdAt.slice(14, 16)}`);
    const runs = kinds.filter((kind, at) => kind !== kinds[at - 1]);
    expect(runs).toEqual(["Heart 01", "Score 01", "Heart 00", "Score 00"]);
    const firstMinute = nodes.slice(-20);
    expect(isSorted(firstMinute.map(({ rate }) => String(rate).padStart(2)))).toBe(false);
    expect(isSorted(firstMinute.toSorted((a, b) => a.rate - b.rate).map(({ id }) => id))).toBe(false);

    for (const [caller, first] of [
      [undefined, 1],
      [undefined, 7],
      [user("u3"), 4],
    ] as const) {
      const paged = [];
      for (let after, more = true; more;) {
        const page = await list("a", { first, after }, caller);
        paged.push(...nodesOf(page));
        ({ endCursor: after, hasNextPage: more } = page.reactions.pageInfo);
      }
      expect(paged).toEqual(nodesOf(await list("a", {}, caller)));
      expect(paged).toHaveLength(36);
    }
  });

  test("the order of the private reactions follows no formula that a user could work out from their own", async () => {
    const { admin, list, tenant } = await start(backend);
    await admin.get(REACT_MANY, { inputs: votes("poll", "Like", 12) });
    const { listCursors, reactionIds } = tenant.store.cipher;
    const ties = (await list("poll")).reactions.edges
      .map(({ cursor, node }) => ({
        id: reactionIds.decrypt(node.id)[0],
        tie: listCursors.decrypt(cursor)[1],
      }))
      .sort((a, b) => a.id - b.id)
      .map(({ tie }) => BigInt(tie));
    // Of a polynomial modulo some number, the higher differences are all multiples of that number.
    const differences = (values) => values.slice(1).map((value, at) => value - values[at]);
    const divisor = (a, b) => (b === 0n ? (a < 0n ? -a : a) : divisor(b, a % b));
    const fifth = [1, 2, 3, 4, 5].reduce(differences, ties);
    expect(fifth.reduce(divisor)).toBeLessThan(1000n);
  });

  test.each([
    ["anonymous", ["b"]],
    ["counts", []],
  ])(
    'with privateReactions "%s", comparing lists with events singles out %j, as the docs say',
    async (privateReactions, marked) => {
      const { user, list, overheard } = await start(backend, { privateReactions });
      await user("ada").get(REACT_MANY, batch(on("a", "Heart"), on("b", "Dislike")));
      await user("bob").get(REACT, on("c", "Dislike"));
      const told = (await overheard()).map(({ reaction }) => reaction.reactionId);
      const untold = [];
      for (const key of ["a", "b", "c"]) {
        if (nodesOf(await list(key)).some(({ id }) => !told.includes(id))) untold.push(key);
      }
      expect(untold).toEqual(marked);
    },
  );

  test("since and until cannot narrow a private reaction's time", async () => {
    const { user, list, admin } = await start(backend);
    await user("ada").get(REACT, on("a", "Dislike"));
    const counts = (caller) =>
      Promise.all(
        [{ since: START }, { until: START }, { since: MINUTE }, { until: MINUTE }].map(async (bound) => {
          const [[name, time]] = Object.entries(bound);
          const { reactions } = await list("a", { filter: { [name]: new Date(time).toISOString() } }, caller);
          expect(reactions.edges).toHaveLength(reactions.totalCount);
          return reactions.totalCount;
        }),
      );
    expect(await counts(undefined)).toEqual([0, 1, 1, 0]);
    expect(await counts(admin)).toEqual([1, 0, 1, 0]);
  });

  test("a claim and an erasure of somebody with a public reaction send outsiders only the public events", async () => {
    const { anonymous, withToken, user, admin, list, overheard, replayFor } = await start(backend);
    const { token } = await anonymous.get("mutation { createGuestToken { token } }");
    for (const input of [on("b", "Dislike"), on("a", "Heart"), on("c", "Dislike")])
      await withToken(token).get(REACT, input);
    const total = (await anonymous.socket()).subscribe(
      'subscription { reactantsChanged(refs: [{ type: "Post", key: "b" }]) { total { count } } }',
    );
    const before = { events: (await overheard()).length, nodes: nodesOf(await list("b")) };
    const [{ id }] = nodesOf(await list("b", {}, admin));

    await user("ada").get(`mutation { claimGuest(token: "${token}") { key } }`);
    expect(nodesOf(await list("b"))).toEqual(before.nodes);
    expect(nodesOf(await list("b", {}, admin))).toMatchObject([{ id, reacter: { key: "ada" } }]);
    await admin.get('mutation { deleteReacter(ref: { key: "ada" }) { deleted } }');

    await eventually(() => expect(total.pushes.at(-1)).toEqual([{ total: { count: 0 } }]));
    const heard = (await replayFor(anonymous)).slice(before.events);
    expect(heard.map(({ kind, reaction }) => `${kind} ${reaction.type}`)).toEqual([
      "REMOVED Heart",
      "ADDED Heart",
      "REMOVED Heart",
    ]);
    expect((await replayFor(admin)).slice(before.events)).toHaveLength(9);
  });

  test("an outsider who watches a claim, a merge and an erasure live hears of the public reaction alone", async () => {
    const { anonymous, withToken, user, admin, list, heardLive } = await start(backend);
    const { token } = await anonymous.get("mutation { createGuestToken { token } }");
    for (const input of [on("b", "Dislike"), on("a", "Heart"), on("c", "Dislike")])
      await withToken(token).get(REACT, input);
    const [heart] = nodesOf(await list("a"));
    const privateLists = () => Promise.all(["b", "c"].map(async (key) => (await list(key)).reactions));
    const before = await privateLists();
    let heard = (await heardLive()).length;

    for (const [caller, field, kinds] of [
      [user("ada"), `claimGuest(token: "${token}") { key }`, ["REMOVED", "ADDED"]],
      [admin, 'mergeReacters(from: { key: "ada" }, into: { key: "new" }) { key }', ["REMOVED", "ADDED"]],
      [admin, 'deleteReacter(ref: { key: "new" }) { deleted }', ["REMOVED"]],
    ]) {
      expect(await privateLists()).toEqual(before);
      await caller.get(`mutation { ${field} }`);
      const events = (await heardLive()).slice(heard);
      heard += events.length;
      expect(events).toMatchObject(kinds.map((kind) => ({ kind, reaction: { reactionId: heart.id } })));
      // A gap between numbered cursors would count the events that were withheld.
      expect(events.flatMap(({ cursor }) => numbersIn(cursor))).toEqual([]);
    }
  });

  test("a long merge withholds every private event, though its one public reaction comes last", async () => {
    const { admin, anonymous, replayFor } = await start(backend);
    const reacter = { key: "old" };
    for (let from = 0; from < 2100; from += 700) {
      const inputs = Array.from({ length: 700 }, (_, at) => on(from + at, "Like", { reacter }).input);
      await admin.get(REACT_MANY, { inputs });
    }
    await admin.get(REACT, on("last", "Heart", { reacter }));
    await admin.get('mutation { mergeReacters(from: { key: "old" }, into: { key: "new" }) { key } }');
    expect(
      (await replayFor(anonymous)).slice(2101).map(({ kind, reaction }) => `${kind} ${reaction.type}`),
    ).toEqual(["REMOVED Heart", "ADDED Heart"]);
    expect(await admin.get('{ reacter(ref: { key: "new" }) { reactions { totalCount } } }')).toEqual({
      reactions: { totalCount: 2101 },
    });
  });

  test("a merge of somebody with only private reactions is told, with their ids kept", async () => {
    const { user, admin, overheard } = await start(backend);
    await user("old").get(REACT, on("b", "Dislike"));
    await admin.get('mutation { mergeReacters(from: { key: "old" }, into: { key: "new" }) { key } }');
    const events = await overheard();
    expect(events.map(({ kind }) => kind)).toEqual(["ADDED", "REMOVED", "ADDED"]);
    expect(new Set(events.map(({ reaction }) => reaction.reactionId)).size).toBe(1);
  });

  test("deleting a reactant tells of its private reactions apart from the public ones, and in no telling order", async () => {
    const { user, admin, overheard } = await start(backend);
    for (let rate = 10; rate < 30; rate++)
      await user(`u${rate}`).get(REACT_MANY, batch(on("a", "Heart"), on("a", "Score", { rate })));
    await admin.get('mutation { deleteReactant(ref: { type: "Post", key: "a" }) { deleted } }');
    const removed = (await overheard())
      .filter(({ kind }) => kind === "REMOVED")
      .map(({ reaction }) => reaction);
    expect(removed.map(({ type }) => type)).toEqual([...Array(20).fill("Score"), ...Array(20).fill("Heart")]);
    expect(isSorted(removed.slice(0, 20).map(({ rate }) => rate))).toBe(false);
  });

  test("a made-up cursor of the old, readable kind cannot probe the log or a list's order", async () => {
    const { anonymous, user, tenant } = await start(backend);
    await user("ada").get(REACT, on("a", "Dislike"));
    const forge = (scope, ...parts) =>
      Buffer.from(JSON.stringify([`${tenant.store.id}:${scope}`, ...parts])).toString("base64url");
    const socket = await anonymous.socket();
    expect(await socket.subscribe(EVENTS, { after: forge("events", 3) }).errorCode()).toBe("CURSOR_EXPIRED");
    expect(await anonymous.code(LIST, { key: "a", after: forge("reactions", START, -5) })).toBe(
      "CURSOR_EXPIRED",
    );
  });

  test('with privateReactions "counts", outsiders get counts, and no private reaction or event', async () => {
    const { user, admin, anonymous, list, overheard, replayFor } = await start(backend, {
      privateReactions: "counts",
    });
    await admin.get(REACT_MANY, { inputs: votes("a", "Like", 2) });
    for (const input of [on("a", "Dislike"), on("a", "Heart")]) await user("ada").get(REACT, input);
    await admin.get(UNREACT, on("a", "Like", { reacter: { key: "Like-0" } }));
    const seenBy = async (caller) => {
      const post = await list("a", {}, caller);
      return [post.reactions.totalCount, ...nodesOf(post).map(({ type }) => type.name)];
    };
    expect(await seenBy(anonymous)).toEqual([1, "Heart"]);
    expect(await seenBy(user("ada"))).toEqual([2, "Heart", "Dislike"]);
    expect(await seenBy(admin)).toEqual([3, "Heart", "Dislike", "Like"]);
    expect(await anonymous.get('{ reactant(ref: { type: "Post", key: "a" }) { total { count } } }')).toEqual({
      total: { count: 3 },
    });
    expect((await overheard()).map(summary)).toEqual(["ADDED Heart on a by ada"]);
    expect((await replayFor(user("ada"))).map(summary)).toEqual([
      "ADDED Dislike on a by ada",
      "ADDED Heart on a by ada",
    ]);
  });
});
