import { execFileSync } from "node:child_process";
import { chmodSync, writeFileSync } from "node:fs";
import { writeCommonJsTypes } from "./commonjs-types.mjs";

execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
chmodSync("dist/cli/main.js", 0o755);
await import("./build-browser.mjs");

for (const folder of ["dist", "dist/browser/client", "dist/browser/elements"]) writeCommonJsTypes(folder);

writeFileSync("dist/.built", "");
