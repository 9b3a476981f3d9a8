import { execFileSync } from "node:child_process";
import { chmodSync, writeFileSync } from "node:fs";

execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
chmodSync("dist/cli/main.js", 0o755);
await import("./build-browser.mjs");

// Node can require these ES modules, but TypeScript's node16 mode refuses to, unless their types are CommonJS.
const COMMONJS_TYPES = `// @ts-ignore: every Node that Plaudit supports can require an ES module.
export * from "./index.js";
`;
for (const folder of ["dist", "dist/browser/client", "dist/browser/elements"]) {
  writeFileSync(`${folder}/index.d.cts`, COMMONJS_TYPES);
}

writeFileSync("dist/.built", "");
