/** How the client keeps watches current without a socket, and as tokens come and go. */
import { beforeAll, describe, expect, jest, test } from "@jest/globals";
import { createClient, errorText } from "../../src/browser/client/index.js";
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
      limits: { guestTokensPerHour: 2 },
      tenants: { busy: {}, closed: { auth: { guests: false } } },
    });
    await plaudit.saveType({ name: "Vote", mass: 1, budget: 3 });
    await plaudit.saveType({ name: "Clap", mass: 0, minRate: 1, maxRate: 50 });
    token = await tokenFor("alice");
  }),
);

/** Gives a function that ends the wait for the next poll. Call it before the first watch. */
function controlPolls() {
  const spy = jest.spyOn(globalThis, "setInterval").mockImplementation(() => undefined);
  return () => spy.mock.calls.forEach(([tick]) => tick());
}

function statusesOf(client) {
  const statuses = [];
  client.watchStatus((status) => statuses.push(status));
  return statuses;
}

const bodiesOf = (fetches) => fetches.mock.calls.map(([, { body }]) => JSON.parse(body));
const likes = (states) => counter(states.at(-1))?.count;

describe("polling", () => {
  test("with sockets blocked, one request serves every watch, until the socket works again", async () => {
    const poll = controlPolls();
    const { client, cutSockets, allowSockets } = openClient(plaudit, { token });
    const post = { type: "Polled", key: "1" };
    cutSockets();
    const [statuses, states, totals, counts, events] = [
      statusesOf(client),
      statesOf(client, post),
      [],
      [],
      [],
    ];
    client.watchRanking({ of: { type: post.type } }, ({ totalCount }) => totals.push(totalCount));
    client.watchDistribution(post, "Like", ({ count }) => counts.push(count));
    const { eventCursor: after } = await plaudit.admin("{ eventCursor }");
    client.watchEvents({ after }, ({ kind }) => events.push(kind));
    await eventually(() => expect([likes(states), totals, counts]).toEqual([0, [0], [0]]));

    await plaudit.react("bob", post);
    const fetches = spyOnFetch();
    poll();
    await eventually(() => expect([likes(states), totals, counts]).toEqual([1, [0, 1], [0, 1]]));
    expect(bodiesOf(fetches).map(({ length }) => length)).toEqual([3]);

    allowSockets();
    await eventually(() => expect(events).toEqual(["ADDED"]));
    expect(statuses).toEqual(["idle", "connecting", "polling", "online"]);
    fetches.mockClear();
    poll();
    await plaudit.react("carol", post);
    await eventually(() => expect([likes(states), counts]).toEqual([2, [0, 1, 2]]));
    expect(bodiesOf(fetches).filter(Array.isArray)).toEqual([]);
  });

  test("the status is offline while polls fail too", async () => {
    const poll = controlPolls();
    const { client, cutSockets } = openClient(plaudit);
    cutSockets();
    spyOnFetch().mockRejectedValueOnce(new TypeError("fetch failed"));
    const [statuses, states] = [statusesOf(client), statesOf(client, newPost())];
    await eventually(() => statuses.at(-1) === "offline");
    poll();
    await eventually(() => expect([statuses.at(-1), likes(states)]).toEqual(["polling", 0]));
  });

  test("more than a batch may hold or cost is split, and a bad watch ends alone", async () => {
    const { client, cutSockets } = openClient(plaudit);
    cutSockets();
    const first = (query) =>
      new Promise((resolve) =>
        client.watchRanking(
          query,
          ({ totalCount }) => resolve(totalCount),
          ({ code }) => resolve(code),
        ),
      );
    const types = Array.from({ length: 55 }, (_, at) => (at === 20 ? "x".repeat(99) : `Empty${at}`));
    const answers = await Promise.all(types.map((type) => first({ of: { type, period: "DAY" } })));
    expect(answers).toEqual(types.map((_, at) => (at === 20 ? "LIMIT_EXCEEDED" : 0)));
  });

  test("a budget follows spending on a reactant that nothing watches", async () => {
    const poll = controlPolls();
    const { client } = openClient(plaudit, { token });
    const [idea, left] = [{ type: "Unseen", key: "1" }, []];
    await plaudit.register(idea);
    client.watchBudget({ type: "Vote", reactantType: idea.type }, (budget) => left.push(budget.left));
    await eventually(() => left.length === 1);
    await plaudit.react("alice", idea, "Vote");
    poll();
    await eventually(() => left.length === 2);
    await plaudit.register({ ...idea, closesAt: "2020-01-01T00:00:00Z" });
    poll();
    await eventually(() => expect(left).toEqual([3, 2, 3]));
  });
});

describe.each(["socket", "polls"])("an expired token, over the %s", (transport) => {
  async function watchWith(token) {
    const poll = controlPolls();
    jest.spyOn(console, "warn").mockImplementation(() => undefined);
    const { client, cutSockets } = openClient(plaudit, { token });
    if (transport === "polls") cutSockets();
    const post = newPost();
    await plaudit.react("alice", post);
    const states = statesOf(client, post);
    await eventually(() => states.length > 0);
    await plaudit.react("bob", post);
    poll();
    await eventually(() => likes(states) === 2);
    return { client, post, isOwn: counter(states.at(-1)).viewerHasReacted };
  }

  test("is renewed, and the watch goes on as that user", async () => {
    const ask = jest.fn(async () => token).mockImplementationOnce(() => tokenFor("alice", 1));
    expect((await watchWith(ask)).isOwn).toBe(true);
  });

  test("that is fixed leaves counts live, and only what needs the user is refused", async () => {
    const { client, post, isOwn } = await watchWith(await tokenFor("alice", 1));
    const refused = { code: "UNAUTHENTICATED" };
    expect(isOwn).toBe(false);
    await expect(client.react(post, "Like")).rejects.toMatchObject(refused);
    await expect(client.request("{ viewer { key } }")).rejects.toMatchObject(refused);
    if (transport === "polls") return;
    expect(await new Promise((resolve) => client.watchEvents({}, resolve, resolve))).toMatchObject(refused);
  });

  test("is asked for only twice if every new one is refused too", async () => {
    let asked = 0;
    await watchWith(() => `not-a-token-${++asked}`);
    expect(asked).toBe(2);
  });
});

describe("guests", () => {
  const viewerOf = async (client) => (await client.request("{ viewer { type } }")).viewer?.type;

  test.each([
    ["gives null", async () => null, "UNAUTHENTICATED"],
    ["throws", () => Promise.reject(new Error("Down")), "OFFLINE"],
  ])("a user whose token function once %s does not become a guest", async (_, failure, code) => {
    const ask = jest
      .fn(async () => token)
      .mockImplementationOnce(() => tokenFor("alice", 1))
      .mockImplementationOnce(failure);
    const { client } = openClient(plaudit, { token: ask });
    await expect(client.react(newPost(), "Like")).rejects.toMatchObject({ code });
    await client.react(newPost(), "Like");
    expect(await viewerOf(client)).toBe("User");
  });

  test("a guest who has signed in reacts as the user from then on", async () => {
    let own = null;
    const { client } = openClient(plaudit, { token: () => own });
    await client.react(newPost(), "Like");
    expect(await viewerOf(client)).toBe("Guest");
    own = token;
    await client.react(newPost(), "Like");
    expect(await viewerOf(client)).toBe("User");
  });

  test("a guest from before guests were turned off is asked to sign in", async () => {
    const guest = await tokenFor("gone", "1h", { reacter_type: "Guest", tenant: "closed" });
    const { client } = openClient(plaudit, { tenant: "closed", token: guest });
    await client.reactant(newPost());
    expect(await client.react(newPost(), "Like").catch(errorText)).toBe("Sign in to react.");
  });

  test("at the limit on guests, the message has the cause and the wait", async () => {
    const react = () => openClient(plaudit, { tenant: "busy" }).client.react(newPost(), "Like");
    await Promise.all([react(), react()]);
    expect(await react().catch(errorText)).toBe(
      "Too many new visitors from your network. Sign in, or try again in 60 minutes.",
    );
  });
});

test("claps add to those that the server holds, though the page has not heard of them", async () => {
  controlPolls();
  const { client, cutSockets } = openClient(plaudit, { token });
  cutSockets();
  const post = newPost();
  const states = statesOf(client, post);
  await eventually(() => states.length > 0);
  await plaudit.react("alice", post, "Clap", { rate: 10 });
  await Promise.all([1, 2, 3].map(() => client.react(post, "Clap", (rate) => (rate ?? 0) + 1)));
  const shown = states.map((state) => counter(state, "Clap").viewerRate ?? 0);
  expect([shown.at(-1), shown]).toEqual([13, shown.toSorted((a, b) => a - b)]);
});

test("a relative address is resolved at first use, and refused only then outside a page", async () => {
  const client = createClient({ url: "/graphql" });
  await expect(client.reactant(newPost())).rejects.toMatchObject({ code: "BAD_USER_INPUT" });
  expect(() => client.watchReactant(newPost(), () => undefined)).toThrow("must be absolute");
});
