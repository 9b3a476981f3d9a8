import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { beforeAll, expect, test } from "@jest/globals";
import { scratchFolder, shared } from "../support/backends.js";
import { codeBlocks, spawnScript } from "../support/doc-examples.js";
import { caller } from "../support/http.js";
import { on, REACT } from "../support/operations.js";
import { typeErrors } from "../support/type-check.js";
import { eventually } from "../support/waiting.js";

const run = promisify(execFile);
const { dependencies, optionalDependencies, bin } = JSON.parse(readFileSync("package.json", "utf8"));
let project;

// The tarball, beside only what it declares. Linking those spares an install that may compile SQLite.
beforeAll(
  shared(async () => {
    project = scratchFolder();
    const { stdout } = await run("npm", [
      "pack",
      "--ignore-scripts",
      "--json",
      "--pack-destination",
      project,
    ]);
    const home = join(project, "node_modules/plaudit");
    mkdirSync(home, { recursive: true });
    await run("tar", [
      "-xzf",
      join(project, JSON.parse(stdout)[0].filename),
      "-C",
      home,
      "--strip-components=1",
    ]);
    for (const name of [...Object.keys({ ...dependencies, ...optionalDependencies }), "@types/node"]) {
      const link = join(project, "node_modules", name);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(resolve("node_modules", name), link);
    }
    writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  }),
);

test("every link in the packed pages leads to a packed file, and no example's data is packed", () => {
  const home = join(project, "node_modules/plaudit");
  const packed = readdirSync(home, { recursive: true, encoding: "utf8" });
  const targets = packed
    .filter((path) => path.endsWith(".md"))
    .flatMap((page) =>
      Array.from(readFileSync(join(home, page), "utf8").matchAll(/\]\((?!http)([^)#]+)/g), ([, path]) =>
        join(dirname(page), path),
      ),
    );
  expect(targets).toContain("examples/react/style.css");
  expect(targets.filter((target) => !existsSync(join(home, target)))).toEqual([]);
  expect(packed.filter((path) => /^examples\/.+\/(data|dist)\//.test(path))).toEqual([]);
});

test("the packed command serves the API, the playground and the script", async () => {
  const { output } = spawnScript(join(project, "node_modules/plaudit", bin.plaudit), {
    cwd: project,
    env: { PORT: "0" },
    args: ["serve"],
  });
  const url = await eventually(() => /http\S+/.exec(output.stdout)?.[0] ?? false, 30_000);
  const admin = caller(url, { token: readFileSync(join(project, "data/admin-key"), "utf8").trim() });
  expect((await admin.get(REACT, on(1, "Like", { reacter: { key: "a" } }))).reactant.total.count).toBe(1);
  expect(await (await fetch(url, { headers: { accept: "text/html" } })).text()).toContain(
    "assets/playground.js",
  );
  expect(await (await fetch(new URL("/plaudit.js", url))).text()).toContain("plaudit-reactions");
});

test("every export and every documented example type-checks in a strict consumer", async () => {
  const own = `import { createClient } from "plaudit/client";
    import { configure } from "plaudit/elements";
    import { defineConfig, type MigrationStep, type Plaudit } from "plaudit";
    export const up: MigrationStep = (runner, { table }) => runner.query(table("reactions"));
    configure({ url: "/graphql" }).close();
    document.createElement("plaudit-ranking").by = "HOT";
    // @ts-expect-error: Lit's members are no part of the types
    document.createElement("plaudit-reactions").requestUpdate();
    document.addEventListener("plaudit-error", ({ detail }) => detail.code.length);
    createClient({ url: "/graphql" });
    // @ts-expect-error: there is no such table
    defineConfig({ tables: { likes: "x" } });
    export async function titles(plaudit: Plaudit): Promise<string[]> {
      const reactants = await plaudit.repository<"reactants", { title: string }>("reactants");
      // @ts-expect-error: a repository has no writing methods
      await reactants.delete(1);
      // @ts-expect-error: there is no such column
      await reactants.findBy({ key: "7" });
      return (await reactants.find()).map(({ title }) => title);
    }`;
  const sources = [
    own,
    ...["library", "your-database", "settings"].flatMap((page) => codeBlocks(`docs/${page}.md`, "ts")),
  ];
  const files = sources.map((_, at) => `example${at}.ts`);
  for (const [at, file] of files.entries()) writeFileSync(join(project, file), sources[at]);
  const compilerOptions = {
    noEmit: true,
    module: "NodeNext",
    target: "ES2022",
    lib: ["ESNext", "DOM"],
    types: ["node"],
  };
  expect(await typeErrors(project, files, compilerOptions)).toBe("");
});

const HOST = `import { createPlaudit, type Plaudit } from "plaudit";
  import { createClient } from "plaudit/client";
  import type { configure } from "plaudit/elements";
  // @ts-expect-error: the types are real, so a wrong argument is an error
  export const wrong: Parameters<typeof configure>[0] = 1;
  void createPlaudit({ logLevel: "silent", dataDir: process.argv[2] }).then(async (plaudit: Plaudit) => {
    const { changed } = await plaudit.react({ reacter: { key: "a" }, reactant: { type: "Post", key: "1" }, type: "Like" });
    console.log(changed, typeof createClient);
    await plaudit.close();
  });`;

test.each([
  ["node16", "Node16", ["host.cts", "host.mts"]],
  ["bundler", "ESNext", ["host.mts"]],
])(
  "a host on moduleResolution %s and module %s compiles and runs %s",
  async (moduleResolution, module, files) => {
    const folder = join(project, moduleResolution);
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), "{}");
    for (const file of files) writeFileSync(join(folder, file), HOST);
    const compilerOptions = {
      skipLibCheck: true,
      module,
      moduleResolution,
      target: "ES2022",
      types: ["node"],
    };
    expect(await typeErrors(folder, files, compilerOptions)).toBe("");
    for (const file of files) {
      const host = spawnScript(file.replace(/ts$/, "js"), { cwd: folder, args: [scratchFolder()] });
      expect(await host.exited).toMatchObject({ status: 0, stdout: "true function\n" });
    }
  },
);
