/** What the client does for ballots and feeds. */
import { beforeAll, expect, test } from "@jest/globals";
import { watchRefusal } from "../../src/browser/client/refusals.js";
import { shared } from "../support/backends.js";
import { eventually } from "../support/waiting.js";
import { counter, openClient, spyOnFetch, statesOf } from "./support/client.js";
import { ADMIN_KEY, newPost, startPlaudit, tokenFor } from "./support/plaudit.js";

const SEALED = { revealsAt: "2040-01-01T00:00:00Z" };
const realFetch = globalThis.fetch;

let plaudit;
let token;

beforeAll(
  shared(async () => {
    plaudit = await startPlaudit();
    await plaudit.saveType({ name: "Choice", mass: 1, budget: 1 });
    token = await tokenFor("alice");
  }),
);

/** Three watched options of one group. `shown` gives a field of each one's counter, as watchers last saw it. */
async function watchOptions(client, settings = {}) {
  const refs = [newPost(), newPost(), newPost()];
  await plaudit.register(...refs.map((ref) => ({ ...ref, group: refs[0].key, ...settings })));
  const states = refs.map((ref) => statesOf(client, ref));
  await eventually(() => states.every(({ length }) => length > 0));
  const shown = (field) => states.map((own) => counter(own.at(-1), "Choice")[field]);
  const choose = (ref, insteadOf = undefined) => client.react(ref, "Choice", undefined, { insteadOf });
  return { refs, states, shown, choose };
}

test("insteadOf changes both reactants at once, keeps its order, and is undone whole", async () => {
  const { refs, shown, choose } = await watchOptions(openClient(plaudit, { token }).client);
  const [a, b, c] = refs;
  const writes = [choose(a), choose(b, a), choose(c, b)];
  expect(shown("count")).toEqual([0, 0, 1]);
  await Promise.all(writes);
  expect(shown("count")).toEqual([0, 0, 1]);

  await plaudit.register({ ...a, closesAt: "2020-01-01T00:00:00Z" });
  const refused = choose(a, c);
  expect(shown("count")).toEqual([1, 0, 0]);
  await expect(refused).rejects.toMatchObject({ code: "CLOSED" });
  await eventually(() => expect(shown("count")).toEqual([0, 0, 1]));
});

test("a sealed reactant shows the viewer's vote and no count, until a poll brings the result", async () => {
  const { client, cutSockets } = openClient(plaudit, { token });
  cutSockets();
  const { refs, states, shown, choose } = await watchOptions(client, SEALED);
  await choose(refs[0]);
  expect(shown("viewerHasReacted")).toEqual([true, false, false]);
  expect(states[0].filter(({ sealed, total }) => !sealed || total.count > 0)).toEqual([]);

  await plaudit.register({ ...refs[0], revealsAt: new Date(Date.now() + 200) });
  await eventually(() => expect(shown("count")).toEqual([1, 0, 0]), 10_000);
});

test("a late answer about a sealed reactant does not outlast a newer push", async () => {
  const { refs, states, shown, choose } = await watchOptions(openClient(plaudit, { token }).client, SEALED);
  const otherWindow = openClient(plaudit, { token }).client;
  spyOnFetch().mockImplementationOnce(async (...request) => {
    const response = await realFetch(...request);
    await otherWindow.react(refs[1], "Choice", undefined, { insteadOf: refs[0] });
    await eventually(() => counter(states[1].at(-1), "Choice").viewerHasReacted);
    return response;
  });
  await choose(refs[0]);
  await eventually(() => expect(shown("viewerHasReacted")).toEqual([false, true, false]));
});

test("a viewer who stops being staff stops seeing a sealed reactant's counts", async () => {
  const tokens = [ADMIN_KEY, token];
  const { client } = openClient(plaudit, { token: () => tokens.shift() });
  const { refs, shown } = await watchOptions(client, SEALED);
  await plaudit.react("bob", refs[0], "Choice");
  await eventually(() => expect(shown("count")).toEqual([1, 0, 0]));

  spyOnFetch().mockImplementationOnce((url, request) =>
    realFetch(url, { ...request, headers: { ...request.headers, authorization: "Bearer expired" } }),
  );
  await client.request("{ eventCursor }");
  await eventually(() => expect(shown("count")).toEqual([0, 0, 0]));
});

test("a sealed vote that was reported as not saved is noticed when it is stored after all", async () => {
  const { client } = openClient(plaudit, { token });
  const [ref] = (await watchOptions(client, SEALED)).refs;
  const error = { code: "NOT_SAVED", details: { version: (await client.reactant(ref)).version } };
  const saved = [];
  const listeners = { onChange() {}, onSaved: ({ key }) => saved.push(key) };
  watchRefusal(client, { ref, type: "Choice", error }, null, listeners);
  await plaudit.react("alice", ref, "Choice");
  await eventually(() => expect(saved).toEqual([ref.key]));
});

test("the tops of many groups are read together, and a push of one group keeps the others", async () => {
  const type = "Comment";
  await plaudit.register(...["x1", "x2", "y1", "y2"].map((key) => ({ type, key, group: key[0] })));
  const { client } = openClient(plaudit);
  const query = { of: { type, by: "COUNT" }, groups: ["y", "empty", "x"], first: 1 } as const;
  const tops = (all) => all.map(({ group, ranking }) => `${group} ${ranking.nodes[0]?.reactant.key}`);
  const values = [];
  client.watchRankings(query, (value) => values.push(value));
  await eventually(() => values.length > 0);
  expect(values[0]).toEqual(await client.rankings(query));

  await plaudit.react("bob", { type, key: "x2" });
  await eventually(() => expect(tops(values.at(-1))).toEqual(["y y1", "empty undefined", "x x2"]));
  expect(values.at(-1)[0]).toBe(values[0][0]);
});
