import type { QueryRunner } from "typeorm";
import { interceptedRunner } from "../../intercepted-runner.js";
import {
  inLockedTransaction,
  LOCK_WAIT_MINUTES,
  runAll,
  stillLocked,
  type NameInSchema,
  type PresentKey,
  type SchemaAccess,
} from "../../schema-access.js";
import { repeatAfterDeadlocks } from "../networked/deadlocks.js";
import { describePostgres, type PostgresAddress } from "./address.js";
import { PostgresDdl } from "./ddl.js";
import { setSearchPath } from "./statements.js";
import { withDatesInUtc } from "./values.js";
import { DEADLOCK } from "./wire.js";

/** "plaudit" in ASCII. An advisory lock belongs to its database. */
const LOCK_KEY = 0x706c6175646974n;
const LOCK_TIMED_OUT = "55P03";

const RELATIONS = "pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace";
const NAME = "n.nspname AS schema_name, c.relname AS name";

export class PostgresSchema implements SchemaAccess {
  readonly runner: QueryRunner;
  readonly ddl: PostgresDdl;
  readonly transactional = true;
  readonly keyNameScopes = { index: "schema", "foreign key": "table" } as const;
  private readonly searchPath: string;
  private isLocked = false;

  constructor(
    private readonly connection: QueryRunner,
    private readonly address: PostgresAddress,
  ) {
    this.ddl = new PostgresDdl(address.schema);
    this.searchPath = setSearchPath(address.schema);
    // Outside the lock each statement has a transaction of its own, as a search path lasts no longer than that.
    this.runner = interceptedRunner(connection, async (text, given, send) => {
      const values = given && withDatesInUtc(given);
      if (this.isLocked) return send(text, values);
      await connection.query(`BEGIN READ ONLY; ${this.searchPath}`);
      return send(text, values).finally(() => connection.query("ROLLBACK").catch(() => undefined));
    });
  }

  withLock<Result>(work: () => Promise<Result>): Promise<Result> {
    return repeatAfterDeadlocks(
      () => inLockedTransaction(this.runner, () => this.lock(), work).finally(() => (this.isLocked = false)),
      ({ code }) => code === DEADLOCK,
    );
  }

  async schemaNames(): Promise<string[]> {
    const rows = (await this.runner.query("SELECT nspname AS name FROM pg_namespace")) as { name: string }[];
    return rows.map(({ name }) => name);
  }

  /** Sequences and composite types are included, because a new table cannot have one of their names either. */
  tables(schemas: readonly string[]): Promise<NameInSchema[]> {
    return this.relations(schemas, "c.relkind NOT IN ('i', 'I')");
  }

  /** Another role's table is left out, if this one may not read it. */
  tablesWithColumn(column: string, schemas: readonly string[]): Promise<NameInSchema[]> {
    return this.relations(
      schemas,
      `c.relkind IN ('r', 'p') AND has_table_privilege(c.oid, 'SELECT')
        AND c.oid IN (SELECT attrelid FROM pg_attribute WHERE attname = ${this.ddl.literal(column)})`,
    );
  }

  sharedKeyNames(schemas: readonly string[]): Promise<NameInSchema[]> {
    return this.relations(schemas, "c.relkind IN ('i', 'I')");
  }

  /** Lists the foreign keys of every schema, because a table in any of them can refer to one of Plaudit's. */
  references(): Promise<{ child: string; parent: string }[]> {
    const nameOf = (id: string): string =>
      `(SELECT n.nspname || '.' || c.relname FROM ${RELATIONS} WHERE c.oid = ${id})`;
    return this.runner.query(`SELECT ${nameOf("k.conrelid")} AS child, ${nameOf("k.confrelid")} AS parent
      FROM pg_constraint k WHERE k.contype = 'f'`);
  }

  keysOf(table: string): Promise<PresentKey[]> {
    return this.runner.query(
      `SELECT 'index' AS kind, c.relname AS name, '' AS definition
       FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid WHERE i.indrelid = to_regclass($1)
       UNION ALL SELECT 'foreign key', conname, '' FROM pg_constraint WHERE conrelid = to_regclass($1) AND contype = 'f'`,
      [this.ddl.name(table)],
    );
  }

  renameKeys(table: string, keys: readonly (PresentKey & { readonly to: string })[]): Promise<void> {
    const { ddl } = this;
    return runAll(
      this.runner,
      keys.map(({ kind, name, to }) =>
        kind === "index"
          ? `ALTER INDEX ${ddl.beside(table, name)} RENAME TO ${ddl.name(to)}`
          : `ALTER TABLE ${ddl.name(table)} RENAME CONSTRAINT ${ddl.name(name)} TO ${ddl.name(to)}`,
      ),
    );
  }

  /** It lists only the grants that this user can revoke. Supabase and others serve these two roles over HTTP. */
  publicGrants(): Promise<{ role: string; table: string | null }[]> {
    return this.runner.query(`SELECT DISTINCT rolname AS role, name AS "table" FROM (
        SELECT n.nspname || '.' || c.relname AS name, c.relowner AS owner, c.relacl AS acl FROM ${RELATIONS}
        UNION ALL SELECT NULL, defaclrole, defaclacl FROM pg_default_acl WHERE defaclobjtype = 'r'
      ) AS granted, aclexplode(acl) JOIN pg_roles r ON r.oid = grantee
      WHERE rolname IN ('anon', 'authenticated') AND grantor = owner AND grantee <> owner AND pg_has_role(owner, 'USAGE')`);
  }

  framed(statements: readonly string[]): string[] {
    return [
      "BEGIN;",
      "SET LOCAL client_encoding = 'UTF8';",
      `${this.searchPath};`,
      ...statements,
      "\nCOMMIT;",
    ];
  }

  /** READ COMMITTED, so that the statements after the lock see what its last holder did. */
  private async lock(): Promise<void> {
    this.isLocked = true;
    try {
      await this.connection.query(`BEGIN ISOLATION LEVEL READ COMMITTED; ${this.searchPath};
        SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = '${LOCK_WAIT_MINUTES}min';
        SELECT pg_advisory_xact_lock(${LOCK_KEY}); SET LOCAL lock_timeout = DEFAULT`);
    } catch (error) {
      throw (error as { code?: unknown }).code === LOCK_TIMED_OUT
        ? stillLocked(describePostgres(this.address))
        : error;
    }
  }

  private relations(schemas: readonly string[], where: string): Promise<NameInSchema[]> {
    return this.runner.query(`SELECT ${NAME} FROM ${RELATIONS} WHERE n.nspname = ANY($1) AND ${where}`, [
      schemas,
    ]);
  }
}
