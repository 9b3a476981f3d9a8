import { describe, expect, test } from "@jest/globals";
import { backends } from "../support/backends.js";
import { post, user } from "../support/tenant.js";
import { lines, openStore, POSTS } from "./stores.js";

const like = (who, what) => ({ reacter: user(who), reactant: post(what), type: "Like", asUser: false });
const countOf = async ({ reads }) => (await reads.reactants([post(1)]))[0].total.count;

describe.each(backends)("on $name", (backend) => {
  async function moderated() {
    const store = await openStore(backend);
    const { writes } = store;
    await writes.saveReactionType({ name: "Like", budget: 1.5, allowOwn: false });
    await writes.registerReactants([{ ...post(1), owner: user("ada"), closesAt: new Date("2001-02-03") }]);
    await writes.reactMany([like("ada", 1), like("ada", 2), like("bot", 1), like("gone", 1)]);
    await writes.moderateReacters([user("bot"), user("gone")], {
      banned: true,
      discounted: true,
      reason: "=a ring",
    });
    await writes.deleteReacter(user("gone"), { keepReactions: true });
    await writes.mergeReactants(post(2), post(3));
    return store;
  }

  test("an export keeps rules, owners, flags and the record, whatever the rules say of its reactions", async () => {
    const [text, copy] = [await (await moderated()).dump(), await openStore(backend)];
    for (const field of [
      '"budget":1.5',
      '"key":"ada"',
      '"closes_at":"2001',
      '"banned":true',
      "=a ring",
      '"merge"',
    ])
      expect(text).toContain(field);
    for (let run = 0; run < 2; run++) {
      expect((await copy.load(text)).outcome).toBe("imported");
      expect([await copy.dump(), await countOf(copy)]).toEqual([text, 1]);
    }
    await copy.writes.moderateReacters([user("bot")], { discounted: false });
    expect(await countOf(copy)).toBe(2);
  });

  test("what is remembered of the deleted holds in a copy, beside what the copy remembered itself", async () => {
    const [original, copy] = [await moderated(), await openStore(backend)];
    for (const [{ writes }, key] of [
      [original, "theirs"],
      [copy, "ours"],
    ]) {
      await writes.registerReactants([post(key)]);
      await writes.deleteReactant(post(key));
    }
    await copy.load(await original.dump());
    const dislike = (who, what) =>
      copy.writes.react({ ...like(who, what), type: "Dislike", asUser: true }).catch(({ code }) => code);
    expect([await dislike("ada", "theirs"), await dislike("ada", "ours"), await dislike("gone", 3)]).toEqual([
      "NOT_REGISTERED",
      "NOT_REGISTERED",
      "BANNED",
    ]);
    await copy.writes.registerReactants([post("theirs")]);
    expect(await copy.records("tombstone")).toHaveLength(2);
  });

  test("an imported discount reaches the reactions that the store had, and a file's reactions obey a stored one", async () => {
    const [text, target] = [await (await moderated()).dump(), await openStore(backend)];
    await target.writes.react(like("bot", 9));
    await target.load(text);
    await target.load(lines("reacter,reactant,type", "bot,8,Like"), POSTS);
    expect((await target.reads.reactants([post(8), post(9)])).map(({ total }) => total.count)).toEqual([
      0, 0,
    ]);
  });

  test("a CSV export leaves out the reactions that count nowhere", async () => {
    const rows = (await (await moderated()).dump("csv")).trim().split("\n").slice(1);
    expect(rows.map((row) => row.split(",")[1])).toEqual(["ada", "ada"]);
  });

  test("a file of reactants gives owners and closing times when asked to, and an empty cell clears them", async () => {
    const { load, reads } = await openStore(backend);
    const flags = { ...POSTS, map: { owner: "author", closes_at: "ends" } };
    const stored = async () =>
      (await reads.reactants([post(1), post(2)])).map((it) => [it.owner?.key, it.closesAt?.toISOString()]);
    const given = [
      ["ada", "2999-04-03T00:00:00.000Z"],
      ["bob", "2999-04-13T00:00:00.000Z"],
    ];
    await load(lines("reactant,author,ends", "1,ada,03/04/2999", "2,bob,13/04/2999"), flags);
    expect(await stored()).toEqual(given);
    await load(lines("reactant,owner,closes_at", "1,eve,"), POSTS);
    await load(lines("reactant,author,ends", "2,,"), flags);
    expect(await stored()).toEqual([given[0], [undefined, undefined]]);
    expect((await load(lines("reactant,author,ends", "1,ada,soon"), flags)).problems).toMatchObject([
      { line: 2, column: "ends" },
    ]);
    await expect(load(lines("reactant,reacter,type,author,ends", "1,a,Like,b,"), flags)).rejects.toThrow(
      "belongs to reactants",
    );
  });
});
