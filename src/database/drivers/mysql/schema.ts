import { createHash } from "node:crypto";
import type { QueryRunner } from "typeorm";
import {
  keysMatching,
  LOCK_WAIT_MINUTES,
  markTransaction,
  stillLocked,
  type NameInSchema,
  type PresentKey,
  type SchemaAccess,
} from "../../schema-access.js";
import { repeatAfterDeadlocks } from "../networked/deadlocks.js";
import { describeMysql, type MysqlAddress } from "./address.js";
import type { MysqlDdl } from "./ddl.js";
import type { GaleraLease } from "./galera-lease.js";
import { DEADLOCK } from "./wire.js";

/**
 * The error numbers which say that the thing to be made exists, or that the thing to be dropped or renamed does not.
 */
const ALREADY_DONE = [1022, 1050, 1051, 1054, 1060, 1061, 1068, 1091, 1146, 1359, 1360, 1826, 3821, 3822];

export class MysqlSchema implements SchemaAccess {
  readonly transactional = false;
  readonly keyNameScopes = { index: "table", "foreign key": "schema" } as const;

  constructor(
    readonly runner: QueryRunner,
    readonly ddl: MysqlDdl,
    private readonly address: MysqlAddress,
    private readonly lease: GaleraLease | undefined,
  ) {}

  withLock<Result>(work: () => Promise<Result>): Promise<Result> {
    // On Galera, a vote on another node can make a step that changes the store's row fail as a deadlock, so it is
    // repeated.
    const attempt = (): Promise<Result> => this.withNamedLock(work);
    const persist = (): Promise<Result> => repeatAfterDeadlocks(attempt, ({ errno }) => errno === DEADLOCK);
    return this.lease ? this.lease.hold(persist) : persist();
  }

  private async withNamedLock<Result>(work: () => Promise<Result>): Promise<Result> {
    const { runner, address } = this;
    // A lock's name is shared by the whole server, and has at most 64 characters.
    const name = `plaudit_schema_${createHash("sha256").update(address.database).digest("base64url")}`;
    const [lock] = (await runner.query("SELECT GET_LOCK(?, ?) AS taken", [name, LOCK_WAIT_MINUTES * 60])) as {
      taken: number | null;
    }[];
    if (lock?.taken !== 1) throw stillLocked(describeMysql(address));
    try {
      // A schema statement commits the open transaction. With autocommit off, what follows it is in a new one.
      await runner.query("SET autocommit = 0");
      return await work();
    } finally {
      // They are sent one by one, because Galera may fail any of them with a conflict, and the rest must still run.
      for (const statement of ["ROLLBACK", "SET autocommit = 1", `DO RELEASE_LOCK('${name}')`])
        await runner.query(statement).catch(() => undefined);
      markTransaction(runner, false);
    }
  }

  async schemaNames(): Promise<string[]> {
    const rows = (await this.runner.query("SELECT schema_name AS name FROM information_schema.schemata")) as {
      name: string;
    }[];
    return rows.map(({ name }) => name);
  }

  tables(schemas: readonly string[]): Promise<NameInSchema[]> {
    return this.inEach(
      schemas,
      "SELECT table_schema AS schema_name, table_name AS name FROM information_schema.tables WHERE table_schema",
    );
  }

  tablesWithColumn(column: string, schemas: readonly string[]): Promise<NameInSchema[]> {
    return this.inEach(
      schemas,
      `SELECT table_schema AS schema_name, table_name AS name FROM information_schema.columns
       WHERE column_name = ${this.ddl.literal(column)} AND table_schema`,
    );
  }

  sharedKeyNames(schemas: readonly string[]): Promise<NameInSchema[]> {
    return this.inEach(
      schemas,
      `SELECT constraint_schema AS schema_name, constraint_name AS name
       FROM information_schema.referential_constraints WHERE constraint_schema`,
    );
  }

  references(schemas: readonly string[]): Promise<{ child: string; parent: string }[]> {
    return this.inEach(
      schemas,
      `SELECT CONCAT(constraint_schema, '.', table_name) AS child,
         CONCAT(unique_constraint_schema, '.', referenced_table_name) AS parent
       FROM information_schema.referential_constraints WHERE constraint_schema`,
    );
  }

  async keysOf(table: string): Promise<PresentKey[]> {
    const { runner, ddl } = this;
    const [row] = (await runner.query(`SHOW CREATE TABLE ${ddl.name(table)}`)) as {
      "Create Table": string;
    }[];
    const text = row?.["Create Table"] ?? "";
    return [
      ...keysMatching(text, "index", /^ +(?:[A-Z]+ )?KEY `(\w+)`/gm),
      ...keysMatching(text, "foreign key", /^ +CONSTRAINT `(\w+)` (FOREIGN KEY .*?),?$/gm),
    ];
  }

  async renameKeys(table: string, keys: readonly (PresentKey & { readonly to: string })[]): Promise<void> {
    const { runner, ddl } = this;
    const alter = `ALTER TABLE ${ddl.name(table)} `;
    const indexes = keys
      .filter(({ kind }) => kind === "index")
      .map(({ name: from, to }) => `RENAME INDEX ${ddl.name(from)} TO ${ddl.name(to)}`);
    const foreignKeys = keys
      .filter(({ kind }) => kind === "foreign key")
      .map(
        (key) =>
          `DROP FOREIGN KEY ${ddl.name(key.name)}, ADD CONSTRAINT ${ddl.name(key.to)} ${key.definition}`,
      );
    if (indexes.length > 0) await runner.query(alter + indexes.join(", "));
    if (foreignKeys.length === 0) return;
    // The rows are known to fit, and without the check the table is not copied.
    await runner.query("SET foreign_key_checks = 0");
    await runner
      .query(alter + foreignKeys.join(", "))
      .finally(() => runner.query("SET foreign_key_checks = 1"));
  }

  isAlreadyDone(error: unknown): boolean {
    const { errno = 0, message } = error as Error & { errno?: number };
    // MariaDB reports a foreign key that exists as a table that it cannot create.
    return ALREADY_DONE.includes(errno) || (errno === 1005 && message.includes("errno: 121"));
  }

  framed(statements: readonly string[]): string[] {
    return ["SET NAMES utf8mb4;", ...statements];
  }

  /**
   * Runs `select` for each schema. It must end in the column that holds the schema's name, to which `= name` is
   * added. With `IN`, MariaDB would open every database on the server.
   */
  private inEach<Row>(schemas: readonly string[], select: string): Promise<Row[]> {
    return this.runner.query(
      schemas.map((schema) => `${select} = ${this.ddl.literal(schema)}`).join(" UNION ALL "),
    );
  }
}
