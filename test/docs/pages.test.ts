import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "@jest/globals";
import { configSchema, DEFAULT_LIMITS } from "../../src/config/config.js";
import { ERROR_CODES } from "../../src/domain/errors.js";
import { sqlite } from "../support/backends.js";
import { runCli, serveCli } from "../support/cli.js";
import { codeBlocks, example, projectFolder } from "../support/doc-examples.js";
import { callersOf, ADMIN_KEY, JWT_SECRET } from "../support/http.js";
import { on, REACT } from "../support/operations.js";
import { startServer } from "../support/server.js";

const PAGES = [
  "README.md",
  "CHANGELOG.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (path) => readFileSync(path, "utf8");
const anchorsOf = (page) =>
  Array.from(read(page).matchAll(/^#+ (.*)$/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("every link between pages leads to a file and a heading, and the README lists every page", () => {
  const links = PAGES.flatMap((page) =>
    Array.from(read(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g), ([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );
  expect(
    links.filter(
      ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)),
    ),
  ).toEqual([]);
  expect(links.filter(({ page }) => page === "README.md").map(({ target }) => target)).toEqual(
    expect.arrayContaining(PAGES.slice(1)),
  );
});

async function commandNames() {
  const { stdout } = await runCli(["--help"], { cwd: projectFolder() });
  return stdout.match(/(?<=^ {2})(?!help )[a-z][\w-]*/gm);
}

test.each([
  ["limit", "limits", () => Object.keys(DEFAULT_LIMITS)],
  ["setting", "settings", () => Object.keys(configSchema.shape)],
  [
    "auth setting",
    "settings",
    () => Object.keys(configSchema.shape.auth.unwrap().shape).map((key) => `auth.${key}`),
  ],
  ["variable", "settings", () => read("src/config/load.ts").match(/(?<=(read|parse)\("|env\.)[A-Z_]+/g)],
  ["command", "settings", commandNames],
  ["error code", "api", () => ERROR_CODES],
])("every %s is in %s.md", async (_kind, page, list) => {
  const [names, text] = [await list(), read(`docs/${page}.md`)];
  expect(names.length).toBeGreaterThan(10);
  expect(names.filter((name) => !new RegExp(`\`${name}\\b`).test(text))).toEqual([]);
});

test("every source file that architecture.md names exists", () => {
  const files = readdirSync("src", { recursive: true }).map((path) => `/${path}`);
  const named = read("docs/architecture.md").match(/[\w/-]+\.ts(?=`)/g);
  expect(named.filter((name) => !files.some((file) => file.endsWith(`/${name}`)))).toEqual([]);
});

test("every Star type that the docs make has mass 0, and they say why", () => {
  const definitions = PAGES.flatMap((page) => read(page).match(/(type add Star|name: "Star").*/g) ?? []);
  expect(definitions).not.toEqual([]);
  expect(definitions.filter((line) => !/mass:? 0[ ,]/.test(line))).toEqual([]);
  expect(read("docs/rankings.md")).toMatch(/mass 0[^]{0,200}one-star[^]{0,100}`WEIGHT` and `HOT`/);
});

test("the docs name the Node versions that package.json allows, and the image runs the one that CI installs", () => {
  const lowest = JSON.parse(read("package.json")).engines.node.match(/\d+\.\d+/g);
  for (const page of ["README.md", "docs/deploying.md"])
    expect(/Node \d+\.\d+.*/.exec(read(page))[0].match(/\d+\.\d+/g)).toEqual(lowest);
  const [, installed] = /\$node_package@(\d+)/.exec(read(".ci/installs"));
  expect(new Set(read("Dockerfile").match(/(?<=^FROM node:)\d+/gm))).toEqual(new Set([installed]));
  expect(read("docs/deploying.md")).toContain(`The image runs Node ${installed}`);
});

test("the Docker recipe keeps what .env has, and gives the compose files all that they require", () => {
  const cwd = projectFolder();
  const [recipe] = /^# Write \.env\n[^`]+/m.exec(read("docs/deploying.md"));
  const run = () => (execFileSync("sh", ["-ec", recipe], { cwd }), read(join(cwd, ".env")));
  writeFileSync(join(cwd, ".env"), "MARIADB_PASSWORD=mine");
  const written = run();
  expect(run()).toBe(written);
  expect(written.match(/^MARIADB_PASSWORD=.*/gm)).toEqual(["MARIADB_PASSWORD=mine"]);
  const required = (read("docker-compose.yml") + read("docker-compose.postgres.yml")).match(/\w+(?=:\?)/g);
  expect(written.match(/^\w+(?==.)/gm)).toEqual(expect.arrayContaining(required));
});

test("the GraphQL examples run in the order they are printed", async () => {
  const { admin } = await startServer(sqlite);
  const after = await admin.get("{ eventCursor }");
  const socket = await admin.socket();
  const documents = ["README.md", "docs/api.md", "docs/rankings.md", "docs/moderation.md"].flatMap((page) =>
    codeBlocks(page, "graphql"),
  );
  expect(documents.length).toBeGreaterThan(5);
  for (const document of documents) {
    const feed = socket.subscribe(document, { after });
    await feed.received(1);
    expect({ document, errors: feed.results[0].errors }).toEqual({ document, errors: undefined });
  }
});

test("the configuration file of settings.md takes effect", async () => {
  const cwd = projectFolder();
  writeFileSync(join(cwd, "plaudit.config.ts"), example("docs/settings.md", "settings"));
  const { url } = await serveCli({
    cwd,
    env: { PLAUDIT_ADMIN_KEY: ADMIN_KEY, PLAUDIT_JWT_SECRET: JWT_SECRET },
  });
  expect(await callersOf(url).user("a").code(REACT, on(1))).toBe("NOT_REGISTERED");
});
