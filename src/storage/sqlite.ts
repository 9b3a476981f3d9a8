/**
 * SQLite, through three connections: one writes, one serves single reads and one serves snapshots.
 * On a shared connection a read would see uncommitted rows, or a snapshot older than an acknowledged write.
 */
import { setTimeout as sleep } from "node:timers/promises";
import type BetterSqlite from "better-sqlite3";
import { LRUCache } from "lru-cache";
import { DataSource, type QueryRunner } from "typeorm";
import type { SqliteAddress } from "../config/database-address.js";
import { Semaphore } from "../domain/semaphore.js";
import {
  DatabaseFailure,
  isFailure,
  type Database,
  type Dialect,
  type FailureKind,
  type Queryable,
  type Transaction,
} from "./database.js";
import { identifier, overwritten, quoteName, Sql, sql, EMPTY, type RowWrite, type Write } from "./sql.js";
import { sqliteLibrary } from "./sqlite-library.js";

const BUSY_TIMEOUT_MS = 5000;
const WRITER_CACHE_KIB = 32_000;
const CHECKPOINT_PAGES = 10_000;

const dialect: Dialect = {
  name: "sqlite",
  forUpdate: EMPTY,
  useIndex: (name) => sql`INDEXED BY ${identifier(name)}`,
  usePrimaryKey: sql`NOT INDEXED`,
  orderedJoin: sql`CROSS JOIN`,
  pairIn: (first, second, pairs) =>
    sql`(${first}, ${second}) IN (SELECT value ->> 0, value ->> 1 FROM json_each(${JSON.stringify(pairs)}))`,
  pairIs: (first, second, operator, [a, b]) => sql`(${first}, ${second}) ${new Sql(operator)} (${a}, ${b})`,
};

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
      // A checkpoint copies each page once, however often it changed, so rarer ones do far less work.
      handle.pragma(`wal_autocheckpoint = ${CHECKPOINT_PAGES}`);
    },
  } as const;
}

function explain(error: unknown): unknown {
  const code = String((error as { code?: unknown }).code);
  let kind: FailureKind | undefined;
  if (/^SQLITE_(BUSY|LOCKED)/.test(code)) kind = "busy";
  else if (/^SQLITE_(FULL|READONLY|IOERR)/.test(code)) kind = "unwritable";
  else if (/^SQLITE_CONSTRAINT_(FOREIGNKEY|UNIQUE|CHECK)/.test(code)) kind = "constraint";
  return kind ? new DatabaseFailure(kind, error) : error;
}

/** Waits for another process's lock without blocking the event loop, as the driver's own wait would. */
async function whileBusy(attempt: () => unknown): Promise<void> {
  const deadline = performance.now() + BUSY_TIMEOUT_MS;
  for (;;) {
    try {
      attempt();
      return;
    } catch (thrown) {
      const error = explain(thrown);
      if (!isFailure(error, "busy") || performance.now() > deadline) throw error;
      await sleep(1);
    }
  }
}

function rowText(write: RowWrite): string {
  if (write.kind === "each") return write.text;
  const columns = write.columns.map(quoteName);
  const insert = `INSERT INTO ${write.table.text} (${columns.join()}) VALUES (${columns.map(() => "?").join()})`;
  if (!write.keyColumns) return insert;
  const updates = overwritten(write).map((column) => `${column} = excluded.${column}`);
  return `${insert} ON CONFLICT (${columns.slice(0, write.keyColumns).join()}) DO UPDATE SET ${updates.join()}`;
}

/* eslint-disable @typescript-eslint/require-await -- the driver is synchronous, and its errors must reject */
class Connection implements Queryable {
  roundTrips = 0;
  readonly access = new Semaphore();
  private readonly prepared = new LRUCache<string, BetterSqlite.Statement>({
    maxSize: 1_000_000,
    sizeCalculation: (_statement, text) => text.length + 500,
  });

  private constructor(
    readonly dataSource: DataSource,
    readonly handle: BetterSqlite.Database,
  ) {}

  static async open(address: SqliteAddress): Promise<Connection> {
    const dataSource = await new DataSource(sqliteOptions(address)).initialize();
    return new Connection(
      dataSource,
      (await dataSource.createQueryRunner().connect()) as BetterSqlite.Database,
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
    return this.access.take(async () => {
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
      return this.prepare(text).all(values) as Row[];
    } catch (error) {
      throw explain(error);
    }
  }

  private prepare(text: string): BetterSqlite.Statement {
    if (!this.handle.open) throw new DatabaseFailure("disconnected");
    let statement = this.prepared.get(text);
    if (!statement) this.prepared.set(text, (statement = this.handle.prepare(text)));
    return statement;
  }
}
/* eslint-enable @typescript-eslint/require-await */

type Connections = Record<"writes" | "reads" | "snapshots", Connection>;

export class SqliteDatabase implements Database {
  readonly dialect = dialect;
  private opening: Promise<Connections> | undefined;
  private opened: Connection[] = [];

  constructor(readonly address: SqliteAddress) {}

  get roundTrips(): number {
    return this.opened.reduce((sum, connection) => sum + connection.roundTrips, 0);
  }

  async connect(): Promise<DataSource> {
    return (await this.connections()).writes.dataSource;
  }

  async query<Row>(statement: Sql): Promise<Row[]> {
    return (await this.connections()).reads.query(statement);
  }

  async queryAll<Row>(statements: readonly Sql[]): Promise<Row[][]> {
    return (await this.connections()).reads.queryAll(statements);
  }

  async snapshot<Result>(
    work: (snapshot: Queryable) => Promise<Result>,
    { brief = false } = {},
  ): Promise<Result> {
    const { writes, snapshots } = await this.connections();
    if (!brief || !writes.access.idle) return snapshots.transact("BEGIN", work);
    // A commit empties every other connection's page cache, so the idle writer's own is the quicker.
    // It does not wait for a lock, though, which a reader needs while another process recovers from a crash.
    return writes.transact("BEGIN", work).catch((error: unknown) => {
      if (isFailure(error, "busy")) return snapshots.transact("BEGIN", work);
      throw error;
    });
  }

  async transaction<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    return (await this.connections()).writes.transact("BEGIN IMMEDIATE", work);
  }

  async withRunner<Result>(work: (runner: QueryRunner) => Promise<Result>): Promise<Result> {
    const { writes } = await this.connections();
    return writes.access.take(async () => {
      writes.handle.pragma(`busy_timeout = ${BUSY_TIMEOUT_MS}`);
      try {
        return await work(writes.dataSource.createQueryRunner());
      } finally {
        writes.handle.pragma("busy_timeout = 0");
      }
    });
  }

  async close(): Promise<void> {
    await this.opening?.catch(() => undefined);
    for (const connection of this.opened.splice(0).reverse()) {
      await connection.access.take(() => connection.dataSource.destroy());
    }
  }

  private connections(): Promise<Connections> {
    const open = async (): Promise<Connection> => {
      const connection = await Connection.open(this.address);
      this.opened.push(connection);
      return connection;
    };
    return (this.opening ??= (async () => {
      const connections = { writes: await open(), reads: await open(), snapshots: await open() };
      connections.writes.handle.pragma("busy_timeout = 0");
      connections.writes.handle.pragma(`cache_size = -${WRITER_CACHE_KIB}`);
      return connections;
    })());
  }
}
