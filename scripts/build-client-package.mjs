// Fills packages/plaudit-client/dist. Lit and graphql-ws are bundled: installed, they and the `graphql` that
// graphql-ws asks for would take 10 MB. The types are those that build-browser.mjs has just written.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { writeCommonJsTypes } from "./commonjs-types.mjs";

const TARGET = "packages/plaudit-client/dist";
const ENTRIES = ["client", "elements", "react"];

rmSync(TARGET, { recursive: true, force: true });

const { metafile } = await build({
  entryPoints: ENTRIES.map((entry) => `src/browser/${entry}/index.ts`),
  outdir: TARGET,
  bundle: true,
  // The entry points share one client, so that they have the same translations and the same error class.
  splitting: true,
  format: "esm",
  target: "es2022",
  external: ["react"],
  // Lit's build for Node uses the DOM where there is one, and can be imported where there is none.
  platform: "neutral",
  conditions: ["node"],
  metafile: true,
  logLevel: "warning",
});

// A set's loop also visits what is added to it, so this copies every declaration that the entry points lead to.
const declarations = new Set(ENTRIES.map((entry) => join(entry, "index.d.ts")));
for (const file of declarations) {
  const source = join("dist/browser", file);
  cpSync(source, join(TARGET, file));
  for (const [, path] of readFileSync(source, "utf8").matchAll(/(?:from |import ?\(?)"([^"]+)"/g)) {
    if (path.startsWith(".")) declarations.add(join(dirname(file), path.replace(/\.js$/, ".d.ts")));
    else if (path !== "react")
      throw new Error(`${source} needs "${path}", which plaudit-client does not install.`);
  }
}
for (const entry of ENTRIES) writeCommonJsTypes(join(TARGET, entry));

const bundled = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
);
const licenses = [...bundled].map((folder) => {
  const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((file) => file.startsWith("LICENSE"));
  return `${name} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
});
writeFileSync(
  join(TARGET, "LICENSES.txt"),
  [readFileSync("LICENSE", "utf8"), ...licenses].join("\n-----\n\n"),
);
