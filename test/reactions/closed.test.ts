import { describe, expect, test } from "@jest/globals";
import { nextEvents } from "../../src/live/events.js";
import { backends, sqlite } from "../support/backends.js";
import { post, user } from "../support/tenant.js";
import { manualClock } from "../support/waiting.js";
import { openStore } from "../transfer/stores.js";

const CONFIG = { customize: { reactions: { columns: { note: { type: "string" } } } } };
const guest = (key) => ({ type: "Guest", key });

/** The posts 1 and 2 close after these likes, and 3 stays open. */
async function contest(backend, reacters) {
  const clock = manualClock();
  const opened = await openStore(backend, CONFIG, { clock });
  const { writes } = opened;
  await writes.registerReactants(
    [1, 2].map((key) => ({ ...post(key), closesAt: new Date(clock.now() + 1) })),
  );
  await writes.reactMany(
    reacters.flatMap((reacter) =>
      [1, 2, 3].map((key) => ({
        reacter,
        reactant: post(key),
        type: "Like",
        extra: { note: `by ${reacter.key}` },
      })),
    ),
  );
  clock.advance(1);
  return opened;
}

const countsIn = async ({ reads }) =>
  (await reads.reactants([1, 2, 3].map(post))).map((it) => it.total.count);

describe.each(backends)("on $name", (backend) => {
  test("an erasure keeps what counts on a closed reactant, each under an alias of its own", async () => {
    const opened = await contest(backend, ["ann", "bob", "eve"].map(user));
    const { writes, store } = opened;
    await writes.moderateReacters([user("eve")], { discounted: true });
    const { sequence } = await store.state(store.database);
    await writes.deleteReacter(user("ann"));
    await writes.deleteReacter(user("bob"), { keepReactions: true });
    await writes.deleteReacter(user("eve"));

    expect((await writes.recount()).corrected).toBe(0);
    expect(await countsIn(opened)).toEqual([2, 2, 1]);
    const { events } = await nextEvents(store, sequence, sequence + 1000);
    expect(events.map(({ kind, reaction }) => [kind, reaction.reactant.key])).toEqual([["REMOVED", "3"]]);
    const kept = await opened.records("reaction");
    expect([kept.length, new Set(kept.map((it) => it.reacter_alias)).size]).toEqual([5, 5]);
    const exported = await opened.dump();
    expect(exported).not.toMatch(/[" ](ann|bob|eve)"/);
    const copy = await openStore(sqlite, CONFIG);
    await copy.load(exported);
    expect(await countsIn(copy)).toEqual([2, 2, 1]);
  });
});

test("a scoped discount on a closed reactant neither spreads to a merged reaction nor ends with an erasure", async () => {
  const opened = await contest(sqlite, [user("ann"), user("bob")]);
  const { writes } = opened;
  await writes.discountReactions([user("ann"), user("eve")], { reactants: [post(1)] });
  await writes.deleteReacter(user("ann"));
  await writes.mergeReacters(user("bob"), user("eve"));
  expect(await countsIn(opened)).toEqual([1, 2, 1]);
});

test("a claim or a merge changes no closed count, even where the target had reacted or is discounted", async () => {
  const opened = await contest(sqlite, [user("ann"), user("bob"), guest("a"), guest("b"), guest("c")]);
  const { writes } = opened;
  await writes.moderateReacters([user("eve")], { discounted: true });
  await writes.mergeReacters(guest("a"), user("ann"), { asUser: true });
  await writes.mergeReacters(guest("b"), user("eve"), { asUser: true });
  await writes.mergeReacters(guest("c"), user("cyd"), { asUser: true });
  await writes.mergeReacters(user("bob"), user("ann"));

  expect((await writes.recount()).corrected).toBe(0);
  expect(await countsIn(opened)).toEqual([5, 5, 2]);
  const onFirst = (await opened.records("reaction")).filter((it) => it.reactant === "1");
  expect(onFirst.map(({ reacter, extra }) => `${reacter} ${extra.note}`).sort()).toEqual([
    "ann by ann",
    "cyd by c",
    ...Array(3).fill("null null"),
  ]);
});

describe("a discount that a claim or a merge passes on", () => {
  const [ann, bob, cheat] = [user("ann"), user("bob"), guest("cheat")];
  const ownedBy = (owner) => [1, 2, 3].map((key) => ({ ...post(key), owner }));

  test("takes out the target's open reactions, and leaves the closed counts", async () => {
    const opened = await contest(sqlite, [ann, bob, cheat]);
    const { writes } = opened;
    await writes.moderateReacters([cheat], { discounted: true });
    await writes.mergeReacters(cheat, ann, { asUser: true });
    expect(await countsIn(opened)).toEqual([2, 2, 1]);
    await writes.discountReactions([user("eve")], { reactants: [post(1), post(3)] });
    await writes.mergeReacters(user("eve"), bob);
    expect(await countsIn(opened)).toEqual([2, 2, 0]);

    expect((await writes.recount()).corrected).toBe(0);
    const copy = await openStore(sqlite, CONFIG);
    await copy.load(await opened.dump());
    expect(await countsIn(copy)).toEqual([2, 2, 0]);
  });

  test.each(["source", "target"])("leaves them too where the %s is an owner in its scope", async (named) => {
    const opened = await contest(sqlite, [ann, bob]);
    const { writes } = opened;
    const [source, target] = [user("source"), user("target")];
    await writes.registerReactants(ownedBy(named === "source" ? target : source));
    await writes.discountReactions([ann], { owners: [user(named)] });
    await writes.mergeReacters(source, target);
    expect(await countsIn(opened)).toEqual([2, 2, 1]);
  });
});
