/** A watched ranking that is longer than a page, on a server whose pages hold ten rows. */
import { beforeAll, expect, test } from "@jest/globals";
import WebSocket from "ws";
import { shared } from "../support/backends.js";
import { eventually } from "../support/waiting.js";
import { openClient } from "./support/client.js";
import { newPost, startPlaudit, tokenFor } from "./support/plaudit.js";

let plaudit;
beforeAll(
  shared(async () => {
    plaudit = await startPlaudit({ limits: { maxPageSize: 10, pushIntervalMs: 10 } });
    await plaudit.saveType({ name: "Points", mass: 1, maxRate: 99 });
  }),
);

const KEYS = Array.from({ length: 30 }, (_, at) => `k${at + 10}`);
const FILTERS = [undefined, { notReactedBy: { key: "alice" } }];
const keysOf = (ranking) => ranking?.nodes.map(({ reactant }) => reactant.key);

/** Thirty rows in the order of `KEYS`, with scores from 60 down to 31. The pushes of one page can be held back. */
async function watchList(query) {
  const type = newPost().key;
  const score = (key, rate) => plaudit.react("bob", { type, key }, "Points", { rate });
  await Promise.all(KEYS.map((key, at) => score(key, 60 - at)));

  const pushes = { heldId: undefined, held: [], passed: 0, ids: [] };
  class SlowSocket extends WebSocket {
    override emit(name, ...args) {
      const { type, id } = name === "message" ? JSON.parse(String(args[0])) : {};
      if (type === "next" && id === pushes.heldId)
        return Boolean(pushes.held.push(() => super.emit(name, ...args)));
      if (type === "next") pushes.passed = pushes.ids.push(id);
      return super.emit(name, ...args);
    }
  }
  const { client } = openClient(plaudit, { WebSocket: SlowSocket, token: await tokenFor("alice") });
  const lists = [];
  client.watchRanking({ of: { type, by: "WEIGHT" }, ...query }, (ranking) => lists.push(ranking));
  await eventually(() => lists.length > 0);
  return { type, lists, score, pushes };
}

test.each(FILTERS.flatMap((filter) => [0, 1].map((slowPage) => ({ filter, slowPage }))))(
  "a row that rises past a page's edge is never missing or doubled: %j",
  async ({ filter, slowPage }) => {
    const { lists, score, pushes } = await watchList({ first: 20, filter });
    pushes.heldId = pushes.ids[slowPage];
    const before = pushes.passed;
    await score("k25", 99);
    await eventually(() => pushes.passed > before);
    pushes.heldId = undefined;
    for (const release of pushes.held) release();

    const top = KEYS.slice(0, 20);
    await eventually(() =>
      expect(keysOf(lists.at(-1))).toEqual(["k25", ...top.filter((key) => key !== "k25")]),
    );
    for (const list of lists) expect(keysOf(list).sort()).toEqual(top);
  },
);

test("a row that falls to the next page stays, though another takes its place at once", async () => {
  const { type, lists, pushes } = await watchList({ first: 20 });
  pushes.heldId = pushes.ids[1];
  const points = (key, rate) => ({ reacter: { key: "bob" }, reactant: { type, key }, type: "Points", rate });
  await plaudit.admin("mutation ($inputs: [ReactInput!]!) { reactMany(inputs: $inputs) { changed } }", {
    inputs: [points("k10", 45.5), points("k39", 99)],
  });
  await eventually(() => keysOf(lists.at(-1))[0] === "k39");
  for (const list of lists) expect(keysOf(list)).toContain("k10");
  await eventually(() => expect(keysOf(lists.at(-1)).indexOf("k10")).toBe(15));
});

test.each(FILTERS)(
  "while rows cross every edge, each list has every row once, and the last is exact: %j",
  async (filter) => {
    const { lists, score } = await watchList({ first: 100, filter });
    const scores = new Map(KEYS.map((key, at) => [key, 60 - at]));
    for (let step = 1; step <= 60; step++) {
      const [key, rate] = [KEYS[(step * 7) % 30], ((step * 37) % 98) + 1.5];
      scores.set(key, rate);
      await score(key, rate);
    }
    const order = KEYS.toSorted((a, b) => scores.get(b) - scores.get(a));
    await eventually(() => expect(keysOf(lists.at(-1))).toEqual(order));
    for (const list of lists) {
      expect(keysOf(list).sort()).toEqual(KEYS);
      // Under a filter ranks have gaps, so the client cannot tell a row's rank while it crosses.
      if (!filter) expect(list.nodes.map(({ rank }) => rank)).toEqual(KEYS.map((_, at) => at + 1));
      expect(list.pageInfo.hasNextPage).toBe(false);
    }
  },
);

test.each(FILTERS)(
  "a list catches up after each lost socket, and leaves no subscription: %j",
  async (filter) => {
    const type = newPost().key;
    const scores = new Map();
    async function score(key, rate) {
      await plaudit.react("bob", { type, key }, "Points", { rate });
      scores.set(key, rate);
    }
    await Promise.all(KEYS.map((key, at) => score(key, 60 - at)));
    const { client, sent, cutSockets, allowSockets } = openClient(plaudit, {
      token: await tokenFor("alice"),
    });
    const lists = [];
    const stop = client.watchRanking({ of: { type, by: "WEIGHT" }, first: 25, filter }, (list) =>
      lists.push(list),
    );
    await eventually(() => lists.length > 0);

    for (const round of [0, 1]) {
      cutSockets();
      for (let step = round * 8 + 1; step <= round * 8 + 8; step++) {
        await score(KEYS[(step * 7) % 30], ((step * 37) % 98) + 1.5);
      }
      allowSockets();
      const order = KEYS.toSorted((a, b) => scores.get(b) - scores.get(a));
      await eventually(() => expect(keysOf(lists.at(-1))).toEqual(order.slice(0, 25)));
    }
    for (const list of lists) expect(new Set(keysOf(list)).size).toBe(25);

    stop();
    await eventually(() => {
      const types = sent.map(({ type }) => type);
      const onLastSocket = types.slice(types.lastIndexOf("connection_init"));
      const count = (type) => onLastSocket.filter((own) => own === type).length;
      expect(count("complete")).toBe(count("subscribe"));
    });
  },
);

test("a list goes on from `after`, and says that more rows follow", async () => {
  const { client } = openClient(plaudit);
  const of = { type: "Paged", by: "COUNT" } as const;
  await plaudit.register(...KEYS.map((key) => ({ type: of.type, key, createdAt: "2024-01-01T00:00:00Z" })));
  const { endCursor: after } = (await client.ranking({ of, first: 3 })).pageInfo;
  const list = await new Promise((resolve, reject) =>
    client.watchRanking({ of, after, first: 25 }, resolve, reject),
  );
  expect(keysOf(list)).toEqual(KEYS.slice(3, 28));
  expect(list).toMatchObject({ totalCount: 30, pageInfo: { hasNextPage: true } });
});

test("a limit that smaller pages cannot meet ends the watch", async () => {
  const { client } = openClient(plaudit);
  const query = { of: { type: "Paged", where: { keys: KEYS } }, first: 5 };
  const error = await new Promise((resolve) => client.watchRanking(query, resolve, resolve));
  expect(error).toMatchObject({ code: "LIMIT_EXCEEDED" });
});
