import { readdirSync } from "node:fs";

/** For the files in test/groups: loads every suite in these folders of test/. */
export async function loadSuites(...folders) {
  for (const folder of folders) {
    const files = readdirSync(`test/${folder}`, { recursive: true, encoding: "utf8" });
    for (const file of files.filter((name) => name.endsWith(".test.ts")).sort())
      await import(`../${folder}/${file}`);
  }
}
