import { beforeAll, describe, expect, jest, test } from "@jest/globals";
import { createClient } from "../../src/browser/client/index.js";
import { shared } from "../support/backends.js";
import { eventually } from "../support/waiting.js";
import { counter, openClient, spyOnFetch, statesOf } from "./support/client.js";
import { newPost, startPlaudit, tokenFor } from "./support/plaudit.js";

let plaudit;
let token;

beforeAll(
  shared(async () => {
    plaudit = await startPlaudit({
      auth: { guests: true },
      tenants: { closed: { auth: { guests: false } } },
    });
    await plaudit.saveType({ name: "Star", mass: 1, minRate: 1, maxRate: 5 });
    await plaudit.saveType({ name: "❤️" });
    token = await tokenFor("alice");
  }),
);

const TOO_LONG = { type: "Post", key: "x".repeat(200) };
const likes = (states) => states.map((state) => counter(state).count);

async function watched(client, ref) {
  const states = statesOf(client, ref);
  await eventually(() => states.length > 0);
  return states;
}

describe("batching", () => {
  test("250 reads made together take three requests, and each gets its own answer", async () => {
    const refs = Array.from({ length: 250 }, newPost);
    const { client } = openClient(plaudit);
    const fetches = spyOnFetch();
    const reactants = await Promise.all(refs.map((ref) => client.reactant(ref)));
    expect(reactants.map(({ type, key }) => ({ type, key }))).toEqual(refs);
    expect(fetches).toHaveBeenCalledTimes(3);
  });

  test("one bad key fails its own read and watch, and no other", async () => {
    const { client } = openClient(plaudit);
    const refs = [newPost(), TOO_LONG, newPost()];
    const reads = await Promise.allSettled(refs.map((ref) => client.reactant(ref)));
    expect(reads.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);

    const watches = refs.map(
      (ref) =>
        new Promise((resolve) =>
          client.watchReactant(
            ref,
            ({ key }) => resolve(key),
            ({ code }) => resolve(code),
          ),
        ),
    );
    expect(await Promise.all(watches)).toEqual([refs[0].key, "LIMIT_EXCEEDED", refs[2].key]);
  });

  test("watches added one at a time share a socket and two subscriptions, and all stay live", async () => {
    const { client, sockets, activeSubscriptions } = openClient(plaudit);
    const refs = Array.from({ length: 110 }, newPost);
    const all = refs.slice(0, 95).map((ref) => statesOf(client, ref));
    for (const ref of refs.slice(95)) all.push(await watched(client, ref));
    expect([sockets.length, activeSubscriptions()]).toEqual([1, 2]);

    await Promise.all([plaudit.react("bob", refs[0]), plaudit.react("bob", refs[109])]);
    await eventually(() =>
      expect([likes(all[0]), likes(all[109])]).toEqual([
        [0, 1],
        [0, 1],
      ]),
    );
  });

  test("the socket closes after the last watch has stopped", async () => {
    const { client, sockets } = openClient(plaudit);
    const listener = jest.fn();
    const stop = client.watchReactant(newPost(), listener);
    await eventually(() => listener.mock.calls.length > 0);
    stop();
    await eventually(() => sockets[0].readyState === sockets[0].CLOSED);
  });
});

test("a ranking with no order leaves the choice to the server", async () => {
  const { client, sent } = openClient(plaudit);
  const type = "Unordered";
  await plaudit.react("ann", { type, key: "one" });
  await Promise.all(["ann", "bob", "eve"].map((reacter) => plaudit.react(reacter, { type, key: "three" })));
  const watched = await new Promise((resolve) => client.watchRanking({ of: { type } }, resolve));
  expect(sent.at(-1).payload.variables.of).toEqual({ type });
  expect(watched).toEqual(await client.ranking({ of: { type } }));
  expect(watched).toMatchObject({
    nodes: [{ score: expect.closeTo(8 / 13) }, { score: expect.closeTo(6 / 11) }],
  });
});

describe("optimistic updates", () => {
  test("a change shows at once, exactly as the server then confirms it", async () => {
    const { client } = openClient(plaudit, { token });
    const post = newPost();
    await plaudit.react("bob", post, "Star", { rate: 2 });
    const states = await watched(client, post);

    for (const change of [
      () => client.react(post, "Like"),
      () => client.react(post, "dislike"),
      () => client.react(post, "Star", 5),
      () => client.react(post, "Star", 3),
      () => client.react(post, "❤"),
      () => client.unreact(post, "Star"),
    ]) {
      const answer = change();
      const { counters, total } = states.at(-1);
      expect(await answer).toMatchObject({ counters, total });
    }
  });

  test("a refused change is undone, and a later one stays", async () => {
    const { client } = openClient(plaudit, { token });
    const post = newPost();
    const states = await watched(client, post);
    const [refused, accepted] = [client.react(post, "Star", 6), client.react(post, "Like")];
    expect(states.at(-1).total.count).toBe(2);

    await expect(refused).rejects.toMatchObject({ name: "PlauditClientError", code: "RATE_OUT_OF_RANGE" });
    expect(counter(states.at(-1), "Star")).toMatchObject({ count: 0, meanRate: null, viewerRate: null });
    await accepted;
    expect(likes(states).slice(2)).not.toContain(0);
  });

  test("a push that overtakes the answer does not count the reaction twice", async () => {
    const { client } = openClient(plaudit, { token });
    const post = newPost();
    const states = await watched(client, post);
    const realFetch = fetch;
    spyOnFetch().mockImplementationOnce(async (...request) => {
      const response = await realFetch(...request);
      await eventually(() => states.at(-1).version > states[0].version);
      return response;
    });
    await client.react(post, "Like");
    expect(Math.max(...likes(states))).toBe(1);
  });

  test("an answer that is older than the last push is dropped", async () => {
    const { client } = openClient(plaudit, { token });
    const post = newPost();
    const states = await watched(client, post);
    const realFetch = fetch;
    spyOnFetch().mockImplementationOnce(async (...request) => {
      const response = await realFetch(...request);
      await plaudit.react("bob", post);
      await eventually(() => counter(states.at(-1)).count === 2);
      return response;
    });
    expect(counter(await client.react(post, "Like")).count).toBe(1);
    expect(counter(states.at(-1)).count).toBe(2);
  });

  test("a slow change is not overtaken by the next", async () => {
    const { client } = openClient(plaudit, { token });
    const post = newPost();
    const realFetch = fetch;
    spyOnFetch().mockImplementationOnce(async (...request) => {
      await plaudit.react("bob", post, "Dislike");
      return realFetch(...request);
    });
    await Promise.all([client.react(post, "Like"), client.unreact(post, "Like")]);
    expect(counter(await client.reactant(post)).count).toBe(0);
  });
});

describe("tokens", () => {
  test("requests that meet an expired token share one renewal", async () => {
    const [expired, fetches] = [await tokenFor("alice", 1), spyOnFetch()];
    const ask = jest.fn(async () => (fetches.mock.calls.length === 0 ? expired : token));
    const { client } = openClient(plaudit, { token: ask });
    const results = await Promise.all([newPost(), newPost()].map((post) => client.react(post, "Like")));
    expect(likes(results)).toEqual([1, 1]);
    expect(ask).toHaveBeenCalledTimes(2);
  });

  test("a watch outlives its token", async () => {
    const ask = jest.fn(async () => token).mockImplementationOnce(() => tokenFor("alice", "2s"));
    const { client, sockets } = openClient(plaudit, { token: ask });
    const post = newPost();
    const states = await watched(client, post);
    await eventually(() => sockets.length > 1);
    await plaudit.react("alice", post);
    await eventually(() => counter(states.at(-1)).viewerHasReacted);
  });

  test("a visitor becomes a guest by reacting, and takes the reactions along on signing in", async () => {
    let own = null;
    const { client } = openClient(plaudit, { token: () => own });
    const post = newPost();
    const states = await watched(client, post);
    expect(await client.request("{ viewer { type } }")).toEqual({ viewer: null });

    await client.react(post, "Like");
    await plaudit.react("bob", post);
    await eventually(() =>
      expect(counter(states.at(-1))).toMatchObject({ count: 2, viewerHasReacted: true }),
    );

    own = await tokenFor("carol");
    expect([await client.claimGuest(), await client.claimGuest()]).toEqual([true, false]);
    expect(await client.request("{ viewer { key reactions { totalCount } } }")).toEqual({
      viewer: { key: "carol", reactions: { totalCount: 1 } },
    });
  });

  test.each([{ tenant: "closed" }, { guests: false }])("with %j, a visitor must sign in", async (options) => {
    const { client } = openClient(plaudit, options);
    await expect(client.react(newPost(), "Like")).rejects.toMatchObject({ code: "UNAUTHENTICATED" });
  });

  test("an unknown tenant ends a watch with the server's code", async () => {
    const { client } = openClient(plaudit, { tenant: "nobody" });
    const error = await new Promise((resolve) =>
      client.watchRanking({ of: { type: "Post" } }, resolve, resolve),
    );
    expect(error).toMatchObject({ code: "UNKNOWN_TENANT" });
  });
});

describe("lost connections", () => {
  test("events resume with no gap and no repeat, even before the first has come", async () => {
    const { client, cutSockets, allowSockets, activeSubscriptions } = openClient(plaudit);
    const keys = [];
    client.watchEvents({ filter: { reactantType: "Song" } }, ({ reaction }) =>
      keys.push(reaction.reactant.key),
    );
    await eventually(() => activeSubscriptions() === 1);

    for (const missed of [
      ["a", "b"],
      ["c", "d"],
    ]) {
      cutSockets();
      for (const key of missed) await plaudit.react("bob", { type: "Song", key });
      allowSockets();
      await eventually(() => keys.includes(missed[1]));
    }
    expect(keys).toEqual(["a", "b", "c", "d"]);
  });

  test("live values catch up, and the status says how", async () => {
    const { client, cutSockets, allowSockets } = openClient(plaudit);
    const [statuses, totals, film] = [[], [], { type: "Film", key: "1" }];
    client.watchStatus((status) => statuses.push(status));
    client.watchRanking({ of: { type: "Film" } }, ({ totalCount }) => totals.push(totalCount));
    const states = await watched(client, film);

    cutSockets();
    await eventually(() => statuses.at(-1) === "polling");
    await plaudit.react("bob", film);
    allowSockets();
    await eventually(() => expect([likes(states), totals.at(-1)]).toEqual([[0, 1], 1]));
    expect(statuses).toEqual(["idle", "connecting", "online", "connecting", "polling", "online"]);
  });

  test("closing while the socket still connects raises no error", async () => {
    const { client, sockets } = openClient(plaudit);
    client.watchEvents({}, () => undefined);
    while (sockets.length === 0) await Promise.resolve();
    client.close();
    await eventually(() => sockets[0].readyState === sockets[0].CLOSED);
  });

  test("an address that is not the API is reported as such", async () => {
    const client = createClient({ url: `${plaudit.origin}/healthz` });
    await expect(client.reactant(newPost())).rejects.toMatchObject({ code: "UNAVAILABLE" });
  });
});
