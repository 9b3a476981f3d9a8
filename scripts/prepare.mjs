// npm runs this after an install in a clone, before it packs, and when it installs Plaudit from a git URL.
import { existsSync } from "node:fs";

// `npx plaudit` in a clone runs it too, with the output hidden, and should use what is already built.
if (process.env.npm_command !== "exec" || !existsSync("dist/.built")) {
  await import("./build.mjs");
  await import("./sqlite-binary.mjs");
}
