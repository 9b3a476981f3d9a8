import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "@jest/globals";

const FOLDER = fileURLToPath(new URL("../../src/database", import.meta.url));

const importsOf = (file) =>
  Array.from(readFileSync(join(FOLDER, file), "utf8").matchAll(/from "(\..*)\.js"/g), ([, path]) =>
    join(dirname(file), `${path}.ts`),
  );

test("the files of src/database import each other in no circle, not even for types", () => {
  const files = readdirSync(FOLDER, { recursive: true }).filter((file) => file.endsWith(".ts"));
  const left = new Map(files.map((file) => [file, importsOf(file)]));
  expect(left.get("databases.ts")).toContain("database.ts");
  // Take away the files that import none of the rest. Only circles, and what imports them, remain.
  for (let before; left.size !== before;) {
    before = left.size;
    for (const [file, imports] of left) if (!imports.some((other) => left.has(other))) left.delete(file);
  }
  expect([...left.keys()]).toEqual([]);
});
