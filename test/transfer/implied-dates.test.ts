import { expect, test } from "@jest/globals";
import { sqlite } from "../support/backends.js";
import { post, user } from "../support/tenant.js";
import { LIKES, lines, openStore, POSTS } from "./stores.js";

const datesOf = async (records, kind) => (await records(kind)).map((it) => it.created_at.slice(11));

test("a reactant shows only the minute of the private reaction that dates it", async () => {
  const { load, writes, records, state } = await openStore(sqlite);
  await writes.saveReactionType({ name: "Heart", mass: 1, publicReacters: true });
  await writes.react({ reacter: user("live"), reactant: post("automatic"), type: "Like" });
  const file = lines(
    "reacter,reactant,type,created_at",
    "ann,automatic,Dislike,2024-01-01T09:00:59.999Z",
    "ann,private,Heart,2024-01-01T10:05:00.500Z",
    "ann,private,Dislike,2024-01-01T10:00:42.123Z",
    "ann,public,Heart,2024-01-01T11:00:42.123Z",
    "ann,public,Dislike,2024-01-01T11:01:42.123Z",
    "ann,undated,Dislike,",
  );
  await load(file, POSTS);
  expect(await datesOf(records, "reactant")).toEqual([
    "09:00:00.000Z",
    "10:00:00.000Z",
    "11:00:42.123Z",
    expect.stringMatching(/:00\.000Z$/),
  ]);
  expect(await datesOf(records, "reaction")).toContain("10:00:42.123Z");

  const before = await state();
  await load(file, POSTS);
  expect(await state()).toEqual(before);
});

test("a reactant's own date stays exact, through an export too", async () => {
  const [source, target] = [await openStore(sqlite), await openStore(sqlite)];
  await source.load(lines("reactant,created_at", "1,2024-01-01T10:00:42.123Z"), POSTS);
  await source.load(lines("reacter,reactant,created_at", "ann,1,2024-01-01T10:00:42.123Z"), LIKES);
  await target.load(await source.dump());
  expect(await datesOf(target.records, "reactant")).toEqual(["10:00:42.123Z"]);
});
