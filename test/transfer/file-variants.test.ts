import { beforeAll, describe, expect, test } from "@jest/globals";
import { shared, sqlite } from "../support/backends.js";
import { LIKES, lines, openStore, POSTS, STAR } from "./stores.js";

const HEADER = "reacter,reactant,type,rate,created_at";
const ROWS = ["Zoë’s,012,Star,4.5,2024-03-04T00:00:00Z", "bob,12,Star,3,2024-03-14T00:00:00Z"];
const CLEAN = lines(HEADER, ...ROWS);

const WINDOWS_1252 = Buffer.from(CLEAN.replace("’", "\x92"), "latin1");

const separated = (delimiter) => CLEAN.replaceAll(",", delimiter);
const dated = (first, second) => CLEAN.replace(/2024-03-04\S+/, first).replace(/2024-03-14\S+/, second);
const byteByByte = (bytes) => [...bytes].map((byte) => Buffer.of(byte));
const JSON_LINES = lines(
  '{"reacter":"Zoë’s","reactant":"012","type":"Star","rate":4.5,"created_at":1709510400}',
  "",
  '{"createdAt":"2024-03-14","rate":"3","type":"star","reactant":12,"reacter":"bob","tags":[]}',
);

let opened;
beforeAll(
  shared(async () => {
    opened = await openStore(sqlite);
    await opened.writes.saveReactionType(STAR);
    await opened.load(CLEAN, POSTS);
  }),
);

const SAME: Record<string, [content: unknown, flags?: object]> = {
  "a byte-order mark": [`\uFEFF${CLEAN}`],
  "UTF-16 with tabs": [Buffer.from(`\uFEFF${separated("\t")}`, "utf16le"), { encoding: "utf-16le" }],
  "Windows-1252": [WINDOWS_1252, { encoding: "windows-1252" }],
  "spaces between the columns": [separated(" ")],
  "no-break spaces after values": [separated("\u00a0,")],
  "the names reacter_key and reactant_key": [
    lines("reacter_key,Reactant Key,reactionType,rate,created_at", ...ROWS),
  ],
  "CRLF, a byte at a time": [byteByByte(Buffer.from(CLEAN.replaceAll("\n", "\r\n")))],
  "bare carriage returns and no last one": [CLEAN.trim().replaceAll("\n", "\r")],
  "semicolons and decimal commas": [separated(";").replace("4.5", "4,5")],
  "a line that names the separator": [`sep=~\n${separated("~")}`],
  "spaces around every value": [separated(" , ")],
  "quotes around every value": [CLEAN.replace(/[^,\n]+/g, '"$&"')],
  "a header in other words": [lines("REACTER, Reactant ,Type,RATE,Created At", ...ROWS)],
  "a title above the header": [lines('Ratings, 5" and up', "Type,Export", "", HEADER, ...ROWS)],
  "empty rows": [lines(HEADER, "", ROWS[0], ",,,,", "  ", ROWS[1], "")],
  "a separator at the end of each row": [CLEAN.replaceAll("\n", ",\n")],
  "spaces around quotes": [CLEAN.replace(/[^,\n]+/g, ' "$&" ')],
  "quotes inside an unused value": [
    lines(`${HEADER},note`, `${ROWS[0]},"Weird Al" sings`, `${ROWS[1]},12" single`),
  ],
  "two files joined": [lines(HEADER, ROWS[0], `\uFEFF${HEADER}`, ROWS[1])],
  "no header": [
    lines(...ROWS)
      .replaceAll(",", ";")
      .replace("4.5", "4,5"),
    { header: false, map: { reacter: "1", reactant: "2", type: "3", rate: "4", created_at: "5" } },
  ],
  "Unix seconds and milliseconds": [dated("1709510400", "1710374400000")],
  "dates with and without a zone": [dated("2024-03-04 00:00", "2024-03-14T05:30:00+05:30")],
  "day-first dates that a later row shows up": [dated("04/03/2024", "14/03/2024")],
  "month-first dates that a later row shows up": [dated("3/4/2024 12:00 AM", "3/14/2024")],
  "JSON Lines": [JSON_LINES],
  "JSON Lines from Windows": [`\uFEFF${JSON_LINES.replaceAll("\n", "\r\n")}`],
};

test.each(Object.entries(SAME))("%s gives the same as a clean file", async (_name, [content, flags]) => {
  const before = await opened.state();
  const summary = await opened.load(content, { ...POSTS, ...flags });
  expect(summary).toMatchObject({ problems: [], rows: 2, changes: { reactionsUnchanged: 2 } });
  expect(await opened.state()).toEqual(before);
});

const REFUSED: Record<string, [content: unknown, message: string, flags?: object]> = {
  "an ambiguous date": [dated("03/04/2024", "05/04/2024"), "on line 2 is ambiguous", { skipInvalid: true }],
  "dates in both orders": [dated("13/04/2024", "04/13/2024"), "--date-format dmy or --date-format mdy"],
  "an empty file": ["\n", "is empty"],
  "a workbook": [Buffer.from("504b03041400", "hex"), "Save a workbook as CSV"],
  "Windows-1252": [WINDOWS_1252, "--encoding windows-1252"],
  "UTF-16 that is valid UTF-8 too": [Buffer.from(HEADER, "utf16le"), "--encoding utf-16le"],
  "half a JSON object": ['{"reactant":"1"}\n{"reactant":', "cut short", { skipInvalid: true }],
  "a broken line of JSON": ['{"reactant":1}\n{"reactant":2,,}\n{"reactant":3}', "broken on line 2"],
  "a JSON row without end": [['{"rows":[', ...Array(17).fill(`"${"x".repeat(2 ** 20)}",`)], "has more than"],
  "a quote that never closes": [`${CLEAN}"cat,1,Like,1,\ndan,1,Like,1,\n`, "quote on line 4"],
  "a column that is not there": [
    CLEAN,
    'no column "uid" for reacter. The columns are "reacter"',
    { map: { reacter: "uid" } },
  ],
  "nothing for a required field": [CLEAN, "--set reactant_type=VALUE", { set: {} }],
  "a reaction type and no reacter": ["user,reactant\nann,1", "--map reacter=COLUMN", LIKES],
  "two columns of one name": ["reactant,reactant\n1,2", "Two columns"],
  "no header and no numbers": [CLEAN, "--map reacter=1", { header: false }],
  "a field given twice": [CLEAN, "Both --map and --set", { map: { reactant_type: "type" } }],
  "an unknown encoding": [CLEAN, "no encoding", { encoding: "klingon" }],
  "a CSV flag on JSON Lines": [JSON_LINES, "--delimiter does not apply", { delimiter: ";" }],
};

test.each(Object.entries(REFUSED))(
  "%s is refused with the remedy",
  async (_name, [content, message, flags]) => {
    await expect(opened.load(content, { ...POSTS, ...flags })).rejects.toMatchObject({
      code: "BAD_USER_INPUT",
      message: expect.stringContaining(message),
    });
  },
);

describe("a row is reported, not misread, when it has", () => {
  test.each<[string, unknown, string]>([
    ["a total", "reactant,group,score\nTotal,,9", "row of totals"],
    ["a quote that swallows rows", 'reactant,note\n1,"big\n2,small\n3,5"tall', "takes in the rows"],
    ["a list for a key", '{"reactant":"1"}\n{"reactant":[2]}', "must be a string"],
  ])("%s", async (_name, content, cause) => {
    const { problems } = await opened.load(content, { ...POSTS, dryRun: true });
    expect(problems).toMatchObject([{ line: 2, cause: expect.stringContaining(cause) }]);
  });
});

test("a JSON number with an exponent is a time in closes_at, as it is in created_at", async () => {
  const { load, records } = await openStore(sqlite);
  await load('{"reactant":1,"created_at":1.7095104e9,"ends":1.7103744e9}', {
    ...POSTS,
    map: { closes_at: "ends" },
  });
  expect(await records("reactant")).toMatchObject([
    { created_at: "2024-03-04T00:00:00.000Z", closes_at: "2024-03-14T00:00:00.000Z" },
  ]);
});

test("the command that takes rows out of a wrapper survives an apostrophe in its name", async () => {
  const { problems } = await opened.load(`{"Zoe's":[{"reacter":1,"reactant":1}]}`, LIKES);
  expect(problems[0].cause).toContain(String.raw`jq '.["Zoe'\''s"]' FILE`);
});

test("a JSON number is a key digit for digit", async () => {
  const { load, reactions } = await openStore(sqlite);
  await load('{"note":"\\" 7","reacter":9007199254740993,"reactant":1.50}', LIKES);
  expect(await reactions()).toEqual(["9007199254740993 1.50 Like 1"]);
});
