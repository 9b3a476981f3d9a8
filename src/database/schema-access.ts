/** What migrations need from a database, on one connection: to look at its tables, and to change them safely. */
import type { QueryRunner } from "typeorm";
import { SetupError } from "../domain/errors.js";
import type { Ddl } from "./ddl.js";
import type { TableShape } from "./shapes.js";

export type KeyKind = "index" | "foreign key";

export interface NameInSchema {
  readonly schema_name: string;
  readonly name: string;
}

/** An index or a foreign key that a table really has, which may be the application's. */
export interface PresentKey {
  readonly kind: KeyKind;
  readonly name: string;
  /** What the driver needs to make it again. */
  readonly definition: string;
}

/** How a database that is a file is copied before its tables are upgraded. */
export interface FileBackup {
  readonly path: string;
  /** The statement that makes the copy. A script has it first, before its transaction begins. */
  readonly statement: string;
  /** To be called under the lock, before anything is changed. */
  make(): Promise<void>;
  /** To be called once every change is made. Until then, the next backup takes the place of this one. */
  keep(): Promise<void>;
}

export interface SchemaAccess {
  readonly runner: QueryRunner;
  readonly ddl: Ddl;
  /** Whether all that is done under the lock is one transaction. Otherwise every schema statement commits. */
  readonly transactional: boolean;
  /** For each kind of key, where its name must be unique: in the schema, in the table, or nowhere. */
  readonly keyNameScopes: Readonly<Record<KeyKind, "schema" | "table" | "nothing">>;

  /** One process changes a database's schema at a time, and a killed one's lock ends by itself. `work` may run again. */
  withLock<Result>(work: () => Promise<Result>): Promise<Result>;
  schemaNames(): Promise<string[]>;
  /** The tables of these schemas. Views are included, because a new table cannot have a view's name either. */
  tables(schemas: readonly string[]): Promise<NameInSchema[]>;
  tablesWithColumn(column: string, schemas: readonly string[]): Promise<NameInSchema[]>;
  /** The names of the indexes or foreign keys that must be unique in a whole schema, as `keyNameScopes` says. */
  sharedKeyNames(schemas: readonly string[]): Promise<NameInSchema[]>;
  /** The foreign keys of the tables in these schemas, by the full names of their two tables. */
  references(schemas: readonly string[]): Promise<{ child: string; parent: string }[]>;
  keysOf(table: string): Promise<PresentKey[]>;
  renameKeys(table: string, keys: readonly (PresentKey & { readonly to: string })[]): Promise<void>;
  /** Whether a schema statement failed only because its effect is already there. Only where it is not `transactional`. */
  isAlreadyDone?(error: unknown): boolean;
  /**
   * Runs the application's own code on `runner`, and guards `tables` against damage that it could do by accident. A
   * driver that needs no such guard leaves this out.
   */
  runApplicationCode?(
    runner: QueryRunner,
    tables: readonly TableShape[],
    code: (runner: QueryRunner) => unknown,
  ): Promise<void>;
  /** Lets `work` make tables in an empty database, and then copies them here. For a database on which that is faster. */
  buildApart?<Result>(work: (empty: SchemaAccess) => Promise<Result>): Promise<Result>;
  /**
   * The grants to roles that a hosting provider lets the public use. One with no table is a default, which every new
   * table gets.
   */
  publicGrants?(): Promise<{ role: string; table: string | null }[]>;
  /** A script's statements, with what must stand before and after them. */
  framed(statements: readonly string[]): string[];
  /** `label` goes into the copy's name. */
  backup?(label: string): FileBackup;
}

export const LOCK_WAIT_MINUTES = 60;

export function stillLocked(database: string): SetupError {
  return new SetupError(
    `Another process has been changing ${database} for ${LOCK_WAIT_MINUTES} minutes. Let it finish or stop it, then try again.`,
  );
}

/** Tells TypeORM whether a transaction that it did not begin is open. Within one, it makes savepoints of its own. */
export function markTransaction(runner: QueryRunner, isOpen: boolean): void {
  Object.assign(runner, { isTransactionActive: isOpen, transactionDepth: Number(isOpen) });
}

/** For a lock that is a transaction, which `begin` opens: the whole of `work` takes effect, or none of it. */
export async function inLockedTransaction<Result>(
  runner: QueryRunner,
  begin: () => Promise<void>,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    await begin();
    markTransaction(runner, true);
    const result = await work();
    await runner.query("COMMIT");
    return result;
  } catch (error) {
    // This may fail if no transaction is open, and the first error is the one that matters.
    await runner.query("ROLLBACK").catch(() => undefined);
    throw error;
  } finally {
    markTransaction(runner, false);
  }
}

/** The keys of one kind in a table's definition. The pattern captures each one's name, and then its definition. */
export function keysMatching(text: string, kind: KeyKind, pattern: RegExp): PresentKey[] {
  return Array.from(text.matchAll(pattern), ([, name = "", definition = ""]) => ({ kind, name, definition }));
}

export async function runAll(runner: QueryRunner, statements: readonly string[]): Promise<void> {
  for (const statement of statements) await runner.query(statement);
}
