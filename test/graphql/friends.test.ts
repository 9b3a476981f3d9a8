import { describe, expect, test } from "@jest/globals";
import { createPlaudit } from "../../src/index.js";
import { backends, cleanUp, scratchFolder } from "../support/backends.js";
import { startServer } from "../support/server.js";
import { post, recordingLogger, user } from "../support/tenant.js";

const LIST = `query ($filter: ReactionFilter, $first: Int! = 20, $after: String) { reactant(ref: { type: "Post", key: 1 }) {
  reactions(filter: $filter, first: $first, after: $after) {
    totalCount nodes { type { name } reacter { key } } pageInfo { endCursor } } } }`;
const FRIENDS = ["ann", "bob", "eve", "unknown"].map((key) => ({ key }));
const crowd = (length) => Array.from({ length }, (_, at) => ({ key: `other ${at}` }));

/** Everybody gives a private Like and a public Cheer. Eve is discounted, and Dan is nobody's friend. */
async function fill(writes) {
  await writes.saveReactionType({ name: "Cheer", publicReacters: true });
  await writes.reactMany(
    ["ann", "bob", "dan", "eve"].flatMap((key) =>
      ["Like", "Cheer"].map((type) => ({ reacter: user(key), reactant: post(1), type })),
    ),
  );
  await writes.moderateReacters([user("eve")], { discounted: true });
}

describe.each(backends)("on $name", (backend) => {
  test("a list of some reacters' reactions has, and counts, only those whose reacter the caller may see", async () => {
    const server = await startServer(backend, { auth: { privateReactions: "anonymous" } });
    const { anonymous, admin } = server;
    await fill(server.tenant.writes);
    const seenBy = async (caller, filter = {}, page = {}) => {
      const { reactions } = await caller.get(LIST, { filter: { reacters: FRIENDS, ...filter }, ...page });
      return [reactions.totalCount, ...reactions.nodes.map((it) => `${it.reacter?.key} ${it.type.name}`)];
    };

    expect(await seenBy(anonymous)).toEqual([2, "bob Cheer", "ann Cheer"]);
    expect(await seenBy(anonymous, { type: "Like" })).toEqual([0]);
    expect(await seenBy(anonymous, { reacters: [] })).toEqual([0]);
    expect(await seenBy(server.user("ann"))).toEqual([3, "bob Cheer", "ann Cheer", "ann Like"]);
    expect(await seenBy(server.user("dan"), { type: "Like" })).toEqual([0]);
    expect(await seenBy(admin, { type: "Like" })).toEqual([3, "eve Like", "bob Like", "ann Like"]);
    const { pageInfo } = (await anonymous.get(LIST, { filter: { reacters: FRIENDS }, first: 1 })).reactions;
    expect(await seenBy(anonymous, {}, { after: pageInfo.endCursor })).toEqual([2, "ann Cheer"]);

    expect((await seenBy(anonymous, { reacters: [...crowd(996), ...FRIENDS] }))[0]).toBe(2);
    expect(await anonymous.code(LIST, { filter: { reacters: crowd(1001) } })).toBe("LIMIT_EXCEEDED");
    expect(await anonymous.code(LIST, { filter: { reacters: [{ key: "" }] } })).toBe("BAD_USER_INPUT");
    const { nodes } = await admin.get(
      '{ reacters(filter: { reactedTo: { type: "Post", key: 1 }, reactions: { reacters: [{ key: "dan" }] } }) { nodes { key } } }',
    );
    expect(nodes).toEqual([{ key: "dan" }]);
  });
});

test("the library lists friends' reactions that count", async () => {
  const plaudit = await createPlaudit({ dataDir: scratchFolder() }, { logger: recordingLogger() });
  cleanUp(() => plaudit.close());
  await fill(plaudit);
  await plaudit.react({ reacter: user("bob"), reactant: post(2), type: "Like", insteadOf: post(1) });
  const filter = { reacters: FRIENDS };
  const page = await plaudit.reactions(post(1), { filter, first: 1 });
  expect(page).toMatchObject({
    totalCount: 3,
    hasNextPage: true,
    entries: [{ type: "Cheer", reacter: user("bob") }],
  });
  const { entries } = await plaudit.reactions(post(1), { filter, after: page.entries[0].cursor });
  expect(entries.map(({ reacter, type }) => `${reacter.key} ${type}`)).toEqual(["ann Cheer", "ann Like"]);
  await expect(plaudit.reactions(post(1), { filter: { reacters: crowd(1001) } })).rejects.toMatchObject({
    code: "LIMIT_EXCEEDED",
  });
  await expect(plaudit.reactions(post(1), { filter: { reacters: user("ann") } })).rejects.toMatchObject({
    code: "BAD_USER_INPUT",
  });
});
