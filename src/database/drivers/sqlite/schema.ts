import type BetterSqlite from "better-sqlite3";
import type { QueryRunner } from "typeorm";
import { isFailure } from "../../database.js";
import { interceptedRunner } from "../../intercepted-runner.js";
import {
  inLockedTransaction,
  keysMatching,
  LOCK_WAIT_MINUTES,
  runAll,
  stillLocked,
  type FileBackup,
  type NameInSchema,
  type PresentKey,
  type SchemaAccess,
} from "../../schema-access.js";
import type { TableShape } from "../../shapes.js";
import { Connection, IN_MEMORY, whileBusy } from "./connection.js";
import { SqliteDdl } from "./ddl.js";
import { keepBackup, makeBackup } from "./upgrade-backup.js";

export const MAIN_SCHEMA = "main";
const LOCK_RETRY_MS = 20;

export class SqliteSchema implements SchemaAccess {
  readonly ddl = new SqliteDdl();
  readonly transactional = true;
  readonly keyNameScopes = { index: "schema", "foreign key": "nothing" } as const;

  constructor(
    readonly runner: QueryRunner,
    private readonly path: string,
  ) {}

  async withLock<Result>(work: () => Promise<Result>): Promise<Result> {
    const { runner } = this;
    // This turns foreign keys off, as rebuilding a table drops it for a moment. It cannot be done in a transaction.
    await runner.beforeMigration();
    return inLockedTransaction(runner, () => this.lock(), work).finally(() => runner.afterMigration());
  }

  schemaNames(): Promise<string[]> {
    return Promise.resolve([MAIN_SCHEMA]);
  }

  tables(): Promise<NameInSchema[]> {
    return this.named("type IN ('table', 'view')");
  }

  tablesWithColumn(column: string): Promise<NameInSchema[]> {
    // The first test spares opening the other tables, which fails for a virtual one whose module is missing.
    return this.named(`type = 'table' AND sql LIKE ${this.ddl.literal(`%${column}%`)}
      AND EXISTS (SELECT 1 FROM pragma_table_info(candidate.name) WHERE name = ${this.ddl.literal(column)})`);
  }

  sharedKeyNames(): Promise<NameInSchema[]> {
    return this.named("type = 'index'");
  }

  references(): Promise<{ child: string; parent: string }[]> {
    return this.runner.query(`SELECT child.name AS child, reference."table" AS parent
      FROM sqlite_master AS child, pragma_foreign_key_list(child.name) AS reference WHERE child.type = 'table'`);
  }

  async keysOf(table: string): Promise<PresentKey[]> {
    const rows = (await this.runner.query(
      "SELECT type, name, sql FROM sqlite_master WHERE tbl_name = ? AND type IN ('table', 'index') AND sql NOT NULL",
      [table],
    )) as { type: string; name: string; sql: string }[];
    return rows.flatMap(({ type, name, sql }): PresentKey[] =>
      type === "index"
        ? [{ kind: "index", name, definition: sql }]
        : keysMatching(sql, "foreign key", /CONSTRAINT "(\w+)" FOREIGN KEY/g),
    );
  }

  async renameKeys(table: string, keys: readonly (PresentKey & { readonly to: string })[]): Promise<void> {
    const { runner, ddl } = this;
    for (const { name: from, to, definition } of keys.filter(({ kind }) => kind === "index")) {
      await runAll(runner, [
        `DROP INDEX ${ddl.name(from)}`,
        definition.replace(/(?<=INDEX\s+)["`[]?\w+["`\]]?/i, ddl.name(to)),
      ]);
    }
    const foreignKeys = keys.filter(({ kind }) => kind === "foreign key");
    if (foreignKeys.length === 0) return;
    // A constraint's name exists only in the text of its table's definition. Editing that text is SQLite's
    // own procedure for a change that leaves the rows alone, and spares a copy of the table.
    const handle = (await runner.connect()) as BetterSqlite.Database;
    handle.unsafeMode(true).pragma("writable_schema = ON");
    try {
      const edit = handle.prepare("UPDATE sqlite_master SET sql = replace(sql, ?, ?) WHERE name = ?");
      const clause = (name: string): string => `CONSTRAINT "${name}" FOREIGN KEY`;
      for (const { name: from, to } of foreignKeys) edit.run(clause(from), clause(to), table);
    } finally {
      handle.pragma("writable_schema = RESET");
      handle.unsafeMode(false);
    }
  }

  async runApplicationCode(
    runner: QueryRunner,
    tables: readonly TableShape[],
    code: (runner: QueryRunner) => unknown,
  ): Promise<void> {
    // TypeORM changes a table by rebuilding it, and forgets which index columns descend.
    const definitions = new Map(
      tables.flatMap(({ name, indexes }) =>
        indexes.map((index) => [index.name, this.ddl.createIndex(name, index)] as const),
      ),
    );
    await code(
      interceptedRunner(runner, (text, _values, send) => {
        const index = /^CREATE (?:UNIQUE )?INDEX "(\w+)" ON /.exec(text)?.[1];
        return send(definitions.get(index ?? "") ?? text);
      }),
    );
    // Foreign keys are not enforced while the schema changes.
    const [orphan] = (await runner.query(
      `SELECT child.name, broken.parent FROM sqlite_master AS child, pragma_foreign_key_check(child.name) AS broken
       WHERE child.type = 'table' AND child.name IN (SELECT value FROM json_each(?)) LIMIT 1`,
      [JSON.stringify(tables.map(({ name }) => name))],
    )) as { name: string; parent: string }[];
    if (orphan)
      throw new Error(`it leaves rows in ${orphan.name} that break a foreign key to ${orphan.parent}`);
  }

  /** Every ALTER TABLE makes SQLite parse the whole schema again, which takes long with many tenants. */
  async buildApart<Result>(work: (empty: SchemaAccess) => Promise<Result>): Promise<Result> {
    const { dataSource, handle } = await Connection.open({ kind: "sqlite", path: IN_MEMORY });
    try {
      const empty = new SqliteSchema(dataSource.createQueryRunner(), IN_MEMORY);
      const result = await empty.withLock(() => work(empty));
      const made = handle
        .prepare<[], { type: string; name: string; sql: string }>(
          "SELECT type, name, sql FROM sqlite_master WHERE name NOT GLOB 'sqlite_*' ORDER BY type <> 'table'",
        )
        .all();
      for (const { type, name, sql } of made) {
        await this.runner.query(sql);
        if (type !== "table") continue;
        const rows = handle
          .prepare<[], Record<string, string | number>>(`SELECT * FROM ${this.ddl.name(name)}`)
          .all();
        if (rows.length > 0) await this.runner.query(this.ddl.insert(name, rows));
      }
      return result;
    } finally {
      await dataSource.destroy();
    }
  }

  framed(statements: readonly string[]): string[] {
    return ["PRAGMA foreign_keys = OFF;", "BEGIN IMMEDIATE;", ...statements, "\nCOMMIT;"];
  }

  backup(label: string): FileBackup {
    const path = `${this.path}.${label}-${new Date().toISOString().replace(/[-:.]/g, "")}`;
    return {
      path,
      statement: `VACUUM INTO ${this.ddl.literal(path)};`,
      make: () => makeBackup(this.path, path),
      keep: () => keepBackup(this.path),
    };
  }

  private async lock(): Promise<void> {
    // The driver's own wait would block the event loop, and with it a holder of the lock in this process.
    await this.runner.query("PRAGMA busy_timeout = 0");
    const begin = (): Promise<unknown> => this.runner.query("BEGIN IMMEDIATE");
    await whileBusy(begin, LOCK_WAIT_MINUTES * 60_000, LOCK_RETRY_MS).catch((error: unknown) => {
      throw isFailure(error, "busy") ? stillLocked(this.path) : error;
    });
  }

  private named(where: string): Promise<NameInSchema[]> {
    return this.runner.query(
      `SELECT '${MAIN_SCHEMA}' AS schema_name, name FROM sqlite_master AS candidate WHERE ${where}`,
    );
  }
}
