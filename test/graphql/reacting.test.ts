import { describe, expect, test } from "@jest/globals";
import { installations } from "../support/installations.js";
import {
  CLAP,
  counter,
  on,
  REACT,
  REACT_MANY,
  REACTANT,
  REGISTER,
  SAVE_TYPE,
  STAR,
  TOGGLE,
  UNREACT,
} from "../support/operations.js";
import { post } from "../support/tenant.js";
import { manualClock } from "../support/waiting.js";

describe.each(installations)("reacting $name", ({ start }) => {
  test("toggling twice leaves 0, reacting twice 1, unreacting twice 0", async () => {
    const alice = (await start()).user("alice");
    const outcomes = [];
    for (const mutation of [TOGGLE, TOGGLE, REACT, REACT, UNREACT, UNREACT]) {
      const { changed, reaction, reactant } = await alice.get(mutation, on(1));
      outcomes.push([
        changed,
        reactant.total.count,
        reaction !== null,
        counter(reactant, "Like").viewerHasReacted,
      ]);
    }
    expect(outcomes).toEqual([
      [true, 1, true, true],
      [true, 0, false, false],
      [true, 1, true, true],
      [false, 1, true, true],
      [true, 0, false, false],
      [false, 0, false, false],
    ]);
  });

  test("a dislike replaces the same reacter's like, and their stars stay", async () => {
    const { admin, user } = await start();
    await admin.get(SAVE_TYPE, { input: STAR });
    await user("a").get(REACT, on(1));
    await user("a").get(REACT, on(1, "Star", { rate: 4 }));
    const { reactant } = await user("a").get(REACT, on(1, "dislike"));
    expect(reactant.counters.map(({ count }) => count)).toEqual([0, 1, 1]);
    expect((await user("a").get(UNREACT, on(1, "Dislike"))).reactant.total).toEqual({ count: 1, weight: 4 });
  });

  test("a clap weighs its newest rate, keeps its date, and leaves nothing behind", async () => {
    const clock = manualClock();
    const { admin, user } = await start({}, { clock });
    await admin.get(SAVE_TYPE, { input: CLAP });
    const first = await user("a").get(REACT, on(1, "Clap", { rate: 2 }));
    clock.advance(5000);
    const second = await user("a").get(REACT, on(1, "Clap", { rate: 10 }));
    const repeated = await user("a").get(REACT, on(1, "Clap"));
    const removed = await user("a").get(UNREACT, on(1, "Clap"));
    expect([first, second, repeated, removed].map(({ reactant }) => reactant.total.weight)).toEqual([
      2, 10, 10, 0,
    ]);
    expect(second.reaction).toEqual({ ...first.reaction, rate: 10, weight: 10 });
    expect(counter(second.reactant, "Clap").viewerRate).toBe(10);
  });

  test("stars average exactly, and what breaks a type's rules changes nothing", async () => {
    const { admin, user } = await start();
    await admin.get(SAVE_TYPE, { input: STAR });
    await admin.get(SAVE_TYPE, { input: { ...CLAP, reactantTypes: ["Article"] } });
    for (const [who, rate] of [
      ["a", 5],
      ["b", 3],
      ["a", 3.996],
    ])
      await user(who).get(REACT, on(1, "Star", { rate }));
    const before = await admin.get(REACTANT, { ref: post(1) });
    expect(counter(before, "Star")).toMatchObject({ count: 2, meanRate: 3.5 });
    expect(counter(before, "Clap")).toBeUndefined();

    expect(await user("a").code(REACT, on(1, "Star", { rate: 0 }))).toBe("RATE_OUT_OF_RANGE");
    expect(await user("a").code(TOGGLE, on(1, "Star", { rate: 6 }))).toBe("RATE_OUT_OF_RANGE");
    expect(await user("a").code(REACT, on(1, "Like", { rate: 99 }))).toBe("RATE_OUT_OF_RANGE");
    expect(await user("a").code(REACT, on(1, "Clap"))).toBe("BAD_USER_INPUT");
    expect(await user("a").code(REACT, on(1, "Boo"))).toBe("UNKNOWN_REACTION_TYPE");
    expect(await admin.get(REACTANT, { ref: post(1) })).toEqual(before);
  });

  test("reactMany stores all of its inputs or none, not even their reactants", async () => {
    const { user, anonymous } = await start();
    const inputs = [on(1).input, on(2).input, on(3, "Like", { rate: 2 }).input];
    expect(await user("a").code(REACT_MANY, { inputs })).toBe("RATE_OUT_OF_RANGE");
    expect((await anonymous.get(REACTANT, { ref: post(1) })).registered).toBe(false);
    const changes = await user("a").get(REACT_MANY, { inputs: [inputs[0], inputs[1], inputs[0]] });
    expect(changes.map(({ changed }) => changed)).toEqual([true, true, false]);
  });

  test("emoji stay apart and whole, and a heart is one type with or without its selector", async () => {
    const { admin, user } = await start();
    const names = ["👍", "🎉", "👍🏽", "🇳🇴", "👨‍👩‍👧‍👦", "\u2764\ufe0f"];
    for (const name of names) await admin.get(SAVE_TYPE, { input: { name } });
    await user("a").get(REACT_MANY, { inputs: [on(1, "👍").input, on(1, "🎉").input] });
    await user("a").get(UNREACT, on(1, "🎉"));
    for (const who of "abcdef") await user(who).get(REACT, on(1, who === "f" ? "\u2764" : "\u2764\ufe0f"));
    const { counters } = await admin.get(REACTANT, { ref: post(1) });
    expect(counters.slice(2).map(({ type }) => type.name)).toEqual(names);
    expect(counters.slice(2).map(({ count }) => count)).toEqual([1, 0, 0, 0, 0, 6]);
  });

  test("keys are compared byte for byte, and stay text", async () => {
    const { user, anonymous } = await start();
    const keys = [
      "12ab",
      "12AB",
      "12",
      "012",
      "12 ",
      "9007199254740993",
      "9007199254740992",
      crypto.randomUUID(),
    ];
    keys.push("'; DROP TABLE x; -- ?", "\\", "😀".repeat(191));
    for (const key of keys) await user(key).get(REACT_MANY, { inputs: [on(key).input, on("all").input] });
    const read = "query ($refs: [ReactantRef!]!) { reactants(refs: $refs) { key total { count } } }";
    expect(await anonymous.get(read, { refs: [...keys, "all"].map(post) })).toEqual([
      ...keys.map((key) => ({ key, total: { count: 1 } })),
      { key: "all", total: { count: keys.length } },
    ]);
    for (const key of ["", "a\nb", "\ud83d"])
      expect(await user("a").code(REACT, on(key))).toBe("BAD_USER_INPUT");
    const rounded = { input: { reactant: { type: "Post", key: 2 ** 53 + 2 }, type: "Like" } };
    expect(await user("a").code(REACT, rounded)).toBe("BAD_USER_INPUT");
  });

  test("registration keeps omitted fields, clears null ones, and keeps the date of a first reaction", async () => {
    const clock = manualClock(Date.parse("2030-01-01T00:00:00Z"));
    const { admin, user } = await start({}, { clock });
    const register = async (input) => (await admin.get(REGISTER, { inputs: [{ ...post(1), ...input }] }))[0];
    await user("a").get(REACT, on(1));
    clock.advance(60_000);
    const first = await register({ group: "q" });
    expect(first).toMatchObject({ group: "q", createdAt: "2030-01-01T00:00:00.000Z" });
    clock.advance(60_000);
    expect(await register({})).toEqual(first);
    expect(await register({ hidden: true })).toMatchObject({
      group: "q",
      hidden: true,
      createdAt: first.createdAt,
    });
    expect(await user("b").code(REACT, on(1))).toBe("FORBIDDEN");
    expect((await user("a").get(TOGGLE, on(1))).reactant.total.count).toBe(0);
    expect(await register({ group: null, createdAt: "2020-01-01T02:00:00+02:00" })).toMatchObject({
      group: null,
      hidden: true,
      createdAt: "2020-01-01T00:00:00.000Z",
    });
    expect((await register({ createdAt: null })).createdAt).toBe("2030-01-01T00:02:00.000Z");
    const ahead = { inputs: [{ ...post(1), createdAt: "2030-01-01T00:07:01Z" }] };
    expect(await admin.code(REGISTER, ahead)).toBe("BAD_USER_INPUT");
  });

  test("autoRegister and autoRegisterReacters hold users back, and not admins", async () => {
    const { admin, user } = await start({ autoRegister: ["Comment"], autoRegisterReacters: false });
    const comment = on(1, "Like", { reactant: { type: "Comment", key: "1" } });
    expect(await user("a").code(REACT, comment)).toBe("NOT_REGISTERED");
    await admin.get('mutation { registerReacters(inputs: [{ key: "a" }]) { key } }');
    expect(await user("a").code(REACT, comment)).toBeUndefined();
    expect(await user("a").code(REACT, on(1))).toBe("NOT_REGISTERED");
    await admin.get(REACT, on(1, "Like", { reacter: { key: "b" } }));
    expect((await user("a").get(REACT, on(1))).reactant.total.count).toBe(2);
  });
});
