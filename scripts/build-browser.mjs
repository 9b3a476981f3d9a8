// Builds dist/browser: the modules behind plaudit/client and plaudit/elements, and the files that the server serves.
// Then it builds plaudit-client from the same sources.
import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import * as graphiql from "@graphql-yoga/render-graphiql/graphiql";
import { build } from "esbuild";

const SOURCE = "src/browser";
const PUBLIC = "dist/browser/public";

await import("./client-types.mjs");

execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", `${SOURCE}/tsconfig.package.json`], {
  stdio: "inherit",
});

await build({
  entryPoints: [
    { in: `${SOURCE}/elements/script.ts`, out: "plaudit" },
    { in: `${SOURCE}/demo/main.ts`, out: "demo" },
    { in: `${SOURCE}/demo/page.css`, out: "demo" },
    { in: `${SOURCE}/console/main.ts`, out: "console" },
    { in: `${SOURCE}/console/styles/page.css`, out: "console" },
    { in: `${SOURCE}/playground/main.ts`, out: "playground" },
    { in: `${SOURCE}/playground/page.css`, out: "playground" },
  ],
  outdir: PUBLIC,
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  logLevel: "warning",
});

copyFileSync(`${SOURCE}/icon.svg`, `${PUBLIC}/icon.svg`);
for (const page of ["console", "demo", "playground"]) {
  copyFileSync(`${SOURCE}/${page}/index.html`, `${PUBLIC}/${page}.html`);
}

// GraphiQL comes prebuilt, with its fonts inlined, so the playground needs no CDN.
const GRAPHIQL_FILES = {
  "graphiql.js": graphiql.js,
  "graphiql.css": graphiql.css,
  "graphiql-worker-editor.js": graphiql.editorWorkerService,
  "graphiql-worker-json.js": graphiql.jsonWorker,
  "graphiql-worker-graphql.js": graphiql.graphqlWorker,
};
for (const [name, text] of Object.entries(GRAPHIQL_FILES)) writeFileSync(`${PUBLIC}/${name}`, text);

// The server sends these to a browser that takes gzip.
for (const name of readdirSync(PUBLIC).filter((it) => /\.(js|css)$/.test(it))) {
  writeFileSync(`${PUBLIC}/${name}.gz`, gzipSync(readFileSync(`${PUBLIC}/${name}`)));
}

await import("./build-client-package.mjs");
