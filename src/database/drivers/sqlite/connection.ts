/** One connection to a SQLite file: how it is set up, how it runs statements, and what its errors mean. */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type BetterSqlite from "better-sqlite3";
import pLimit from "p-limit";
import { DataSource } from "typeorm";
import type { SqliteAddress } from "./address.js";
import { withRetries } from "../../../domain/waiting.js";
import { DatabaseFailure, isFailure, type FailureKind, type Queryable } from "../../database.js";
import { assignmentsOf, quoteName, Sql, type RowWrite, type Write } from "../../sql.js";
import { withKeyedHash } from "./keyed-hash.js";
import { sqliteLibrary } from "./library.js";
import { rowsOf, StatementCache } from "./statements.js";

export const IN_MEMORY = ":memory:";
export const BUSY_TIMEOUT_MS = 5000;
const CHECKPOINT_PAGES = 10_000;
/** A little more than the log holds between two checkpoints, so that ordinary use never shortens it. */
const MAX_IDLE_LOG_BYTES = 48 * 1024 * 1024;

export function sqliteOptions({ path }: SqliteAddress) {
  return {
    type: "better-sqlite3",
    driver: sqliteLibrary() as unknown,
    database: path,
    timeout: BUSY_TIMEOUT_MS,
    prepareDatabase: async (handle: BetterSqlite.Database): Promise<void> => {
      // The switch to WAL ignores the busy timeout when two processes open a new file together.
      await whileBusy(() => handle.pragma("journal_mode = WAL"));
      handle.pragma("synchronous = FULL");
      // Otherwise an erased reacter's key would stay in the file's free space.
      handle.pragma("secure_delete = ON");
      // On macOS a plain fsync stops at the drive's cache, which a power cut empties. Elsewhere these do nothing.
      handle.pragma("fullfsync = ON");
      handle.pragma("checkpoint_fullfsync = ON");
      // A long read keeps the log from being reused. Without a limit the file stays as large as it ever was.
      handle.pragma(`journal_size_limit = ${MAX_IDLE_LOG_BYTES}`);
      // A checkpoint copies each page once, however often it changed, so rarer ones do far less work.
      handle.pragma(`wal_autocheckpoint = ${CHECKPOINT_PAGES}`);
    },
  } as const;
}

/** SQLite would let everybody read a new file. It gives the -wal and -shm files the mode of this one. */
function createPrivately(path: string): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  try {
    // An existing file must not even be opened: closing it would release this process's locks on it.
    writeFileSync(path, "", { flag: "wx", mode: 0o600 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
}

export function explain<Thrown>(error: Thrown): Thrown | DatabaseFailure {
  const code = String((error as { code?: unknown }).code);
  let kind: FailureKind | undefined;
  if (/^SQLITE_(BUSY|LOCKED)/.test(code)) kind = "busy";
  else if (/^SQLITE_(FULL|READONLY|IOERR)/.test(code)) kind = "unwritable";
  else if (/^SQLITE_CONSTRAINT_(FOREIGNKEY|UNIQUE|CHECK)/.test(code)) kind = "constraint";
  return kind ? new DatabaseFailure(kind, error) : error;
}

/** Whether the error says that the file is no database, or a broken one. */
export function isDamage(error: unknown): boolean {
  return /^SQLITE_(NOTADB|CORRUPT)/.test(String((error as { code?: unknown }).code));
}

/** Waits for another process's lock without blocking the event loop, as the driver's own wait would. */
export async function whileBusy(
  attempt: () => unknown,
  timeoutMs = BUSY_TIMEOUT_MS,
  pauseMs = 1,
): Promise<void> {
  await withRetries(
    attempt,
    (error, ms) => isFailure(explain(error), "busy") && ms < timeoutMs && pauseMs,
  ).catch((error: unknown) => {
    throw explain(error);
  });
}

function rowText(write: RowWrite): string {
  if (write.kind === "each") return write.text;
  const columns = write.columns.map(quoteName);
  const insert = `INSERT INTO ${write.table.text} (${columns.join()}) VALUES (${columns.map(() => "?").join()})`;
  if (!write.keyColumns) return insert;
  const updates = assignmentsOf(write, (column) => `excluded.${column}`);
  return `${insert} ON CONFLICT (${columns.slice(0, write.keyColumns).join()}) DO UPDATE SET ${updates}`;
}

/* eslint-disable @typescript-eslint/require-await -- the driver is synchronous, and its errors must reject */
export class Connection implements Queryable {
  roundTrips = 0;
  /** Gives the connection to one transaction at a time. */
  readonly access = pLimit(1);
  private readonly statements: StatementCache;

  private constructor(
    readonly dataSource: DataSource,
    readonly handle: BetterSqlite.Database,
  ) {
    this.statements = new StatementCache(handle);
  }

  static async open(address: SqliteAddress): Promise<Connection> {
    const options = sqliteOptions(address);
    if (address.path !== IN_MEMORY) createPrivately(address.path);
    const dataSource = await new DataSource(options).initialize();
    return new Connection(
      dataSource,
      withKeyedHash((await dataSource.createQueryRunner().connect()) as BetterSqlite.Database),
    );
  }

  async query<Row>(statement: Sql): Promise<Row[]> {
    this.roundTrips++;
    return this.rows(statement);
  }

  async queryAll<Row>(statements: readonly Sql[]): Promise<Row[][]> {
    this.roundTrips++;
    return statements.map((statement) => this.rows(statement));
  }

  async commit(writes: readonly Write[]): Promise<void> {
    this.roundTrips++;
    for (const write of writes) {
      if (write instanceof Sql) this.run(write.text, [write.values]);
      else if (write.rows.length > 0) this.run(rowText(write), write.rows);
    }
    this.run("COMMIT");
  }

  run(text: string, rows: readonly (readonly unknown[])[] = [[]]): void {
    try {
      const statement = this.prepare(text);
      for (const row of rows) statement.run(row);
    } catch (error) {
      // SQLite words both sides of a foreign key alike, and only an insert can lack its parent.
      const orphan =
        (error as { code?: unknown }).code === "SQLITE_CONSTRAINT_FOREIGNKEY" && /^INSERT/.test(text);
      throw orphan ? new DatabaseFailure("missingParent", error) : explain(error);
    }
  }

  /** Runs `work` in a transaction, in its turn, and rolls back whatever it did not commit. */
  transact<Result>(begin: string, work: (connection: this) => Promise<Result>): Promise<Result> {
    return this.access(async () => {
      await whileBusy(() => this.run(begin));
      try {
        return await work(this);
      } finally {
        if (this.handle.inTransaction) this.run("ROLLBACK");
      }
    });
  }

  private rows<Row>({ text, values }: Sql): Row[] {
    try {
      return rowsOf(this.prepare(text), values) as Row[];
    } catch (error) {
      throw explain(error);
    }
  }

  private prepare(text: string): BetterSqlite.Statement {
    if (!this.handle.open) throw new DatabaseFailure("disconnected");
    return this.statements.prepare(text);
  }
}
/* eslint-enable @typescript-eslint/require-await */
