/** Files that hold votes as codes, as signed rates, or as totals. */
import { describe, expect, test } from "@jest/globals";
import { findDrift } from "../../src/reactions/maintenance/drift.js";
import { drivers, sqlite } from "../support/backends.js";
import { manualClock } from "../support/waiting.js";
import { LIKES, lines, openStore, POSTS } from "./stores.js";

const causes = ({ problems }) => problems.map(({ cause }) => cause);

describe("votes as 1 and -1", () => {
  const file = lines("reacter,reactant,value", "ann,1,1", "bob,1,-1");
  const remedy = "--map type=value --translate 1=Like --translate=-1=Dislike";
  const mapped = { ...POSTS, map: { type: "value" } };
  const translate = ["1=Like", "-1=Dislike"];

  test("are translated, however the number is written", async () => {
    const { load, reactions } = await openStore(sqlite);
    await load(`${file}cat,1,+1\ndan,1,\u22121.0\neve,1,Like`, { ...mapped, translate });
    await load('{"reacter":"fay","reactant":1,"value":false}', { ...mapped, translate: ["FALSE=Dislike"] });
    expect((await reactions()).map((it) => it.split(" ")[2]).join()).toBe(
      "Like,Dislike,Like,Dislike,Like,Dislike",
    );
  });

  test("lead to --translate from each way of getting them wrong", async () => {
    const { load } = await openStore(sqlite);
    await expect(load(file, POSTS)).rejects.toThrow(remedy);
    expect(causes(await load('{"reacter":"a","reactant":1,"value":-1}', POSTS))[0]).toContain(remedy);
    expect(causes(await load(file, mapped))).toEqual([
      expect.stringContaining("--translate 1=Like"),
      expect.stringContaining("--translate=-1=Dislike"),
    ]);
    const late = lines("reacter,reactant,value", ...Array(20_000).fill("ann,1,1"), "bob,1,-1");
    await expect(load(late, LIKES)).rejects.toThrow(remedy);
  });

  test.each<[object, string]>([
    [{ ...mapped, translate: ["Like"] }, "VALUE=TYPE"],
    [{ ...mapped, translate: ["1=Like", "1.0=Dislike"] }, "twice"],
    [{ ...mapped, translate: ["1=Love"] }, 'no reaction type "Love"'],
    [{ ...LIKES, translate }, "--map type=COLUMN"],
    [{ ...LIKES, negativeType: "Dislike" }, "--map rate=COLUMN"],
  ])("%j is refused", async (flags, message) => {
    const { load, reactions } = await openStore(sqlite);
    await expect(load(file, { ...flags, ignore: ["value"] })).rejects.toThrow(message);
    expect(await reactions()).toEqual([]);
  });
});

describe("signed rates", () => {
  const file = lines("reacter,reactant,rate", "ann,1,4", "bob,1,-2.5", "cat,1,0", "dan,1,-0.0");
  const flags = { set: { reactant_type: "Post", type: "Trust" } };

  async function prepared() {
    const opened = await openStore(sqlite);
    await opened.writes.saveReactionType({ name: "Trust", mass: 1, minRate: 1, maxRate: 10 });
    await opened.writes.saveReactionType({ name: "Distrust", mass: -1, minRate: 1, maxRate: 10 });
    await opened.writes.saveReactionType({ name: "Neutral", mass: 0 });
    return opened;
  }

  test("go to the types that the flags name, without their sign", async () => {
    const { load, reactions } = await prepared();
    await load(file, { ...flags, negativeType: "Distrust", zeroType: "Neutral" });
    expect(await reactions()).toEqual([
      "ann 1 Trust 4",
      "bob 1 Distrust 2.5",
      "cat 1 Neutral 1",
      "dan 1 Neutral 1",
    ]);
  });

  test("replace a reacter's older one of another sign, though the types have no exclusive group", async () => {
    const { load, reactions } = await prepared();
    const changes = lines("reacter,reactant,rate", "ann,1,4", "ann,1,-2", "bob,1,0", "bob,1,3");
    await load(changes, { ...flags, negativeType: "Distrust", zeroType: "Neutral" });
    expect(await reactions()).toEqual(["ann 1 Distrust 2", "bob 1 Trust 3"]);
  });

  test("are advised to go to types of the same exclusive group", async () => {
    const { load } = await prepared();
    const advice = expect.stringMatching(/type add NAME .* --exclusive-group vote$/);
    expect(causes(await load(lines("reacter,reactant,rate", "a,1,-2", "b,1,0"), LIKES))).toEqual([
      advice,
      advice,
    ]);
  });

  test("are refused with a remedy that can work", async () => {
    const { load } = await prepared();
    expect(causes(await load(`${file}eve,1,12\nfay,1,120`, flags))).toEqual([
      expect.stringContaining("--negative-type NAME"),
      expect.stringContaining("--zero-type NAME"),
      expect.stringContaining("--zero-type NAME"),
      expect.stringContaining("plaudit type add Trust --mass=1 --min-rate 1 --max-rate 12"),
      expect.stringContaining("--map count=COLUMN"),
    ]);
  });
});

describe.each(drivers)("totals on $name", (backend) => {
  test("become that many reactions with no reacter and in no period, once, and a higher total adds the difference", async () => {
    const clock = manualClock();
    const { load, records, state, store, rankings } = await openStore(backend, {}, { clock });
    const flags = { ...LIKES, map: { count: "likes" } };
    const file = lines("reactant,likes", "a,120", "b,0", "c,NULL", "a,2.0");
    expect(await load(file, flags)).toMatchObject({ nameless: 122, changes: { reactionsAdded: 122 } });
    expect((await records("reactant")).map(({ reactant }) => reactant)).toEqual(["a", "b", "c"]);

    const lastHour = await rankings.page({ of: { type: "Post", by: "COUNT", period: "HOUR" }, first: 3 });
    const allTime = await rankings.page({ of: { type: "Post", by: "COUNT" }, first: 3 });
    expect(lastHour.edges.filter(({ node }) => node.score > 0)).toEqual([]);
    expect(allTime.edges[0].node.score).toBe(122);

    const before = await state();
    clock.advance(3_600_000);
    await load(file, flags);
    expect(await state()).toEqual(before);

    expect((await load('[{"reactant":"a","likes":125}]', flags)).changes.reactionsAdded).toBe(3);
    expect(await findDrift(store, {})).toMatchObject({ checked: 3, corrected: 0 });
  });
});

describe("a total", () => {
  test("is a bad row unless it is a whole number, of reactions by nobody", async () => {
    const { load } = await openStore(sqlite);
    const rows = [";1;-1", ";1;1,200", ";1;1.000", ";1;1709548200", "ann;1;2", "bob;1;1"];
    const summary = await load(lines("reacter;reactant;n", ...rows), { ...LIKES, map: { count: "n" } });
    expect(summary.problems).toMatchObject([2, 3, 4, 5, 6].map((line) => ({ line, column: "n" })));
  });

  test("of all the rows above is not taken for a reactant's", async () => {
    const { load } = await openStore(sqlite);
    const flags = { ...LIKES, map: { count: "n" }, dryRun: true };
    expect(causes(await load(lines("reactant,n", "a,2", "Total,2"), flags))[0]).toContain("row of totals");
    expect(await load(lines("reactant,n", "a,2", '"Total",2'), flags)).toMatchObject({ reactions: 4 });
  });

  test("is read only when --map asks for it, which the messages suggest", async () => {
    const { load } = await openStore(sqlite);
    const file = lines("reactant,count", "a,120");
    await expect(load(file, LIKES)).rejects.toThrow("--map count=COLUMN");
    await expect(load(file, { set: { ...LIKES.set, reacter: "" } })).rejects.toThrow("--map count=count");
  });
});
