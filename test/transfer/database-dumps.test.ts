/** Files as database clients and data sets have them: words for no value, comments, JSON arrays and gzip. */
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "@jest/globals";
import { sqlite } from "../support/backends.js";
import { post, user } from "../support/tenant.js";
import { LIKES, lines, openStore, POSTS } from "./stores.js";

const NUMBERED = { ...LIKES, header: false, map: { reacter: "1", reactant: "2" } };
const BOTH = ["ann 1 Like 1", "bob 1 Like 1"];

async function imported(content, flags: object = LIKES) {
  const { load, reactions } = await openStore(sqlite);
  const summary = await load(content, flags);
  return { ...summary, stored: await reactions() };
}

describe("a word for no value", () => {
  test.each(["NULL", "null", "\\N", "(null)", "(NULL)", "[NULL]", "<null>"])(
    "%s is an empty cell, and text inside quotes",
    async (word) => {
      const { load, records } = await openStore(sqlite);
      const rows = [`${word}\t1\t${word}\t${word}`, `${word} \t"1"\t\t`, `"${word}"\t1\t${word}\t`];
      const summary = await load(lines("reacter\treactant\tgroup\tcreated_at", ...rows), {
        ...LIKES,
        exactKeys: true,
      });
      expect(summary).toMatchObject({ problems: [], nullCells: 5, nameless: 2 });
      expect((await records("reaction")).map(({ reacter }) => reacter)).toEqual([null, null, word]);
      expect(await records("reactant")).toMatchObject([{ group: null }]);
    },
  );

  test("makes voters who share nothing, so that one's dislike replaces no other's like", async () => {
    const { load, records, reactions } = await openStore(sqlite);
    const file = lines(
      "reacter\treactant_type\treactant\ttype\tgroup\tcreated_at",
      "7\tPost\t31\tLike\tNULL\t2024-05-01 12:00:00",
      "NULL\tPost\t31\tLike\tNULL\t2024-05-02 00:00:00",
      "NULL\tPost\t31\tLike\tNULL\t2024-05-03 00:00:00",
      "NULL\tPost\t31\tDislike\tNULL\tNULL",
    );
    expect(await load(file)).toMatchObject({ problems: [], nullCells: 8, nameless: 3 });
    expect(await reactions()).toEqual([
      "7 31 Like 1",
      "null 31 Like 1",
      "null 31 Like 1",
      "null 31 Dislike 1",
    ]);
    expect(await records("reactant")).toMatchObject([{ group: null }]);
  });

  test("is whatever --null names, and then nothing else", async () => {
    const file = lines("reacter,reactant", "NA,1", '"NA",1', "NULL,1");
    expect(await imported(file, { ...LIKES, null: ["NA", ""] })).toMatchObject({ nullCells: 2, nameless: 2 });
    expect(await imported(file, { ...LIKES, null: [""] })).toMatchObject({ nullCells: 0, nameless: 0 });
    const json = '{"reacter":"NA","reactant":"NULL"}';
    expect((await imported(json, { ...LIKES, null: ["NA", ""] })).stored).toEqual(["null NULL Like 1"]);
  });

  test("is a bad row where a value is needed, and the refusal says how to keep it as a key", async () => {
    const { problems } = await imported(lines("reacter,reactant", "ann,NULL"));
    expect(problems).toMatchObject([{ column: "reactant", cause: expect.stringContaining("--null ''") }]);
  });

  test("survives a CSV export as a key, as does any other key that an import doubts", async () => {
    const source = await openStore(sqlite);
    const keys = ["NULL", "\\N", "<null>", "#tag", "# note", "N/A", "-", "1.0", "3|13", "cafe\u0301"];
    await source.writes.reactMany(
      keys.map((key) => ({
        reacter: { type: key[0] === "#" ? key : "User", key },
        reactant: post(key),
        type: "Like",
      })),
    );
    await source.writes.react({ reacter: user("NULL"), reactant: post("last"), type: "Like" });
    const csv = await source.dump("csv");
    for (const file of [csv, csv.replace("\uFEFF", "")]) {
      const target = await openStore(sqlite);
      await target.load(file);
      expect(await target.dump("csv")).toBe(csv);
    }
  });
});

describe("comments", () => {
  test.each<[string, string, object, number]>([
    ["above rows with no header", lines("#who | what", "# more", "ann\t1", "bob\t1"), NUMBERED, 2],
    ["of another mark", lines("% a graph", "% 2 1", "ann,1", "% half", "bob,1"), NUMBERED, 3],
    ["among rows", lines("reacter,reactant", "ann,1", '# so, "far', "#done", "bob,1", "# end"), LIKES, 3],
    ["above a header", lines("# reacter,reactant", "reactant,reacter", "1,ann", "1,bob"), LIKES, 1],
    ["that are the header", lines("#reacter | reactant", "# note", "ann\t1", "bob\t1"), LIKES, 1],
    ["by the hundred", `${"# note\n".repeat(100)}reacter,reactant\nann,1\nbob,1`, LIKES, 100],
    ["named by --comment", lines("ann,1", ";cat,1", "bob,1"), { ...NUMBERED, comment: ";" }, 1],
  ])("%s are skipped and counted", async (_name, file, flags, commentLines) => {
    expect(await imported(file, flags)).toMatchObject({ problems: [], stored: BOTH, commentLines });
  });

  test("do not shift the line numbers, and are text inside quotes", async () => {
    const file = lines("# a", "reacter,reactant,note", "# b", 'ann,1,"x', '# y"', "# c", "bob,,");
    expect(await imported(file)).toMatchObject({ problems: [{ line: 7 }], commentLines: 3 });
  });

  test("that could be rows are refused, until --comment says which they are", async () => {
    for (const [file, flags] of [
      [lines("reacter,reactant", "ann,1", "#bob,1"), LIKES],
      [lines("#bob,1", "ann,1"), NUMBERED],
    ]) {
      expect(await imported(file, flags)).toMatchObject({
        stored: [],
        problems: [{ cause: expect.stringContaining("--comment '' to read such lines, or --comment='#'") }],
      });
      expect(await imported(file, { ...flags, comment: "#" })).toMatchObject({ reactions: 1 });
      expect(await imported(file, { ...flags, comment: "" })).toMatchObject({ reactions: 2 });
    }
  });
});

test("spaces separate columns, unless the file has one column", async () => {
  expect((await imported(lines("ann 1", "bob 1"), NUMBERED)).stored).toEqual(BOTH);
  const { load, records } = await openStore(sqlite);
  await load(lines("Star Wars"), { ...POSTS, header: false, map: { reactant: "1" } });
  await load(lines("reactant key", "Toy Story"), POSTS);
  expect((await records("reactant")).map(({ reactant }) => reactant)).toEqual(["Star Wars", "Toy Story"]);
});

test("two colons separate columns, unless they are part of a value", async () => {
  expect((await imported(lines("ann::1::4", "bob::1::5"), NUMBERED)).stored).toEqual(BOTH);
  expect(
    (await imported(lines("reacter::reactant", '"NULL"::a:b ', "NULL::a:b"), { ...LIKES, exactKeys: true }))
      .stored,
  ).toEqual(["NULL a:b Like 1", "null a:b Like 1"]);
  expect((await imported(lines("::1,7"), NUMBERED)).stored).toEqual(["::1 7 Like 1"]);
});

test("a file with no header is refused with the flag that reads it", async () => {
  await expect(imported(lines("ann::1"), { ...NUMBERED, header: true })).rejects.toThrow("--no-header");
});

describe("JSON", () => {
  const objects = [
    { reacter: "ann", reactant: 1, note: { text: '"}], \\', list: [[]] } },
    { reacter: "bob", reactant: "1" },
  ];

  test.each<[string, unknown]>([
    ["an array on one line", JSON.stringify(objects)],
    ["a pretty array, a character at a time", [...JSON.stringify(objects, null, 2)]],
    ["pretty objects one after another", objects.map((it) => JSON.stringify(it, null, 2)).join("\n")],
    ["lines among comments", objects.map((it) => `// a row\n${JSON.stringify(it)}`).join("\n")],
    ["two arrays joined", objects.map((it) => JSON.stringify([it])).join("\n")],
  ])("is read from %s", async (_name, content) => {
    expect(await imported(content)).toMatchObject({ problems: [], stored: BOTH });
  });

  test("an array longer than any row may be is read as it arrives, with its keys digit for digit", async () => {
    const item = `{"reacter":9007199254740993,"reactant":1,"note":"${"\\n".repeat(50_000)}"},`;
    const chunks = ["[", ...Array(200).fill(item), '{"reacter":"ann","reactant":1}]'];
    expect((await imported(chunks)).stored).toEqual(["9007199254740993 1 Like 1", "ann 1 Like 1"]);
  });

  test("of two items on one line the later wins, and a bad one is named by its number", async () => {
    const vote = (type) => ({ reacter: "ann", reactant: 1, type });
    const file = JSON.stringify([vote("Like"), 7, vote("Dislike")]);
    expect(await imported(file, { ...POSTS, skipInvalid: true })).toMatchObject({
      problems: [{ line: 1, item: 2 }],
      stored: ["ann 1 Dislike 1"],
    });
  });

  test("an array that was cut short is refused as a whole", async () => {
    const flags = { ...LIKES, skipInvalid: true };
    await expect(imported(JSON.stringify(objects).slice(0, -1), flags)).rejects.toThrow("cut short");
  });

  test("an array inside an object is refused with the command that takes it out", async () => {
    const { problems } = await imported(JSON.stringify({ data: objects }));
    expect(problems[0].cause).toContain(`jq '.["data"]'`);
  });

  test("a complete export is recognised as an array too", async () => {
    const [source, target] = [await openStore(sqlite), await openStore(sqlite)];
    await source.writes.react({ reacter: user("ann"), reactant: post(1), type: "Like" });
    const exported = await source.dump();
    await target.load(JSON.stringify(JSON.parse(`[${exported.trim().split("\n")}]`), null, 2));
    expect(await target.dump()).toBe(exported);
  });
});

describe("gzip", () => {
  const csv = lines("reacter,reactant", "ann,1", "bob,1");

  test.each<[string, unknown]>([
    ["CSV, a byte at a time", [...gzipSync(csv)].map((byte) => Buffer.of(byte))],
    ["an array", gzipSync('[{"reacter":"ann","reactant":1},{"reacter":"bob","reactant":1}]')],
    ["two files joined", [gzipSync("reacter,reactant\nann,1\n"), gzipSync("bob,1\n")]],
  ])("of %s is unpacked", async (_name, content) => {
    expect((await imported(content, { ...LIKES, gzip: true })).stored).toEqual(BOTH);
  });

  test.each<[string, unknown, boolean, string]>([
    ["a file that was cut short", gzipSync(csv).subarray(0, -6), true, "damaged or cut short"],
    ["a tar archive", gzipSync(`${"likes.csv".padEnd(512, "\0")}${csv}`), true, "Unpack"],
    ["a file that is not named .gz", gzipSync(csv), false, "Unpack"],
  ])("%s is refused with the remedy", async (_name, content, gzip, message) => {
    await expect(imported(content, { ...LIKES, gzip })).rejects.toMatchObject({
      code: "BAD_USER_INPUT",
      message: expect.stringContaining(message),
    });
  });
});
