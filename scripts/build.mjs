import { execFileSync } from "node:child_process";
import { chmodSync, writeFileSync } from "node:fs";

execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
chmodSync("dist/cli/main.js", 0o755);
await import("./build-browser.mjs");
writeFileSync("dist/.built", "");
