import { readdirSync, readFileSync } from "node:fs";
import { sep } from "node:path";
import { expect, test } from "@jest/globals";

test("every folder of suites is in exactly one group, so that `npm test` runs it", () => {
  const folders = readdirSync("test", { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".test.ts"))
    .map((path) => path.split(sep)[0]);
  const loaded = readdirSync("test/groups").flatMap((file) =>
    readFileSync(`test/groups/${file}`, "utf8").match(/(?<=")[\w-]+(?=")/g),
  );
  expect(loaded.sort()).toEqual([...new Set(folders)].sort());
});
