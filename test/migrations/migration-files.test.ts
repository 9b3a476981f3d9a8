import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { transformSync } from "esbuild";
import ts from "typescript";
import { scratchFolder, sqlite } from "../support/backends.js";
import { runCli, serveCli } from "../support/cli.js";
import { projectFolder, spawnScript } from "../support/doc-examples.js";
import { installation } from "./installation.js";

const OTHER_TOOLS = {
  "typeorm.ts": `import type { MigrationInterface, QueryRunner } from "typeorm";
    export class AddUsers1700000000001 implements MigrationInterface {
      async up(queryRunner: QueryRunner) { await queryRunner.query("SELECT 1 FROM plaudit_reactions"); }
      async down(queryRunner: QueryRunner) {}
    }`,
  "typeorm-compiled.cjs": `class AddUsers1700000000001 { async up(queryRunner) {} async down(queryRunner) {} }
    exports.AddUsers1700000000001 = AddUsers1700000000001;`,
  "typeorm-with-functions.mjs": `export async function up(queryRunner) {}
    export class AddUsers1700000000001 { up = up; }`,
  "knex.cjs": `exports.up = function (knex) { return knex.schema.createTable("users", (table) => table.increments()); };
    exports.down = (knex) => knex.schema.dropTable("users");`,
  "knex-naming-plaudit.ts": `// This is not a plauditMigration, nor a MigrationStep. It was: export const up = (queryRunner, { table }) => {};
    export async function up(knex) { await knex("plaudit_reactions").count(); }`,
  "node-pg-migrate.js": `export const shorthands = undefined;
    export const up = (pgm, run) => { pgm.createTable("users", {}); run(); };
    export const down = (pgm) => pgm.dropTable("users");`,
  "sequelize.cjs": `module.exports = { async up(queryInterface, Sequelize) {}, async down(queryInterface, Sequelize) {} };`,
  "sequelize-destructured.cjs": `exports.up = async (queryInterface, { DataTypes }) => { const table = "users"; };`,
  "kysely.ts": `export async function up(db: Kysely<any>): Promise<void> {}
    export async function down(db: Kysely<any>): Promise<void> {}`,
  "umzug.ts": `export const up: MigrationFn = async ({ context: queryRunner }) => {};
    export const down: MigrationFn = async ({ context: { table } }) => {};`,
  "node-migrate.cjs": `module.exports.up = function (next) { next(); };
    module.exports.down = function (next) { next(); };`,
};

/** A migration without the mark. */
const UNMARKED_TS = `import type { MigrationStep } from "plaudit";

// Runs once for each tenant. table("reactions") is that tenant's table, quoted for SQL.
// tables.reactions is the same name unquoted, as the query runner's methods take it.

export const up: MigrationStep = async (queryRunner, { table, tables }) => {
  await queryRunner.query(\`ALTER TABLE \${table("reactions")} ADD COLUMN reviewed_at BIGINT\`);
};

export const down: MigrationStep = async (queryRunner, { table, tables }) => {
  await queryRunner.query(\`ALTER TABLE \${table("reactions")} DROP COLUMN reviewed_at\`);
};
`;
const UNMARKED_MJS = UNMARKED_TS.replace(/^import.*\n\n/, "").replace(
  /export const (\w+): MigrationStep/g,
  '/** @type {import("plaudit").MigrationStep} */\nexport const $1',
);

const compiled = (source, module, target) =>
  ts.transpileModule(source, { compilerOptions: { module, target, removeComments: true } }).outputText;
const minified = (source, format) => transformSync(source, { loader: "ts", format, minify: true }).code;
const { CommonJS } = ts.ModuleKind;
const { ES2022 } = ts.ScriptTarget;

test("other tools' files are never imported, and a compiled copy of one is no clash", async () => {
  const site = await installation(sqlite);
  const trace = join(scratchFolder(), "imported");
  const sideEffect = `process.getBuiltinModule("fs").appendFileSync(${JSON.stringify(trace)}, "x");\n`;
  mkdirSync(join(site.migrationsDir, "1700000000001-folder.js"), { recursive: true });
  for (const [name, source] of Object.entries({ ...OTHER_TOOLS, "typeorm.js": "" })) {
    writeFileSync(join(site.migrationsDir, `1700000000001-${name}`), sideEffect + source);
  }
  await site.start();
  expect(existsSync(trace)).toBe(false);
  expect(await site.column("SELECT name FROM plaudit_migrations WHERE timestamp = 1700000000001")).toEqual(
    [],
  );
});

test("createPlaudit passes over an application's own files in ./migrations, and runs a marked one there", async () => {
  const [site, cwd] = [await installation(sqlite), projectFolder()];
  mkdirSync(join(cwd, "migrations"));
  const files = {
    "migrations/1700000000001-add-users.js": `console.log("imported");\n${OTHER_TOOLS["typeorm-compiled.cjs"]}`,
    "migrations/1700000000002-AddReview.mjs": `${UNMARKED_MJS}export const plauditMigration = true;`,
    "app.mjs": `import { createPlaudit } from "plaudit";
      await (await createPlaudit({ database: ${JSON.stringify(site.url)}, logLevel: "silent" })).close();`,
  };
  for (const [name, source] of Object.entries(files)) writeFileSync(join(cwd, name), source);
  expect(await spawnScript("app.mjs", { cwd }).exited).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(await site.schema()).toContain("reviewed_at");
});

test.each([
  ["ts", UNMARKED_TS],
  ["mjs", UNMARKED_MJS],
  ["cjs", 'const { PlauditError } = require("plaudit");'],
])("a .%s file that imports from plaudit without the mark stops the run", async (extension, source) => {
  const site = await installation(sqlite);
  mkdirSync(site.migrationsDir);
  writeFileSync(join(site.migrationsDir, `1700000000001-AddReview.${extension}`), source);
  await expect(site.start()).rejects.toThrow(
    /AddReview.*Add the line `export const plauditMigration = true;`/,
  );
  expect(await site.tables()).toEqual([]);
});

test("a file that is recorded as applied reverts, though nothing in it says whose it is", async () => {
  const site = await installation(sqlite);
  const path = site.writeMigration(1, "Notes", "await run('CREATE TABLE notes (id INT)');");
  await site.start();
  writeFileSync(
    path,
    "export const up = (db) => {};\nexport const down = (db) => db.query('DROP TABLE notes');",
  );
  await site.migrate({}, { down: true, force: true });
  expect(await site.tables()).not.toContain("notes");
});

test("migrate and serve name the files that they pass over, and the mark that they suggest makes one run", async () => {
  const cwd = scratchFolder();
  const path = join(cwd, "migrations/1700000000001-Notes.mjs");
  mkdirSync(join(cwd, "migrations"));
  writeFileSync(path, "export const up = (db) => db.query('CREATE TABLE notes (id INT)');\n");

  const first = await runCli(["migrate", "--json"], { cwd });
  expect(first.stderr).toContain("1700000000001-Notes.mjs");
  expect(JSON.parse(first.stdout)[0].steps).not.toContain("run Notes1700000000001");
  expect((await runCli(["migrate", "--sql"], { cwd })).stderr).toContain("1700000000001-Notes.mjs");
  const server = await serveCli({ cwd });
  server.child.kill();
  expect((await server.exited).stderr).toContain("1700000000001-Notes.mjs");

  const [, mark] = /`(export .*?)`/.exec(first.stderr);
  writeFileSync(path, mark, { flag: "a" });
  const second = await runCli(["migrate"], { cwd });
  expect(second.stdout).toContain("run Notes1700000000001");
  expect(second.stderr).not.toContain("Notes.mjs");
});

test("a new stub is recognized however it is compiled", async () => {
  const cwd = scratchFolder();
  const stub = readFileSync((await runCli(["make-migration", "Review"], { cwd })).stdout.trim(), "utf8");
  const site = await installation(sqlite);
  mkdirSync(site.migrationsDir);
  const builds = [compiled(stub, CommonJS, ES2022), minified(stub, "esm"), minified(stub, "cjs")];
  for (const [at, source] of builds.entries()) {
    writeFileSync(join(site.migrationsDir, `170000000000${at}-Review.js`), source);
  }
  await site.start();
  expect(await site.column("SELECT name FROM plaudit_migrations WHERE name LIKE 'Review%'")).toHaveLength(3);
});
