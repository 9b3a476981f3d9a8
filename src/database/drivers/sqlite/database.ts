/**
 * SQLite, through three connections: one writes, one serves single reads and one serves snapshots.
 * On a shared connection a read would see uncommitted rows, or a snapshot older than an acknowledged write.
 */
import { statfsSync } from "node:fs";
import type { DataSource } from "typeorm";
import type { SqliteAddress } from "./address.js";
import {
  DatabaseFailure,
  isFailure,
  type Database,
  type Queryable,
  type Transaction,
} from "../../database.js";
import { sql, type Sql } from "../../sql.js";
import { WriteHealth } from "../../write-health.js";
import { BUSY_TIMEOUT_MS, Connection, isDamage, whileBusy } from "./connection.js";
import { sqliteDialect } from "./dialect.js";
import { SqliteFileGuard } from "./file-guard.js";
import { SqliteScanners } from "./scanners.js";
import { SqliteSchema } from "./schema.js";
import type { SchemaAccess } from "../../schema-access.js";

const PURGE_TIMEOUT_MS = 1000;
const PURGE_PAUSE_MS = 20;
const WRITER_CACHE_KIB = 32_000;
/** With less room than this on its disk, the database counts as full. */
const MIN_FREE_BYTES = 1024 * 1024;

type Connections = Record<"writes" | "reads" | "snapshots", Connection> & { guard: SqliteFileGuard };

export class SqliteDatabase implements Database {
  readonly dialect = sqliteDialect;
  readonly embedded = true;
  private opening: Promise<Connections> | undefined;
  private opened: Connection[] = [];
  private closed = false;
  private readonly health = new WriteHealth();
  private readonly scanners: SqliteScanners;

  constructor(readonly address: SqliteAddress) {
    this.scanners = new SqliteScanners(address.path);
  }

  get roundTrips(): number {
    return this.opened.reduce((sum, connection) => sum + connection.roundTrips, this.scanners.roundTrips);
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
    if (!brief || writes.access.activeCount > 0) return snapshots.transact("BEGIN", work);
    // The idle writing connection reads faster, because each commit empties the page cache of every other one. But it
    // never waits for a lock, and a reader must wait while another process recovers from a crash. In that case the
    // work goes to the snapshot connection after all.
    return writes.transact("BEGIN", work).catch((error: unknown) => {
      if (isFailure(error, "busy")) return snapshots.transact("BEGIN", work);
      throw error;
    });
  }

  async scan<Result>(work: (snapshot: Queryable) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    // A scanner opens the file by its name, which must still be this database's.
    if (!this.closed) (await this.connections()).guard.check();
    return this.scanners.scan(work, signal);
  }

  async transaction<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    const { writes, guard } = await this.connections();
    // The files are checked before, so that nothing is written once they are known to be gone. They are checked again
    // afterwards, so that a write to a file that was deleted meanwhile is not acknowledged.
    guard.check();
    return writes
      .transact("BEGIN IMMEDIATE", (connection) => this.health.watch(work(connection)))
      .finally(() => guard.check());
  }

  async checkWritable(): Promise<void> {
    (await this.connections()).guard.check();
    this.health.check();
    const { blocks, bavail, bsize } = statfsSync(this.address.path);
    // Some file systems report no size at all.
    if (blocks > 0 && bavail * bsize < MIN_FREE_BYTES) throw new DatabaseFailure("unwritable");
  }

  bufferBytes(): Promise<number> {
    return Promise.resolve(WRITER_CACHE_KIB * 1024);
  }

  /** Empties the write-ahead log, which has the older versions of pages. A long read prevents that. */
  async purgeDeleted(): Promise<void> {
    const { writes } = await this.connections();
    const truncate = (): void => {
      if (writes.handle.pragma("wal_checkpoint(TRUNCATE)", { simple: true }))
        throw new DatabaseFailure("busy");
    };
    await whileBusy(() => writes.access(truncate), PURGE_TIMEOUT_MS, PURGE_PAUSE_MS).catch(() => undefined);
  }

  async hasTable(name: string): Promise<boolean> {
    try {
      return (await this.query(sql`SELECT 1 FROM pragma_table_info(${name})`)).length > 0;
    } catch (error) {
      if (isDamage(error)) return false;
      throw error;
    }
  }

  async withSchema<Result>(work: (schema: SchemaAccess) => Promise<Result>): Promise<Result> {
    const { writes } = await this.connections();
    return writes.access(async () => {
      writes.handle.pragma(`busy_timeout = ${BUSY_TIMEOUT_MS}`);
      try {
        return await work(new SqliteSchema(writes.dataSource.createQueryRunner(), this.address.path));
      } finally {
        writes.handle.pragma("busy_timeout = 0");
      }
    });
  }

  async close(): Promise<void> {
    await this.opening?.catch(() => undefined);
    this.closed = true;
    await this.scanners.close();
    for (const connection of this.opened.splice(0).reverse()) {
      await connection.access(() => connection.dataSource.destroy());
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
      // The first read makes the write-ahead log, which the guard must find.
      const [main] = await connections.writes.query<{ file: string }>(
        sql`SELECT file, (SELECT COUNT(*) FROM sqlite_master) FROM pragma_database_list WHERE name = 'main'`,
      );
      return { ...connections, guard: new SqliteFileGuard(main?.file ?? "", connections.reads.handle) };
    })());
  }
}
