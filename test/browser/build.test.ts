import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "@jest/globals";
import { buildSync } from "esbuild";
import { scratchFolder } from "../support/backends.js";
import { typeErrors } from "../support/type-check.js";

function node(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", timeout: 50_000 });
  return { status, output: (stdout + stderr).trim() };
}

test("plaudit.js is under 40 KB gzipped", () => {
  expect(gzipSync(readFileSync("dist/browser/public/plaudit.js")).length).toBeLessThan(40_000);
});

test("the client bundles nothing but itself and graphql-ws", () => {
  const entryPoints = ["dist/browser/client/index.js"];
  const { metafile } = buildSync({ entryPoints, bundle: true, write: false, metafile: true });
  const own = /^dist\/browser\/client\/|node_modules\/graphql-ws\//;
  expect(Object.keys(metafile.inputs).filter((path) => !own.test(path))).toEqual([]);
});

test("in Node, both modules import and a new client starts nothing", () => {
  const script = `
    const client = await import("plaudit/client");
    const elements = await import("plaudit/elements");
    await new Promise(setImmediate);
    const before = process.getActiveResourcesInfo().length;
    client.createClient({ url: "http://127.0.0.1:4000/graphql" });
    console.log(...Object.keys(client), ...Object.keys(elements), process.getActiveResourcesInfo().length - before);`;
  expect(node("--input-type=module", "-e", script)).toEqual({
    status: 0,
    output: "PlauditClientError createClient errorText findCounter translate configure translate 0",
  });
});

test("plaudit/client type-checks in a strict consumer that has no DOM", async () => {
  const source = `import { createClient, type Reactant } from "plaudit/client";
    const client = createClient({ url: "", token: async () => null });
    export const post: Reactant = await client.react({ type: "Post", key: "1" }, "Like");
    // @ts-expect-error There is no such order.
    await client.ranking({ of: { type: "Post", by: "FINEST" } });`;
  const folder = scratchFolder();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(resolve("."), join(folder, "node_modules/plaudit"), "junction");
  writeFileSync(join(folder, "main.mts"), source);
  const options = { module: "NodeNext", lib: ["ES2022"], types: [], noEmit: true };
  expect(await typeErrors(folder, ["main.mts"], options)).toBe("");
});
