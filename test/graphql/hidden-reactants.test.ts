import { expect, test } from "@jest/globals";
import { backends, sqlite } from "../support/backends.js";
import { startServer } from "../support/server.js";
import { eventCursor, like } from "../support/votes.js";
import { eventually } from "../support/waiting.js";

const REF = '{ type: "Post", key: "1" }';
const DETAILS = "{ group tags extra }";
const WHOLE = { group: "drafts", tags: ["spam"], extra: { title: "Secret" } };
const BLANK = { group: null, tags: [], extra: null };

async function start(backend) {
  const customize = { reactants: { columns: { title: { type: "string", length: 40 } } } };
  const server = await startServer(backend, { customize });
  const register = (input) =>
    server.admin.get("mutation ($inputs: [ReactantInput!]!) { registerReactants(inputs: $inputs) { key } }", {
      inputs: [{ type: "Post", key: "1", ...input }],
    });
  await register({ ...WHOLE, owner: { key: "ann" } });
  const callers = [server.admin, server.user("ann"), server.user("bob"), server.anonymous];
  return { server, register, callers };
}

test("a hidden reactant's group, tags and extra are for admins and its owner, however it is reached", async () => {
  const { server, register, callers } = await start(sqlite);
  await like(server, "bob");
  await register({ hidden: true });
  const id = JSON.stringify((await server.admin.get(`{ reactant(ref: ${REF}) { id } }`)).id);
  const query = `{
    reactant(ref: ${REF}) ${DETAILS}
    reactants(refs: [${REF}]) ${DETAILS}
    node(id: ${id}) { ... on Reactant ${DETAILS} }
    list: reactant(ref: ${REF}) { reactions { nodes { reactant ${DETAILS} } } }
  }`;
  for (const [at, caller] of callers.entries()) {
    const seen = at < 2 ? WHOLE : BLANK;
    expect((await caller.request(query)).data).toEqual({
      reactant: seen,
      reactants: [seen],
      node: seen,
      list: { reactions: { nodes: [{ reactant: seen }] } },
    });
  }
  const unreact = `mutation { unreact(input: { reactant: ${REF}, type: "Like" }) { reactant ${DETAILS} } }`;
  expect(await server.user("bob").get(unreact)).toEqual({ reactant: BLANK });
});

test("subscribers who share a live value each get what they may see, as it is hidden and shown again", async () => {
  const { register, callers } = await start(sqlite);
  const feeds = [];
  for (const caller of callers) {
    feeds.push(
      (await caller.socket()).subscribe(
        `subscription { reactantsChanged(refs: [${REF}]) { hidden group tags extra } }`,
      ),
    );
    await feeds.at(-1).received(1);
  }
  for (const hidden of [true, false]) {
    await register({ hidden });
    const expected = feeds.map((_feed, at) => ({ hidden, ...(hidden && at >= 2 ? BLANK : WHOLE) }));
    await eventually(() => expect(feeds.map(({ pushes }) => pushes.at(-1)[0])).toEqual(expected));
  }
});

test.each(backends)("no event, and no filter by group, tells its group on $name", async (backend) => {
  const { server, register, callers } = await start(backend);
  const after = await eventCursor(server);
  await like(server, "cyd");
  await register({ hidden: true });
  await register({ key: "2", group: "drafts" });
  const EVENTS = `subscription ($after: String, $filter: EventFilter) {
    reactionEvents(after: $after, filter: $filter) { reaction { reactant { key group } } }
  }`;
  const follow = (filter) =>
    Promise.all(callers.map(async (caller) => (await caller.socket()).subscribe(EVENTS, { after, filter })));
  const [all, inGroup] = [await follow({}), await follow({ group: "drafts" })];
  await like(server, "cyd", "2");
  const told = ({ pushes }) =>
    pushes.map(({ reaction: { reactant } }) => `${reactant.key} ${reactant.group}`).join();
  // Once every replay has ended, the next two events are pushed as they happen.
  await eventually(() => [...all, ...inGroup].every((feed) => told(feed).endsWith("2 drafts")));
  await server.user("cyd").get(`mutation { unreact(input: { reactant: ${REF}, type: "Like" }) { changed } }`);
  await like(server, "dee", "2");

  const whole = "1 drafts,2 drafts,1 drafts,2 drafts";
  await eventually(() => {
    expect(all.map(told)).toEqual([whole, whole, ...Array(2).fill("1 null,2 drafts,1 null,2 drafts")]);
    expect(inGroup.map(told)).toEqual([whole, whole, ...Array(2).fill("2 drafts,2 drafts")]);
  });
});
