// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function npm(command) {
  const { status } = spawnSync(`npm ${command}`, { shell: true, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

// npm writes the hidden lockfile last, a moment after the real one.
if (changedAt("node_modules/.package-lock.json") + 5000 < changedAt("package-lock.json")) {
  npm("ci --include=dev");
}

const sources = readdirSync("src", { recursive: true }).map((file) => join("src", file));
if (sources.some((file) => changedAt(file) > changedAt("dist/.built"))) npm("run build");
