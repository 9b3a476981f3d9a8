import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { spawnScript } from "./doc-examples.js";

const TSC = resolve("node_modules/typescript/bin/tsc");

/** Runs a strict `tsc` on these files of a folder, and gives its complaints. TypeScript's own libraries are trusted. */
export async function typeErrors(cwd, files, options) {
  const compilerOptions = { strict: true, skipDefaultLibCheck: true, ...options };
  writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
  const { status, stdout, stderr } = await spawnScript(TSC, { cwd }).exited;
  return status === 0 ? "" : `Exit status ${status}: ${stdout}${stderr}`;
}
