// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const INSTALL = "npm ci --include=dev --include=optional --ignore-scripts";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

// npm writes the hidden lockfile last, a moment after the real one.
if (changedAt("node_modules/.package-lock.json") + 5000 < changedAt("package-lock.json")) {
  run(INSTALL);
}

const sources = readdirSync("src", { recursive: true }).map((file) => join("src", file));
if ([...sources, "schema.graphql"].some((file) => changedAt(file) > changedAt("dist/.built")))
  run("npm run build");

const { sqliteLibraryFolder } = await import("../dist/database/drivers/sqlite/library.js");
try {
  sqliteLibraryFolder();
} catch {
  // An install under an older Node leaves out the better-sqlite3 that this one needs.
  run(INSTALL);
}
run("node scripts/sqlite-binary.mjs");
