import { build } from "esbuild";

const shared = { bundle: true, format: "esm" };
await build({ ...shared, entryPoints: ["browser.tsx", "style.css"], outdir: "dist/public" });
const external = ["plaudit", "express", "react", "react-dom"];
await build({
  ...shared,
  entryPoints: ["server.tsx"],
  outfile: "dist/server.mjs",
  platform: "node",
  external,
});
await import("./dist/server.mjs");
