import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "@jest/globals";

const SOURCE = fileURLToPath(new URL("../../src", import.meta.url));
const FOLDERS = ["database", "storage", "reactions", "rankings", "live"];

const importsOf = (file) =>
  Array.from(readFileSync(join(SOURCE, file), "utf8").matchAll(/from "(\..*)\.js"/g), ([, path]) =>
    join(dirname(file), `${path}.ts`),
  );

test.each(FOLDERS)("the files of src/%s import each other in no circle, not even for types", (folder) => {
  const files = readdirSync(join(SOURCE, folder), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => join(folder, file));
  const left = new Map(files.map((file) => [file, importsOf(file)]));
  expect([...left.values()].flat().some((file) => left.has(file))).toBe(true);
  // Take away the files that import none of the rest. Only circles, and what imports them, remain.
  for (let before; left.size !== before;) {
    before = left.size;
    for (const [file, imports] of left) if (!imports.some((other) => left.has(other))) left.delete(file);
  }
  expect([...left.keys()]).toEqual([]);
});
