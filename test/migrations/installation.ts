import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import BetterSqlite from "better-sqlite3";
import mysql2 from "mysql2/promise";
import { TableForeignKey } from "typeorm";
import { resolveSettings, tenantSettings } from "../../src/config/settings.js";
import { Databases } from "../../src/database/databases.js";
import { Migrator } from "../../src/migrations/run/migrator.js";
import { prepareStores } from "../../src/migrations/run/prepare.js";
import { recordingLogger } from "../support/tenant.js";
import { previewMigration } from "../../src/migrations/run/preview.js";
import { renameTables } from "../../src/migrations/rename/rename.js";
import { mysql, postgres, scratchFolder, sqlite } from "../support/backends.js";

const SELECT_TABLES = {
  SQLite: "SELECT name FROM sqlite_master WHERE type = 'table' AND name <> 'sqlite_sequence'",
  MariaDB: "SHOW TABLES",
  PostgreSQL: "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()",
};

/** MySQL words these in a new table otherwise than in one from a dump of MariaDB's. */
const DEFAULTS_OF_MYSQL =
  / ON (DELETE|UPDATE) RESTRICT| CHARACTER SET utf8mb4| COLLATE utf8mb4_(0900_ai|general)_ci/g;
/** A sequence keeps its name when its table gets another, so it is left out. */
const POSTGRES_DEFINITIONS = `SELECT concat_ws(' ', table_name, column_name, data_type, character_maximum_length,
    collation_name, is_nullable, regexp_replace(column_default, '^nextval.*', 'serial'))
  FROM information_schema.columns WHERE table_schema = current_schema()
  UNION ALL SELECT replace(indexdef, schemaname || '.', '') FROM pg_indexes WHERE schemaname = current_schema()
  UNION ALL SELECT concat_ws(' ', conrelid::regclass, conname, pg_get_constraintdef(oid)) FROM pg_constraint
    WHERE connamespace = current_schema()::regnamespace AND contype <> 'n'`;

/** Shows each statement to `after` once it has run. When that returns true, the connection is lost for good. */
function watch(database, after) {
  const withSchema = database.withSchema.bind(database);
  database.withSchema = (work) =>
    withSchema(async (access) => {
      const { runner } = access;
      const query = runner.query.bind(runner);
      let lost = false;
      runner.query = async (text, ...rest) => {
        if (lost) throw new Error("cut off");
        const result = await query(text, ...rest);
        if ((lost = after(text) === true)) throw new Error("cut off");
        return result;
      };
      return work(access).finally(() => delete runner.query);
    });
}

/** An empty database and the schema commands on it. Each call has connections of its own, as a process would. */
export async function installation(backend) {
  const database = await backend.create();
  const { query } = database;
  const migrationsDir = join(scratchFolder(), "migrations");
  const settingsOf = (config = {}) =>
    resolveSettings({ database: database.url, migrationsDir, ...config }, false);
  const column = async (text, values = []) => (await query(text, values)).map((row) => Object.values(row)[0]);

  const inScope = async (config, { tenant = undefined, afterStatement = undefined }, work) => {
    const settings = settingsOf(config);
    const tenants = tenant === undefined ? settings.tenants : [tenantSettings(settings, tenant)];
    const databases = new Databases();
    if (afterStatement) watch(databases.at(tenants[0].database), afterStatement);
    return work({ settings, databases, tenants }).finally(() => databases.close());
  };
  const tables = async () => (await column(SELECT_TABLES[backend.dialect])).sort() as string[];

  return {
    ...database,
    migrationsDir,
    settingsOf,
    column,
    tables,
    start: (config = {}, options = {}) =>
      inScope(config, options, (scope) => prepareStores(scope, { logger: recordingLogger() })),
    migrate: (config = {}, options = {}) =>
      inScope(config, options, (scope) => new Migrator(scope, { explicit: true, ...options }).run()),
    preview: (config = {}, options = {}) =>
      inScope(config, options, (scope) => previewMigration(scope, { explicit: true, ...options })),
    rename: (config = {}, options = {}) => inScope(config, options, (scope) => renameTables(scope, options)),

    /** Every table, index and key, as the database words them. */
    async schema() {
      const lines = [];
      if (backend === sqlite)
        lines.push(...(await column("SELECT sql FROM sqlite_master WHERE name NOT LIKE 'sqlite%'")));
      else if (backend === postgres) lines.push(...(await column(POSTGRES_DEFINITIONS)));
      else
        for (const table of await tables())
          lines.push((await query(`SHOW CREATE TABLE ${table}`))[0]["Create Table"]);
      return lines
        .map((line) => line.replace(/ AUTO_INCREMENT=\d+/, ""))
        .map((line) => (backend === mysql ? line.replace(DEFAULTS_OF_MYSQL, "") : line))
        .sort()
        .join("\n");
    },

    async runScript(script) {
      if (backend === sqlite)
        return void new BetterSqlite(database.url.slice("sqlite:".length)).exec(script).close();
      if (backend === postgres) return void (await query(script));
      const connection = await mysql2.createConnection({ uri: database.url, multipleStatements: true });
      // The dumps are MariaDB's. On MySQL, Plaudit makes the same tables with that server's name for the collation.
      const own = backend === mysql ? script.replaceAll("_nopad_bin", "_0900_bin") : script;
      await connection.query(own).finally(() => connection.end());
    },

    /** `up` and `down` are function bodies, with `run(text)` and `table(name)` at hand. */
    writeMigration(order, name, up, down = "") {
      const step = (direction, body) =>
        `export async function ${direction}(queryRunner, { table, tables, tenant, tablePrefix }) {
          const run = (text, values) => queryRunner.query(text, values); ${body} }`;
      mkdirSync(migrationsDir, { recursive: true });
      const path = join(migrationsDir, `${1_700_000_000_000 + order}-${name}.ts`);
      writeFileSync(path, `export const plauditMigration = true;\n${step("up", up)}\n${step("down", down)}`);
      return path;
    },

    /** Reacter 1 likes reactant 2, whose key is 7. */
    async addLike(prefix = "plaudit_") {
      await query(
        `INSERT INTO ${prefix}reacters (id, type, reacter_key, retired) VALUES (1, 'User', '1', 0)`,
      );
      await query(
        `INSERT INTO ${prefix}reactants (id, type, reactant_key, hidden, automatic, created_at) VALUES (2, 'Post', '7', 0, 0, 5)`,
      );
      await query(
        `INSERT INTO ${prefix}reactions (id, reacter_id, reactant_id, type_id, rate_hundredths, created_at) VALUES (3, 1, 2, 1, 100, 5)`,
      );
    },
  };
}

/** The type of an application's column that integer keys can refer to. */
export const integerKeyType = (backend) => (backend === postgres ? "BIGINT" : "BIGINT UNSIGNED");

export const postsTable = (backend) =>
  `CREATE TABLE posts (id ${integerKeyType(backend)} NOT NULL PRIMARY KEY)`;

/** Reactants whose keys must be ids of `posts`. */
export const POSTS_FOREIGN_KEY = {
  keyType: "integer",
  afterUp: [
    (queryRunner, { tables }) =>
      queryRunner.createForeignKey(
        tables.reactants,
        new TableForeignKey({
          name: `${tables.reactants}_post_fk`,
          columnNames: ["reactant_key"],
          referencedTableName: "posts",
          referencedColumnNames: ["id"],
          onDelete: "RESTRICT",
        }),
      ),
  ],
  beforeDown: [
    (queryRunner, { tables }) =>
      queryRunner.dropForeignKey(tables.reactants, `${tables.reactants}_post_fk`, true),
  ],
};

/** For `afterStatement`: cuts the connection after the nth statement that changes the schema. */
export function cutAfter(nth) {
  let seen = 0;
  return (text) => /^(CREATE|ALTER|DROP|RENAME) /.test(text) && ++seen === nth;
}
