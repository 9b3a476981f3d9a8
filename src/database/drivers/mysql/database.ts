/** MySQL and MariaDB: the pool, and the SQL that is theirs alone. */
import { format, type PoolConnection } from "mysql2";
import { DataSource, type QueryRunner } from "typeorm";
import type { MysqlAddress } from "./address.js";
import { Semaphore } from "../../../domain/semaphore.js";
import {
  DatabaseFailure,
  isFailure,
  type Database,
  type Dialect,
  type Queryable,
  type Transaction,
} from "../../database.js";
import { mysqlOptions } from "./options.js";
import { BorrowedConnection, type BorrowOptions, type ServerLink } from "./connection.js";
import { identifier, Sql, sql } from "../../sql.js";
import { MysqlDdl } from "./ddl.js";
import { MysqlSchema } from "./schema.js";
import type { SchemaAccess } from "../../schema-access.js";

// The driver escapes with backslashes, so sql_mode must not have NO_BACKSLASH_ESCAPES. The settings in the
// comment are MariaDB's: it would turn a long IN list into a subquery that misses the index, and make a
// temporary table to cache subqueries that never repeat.
const SESSION = [
  `SET SESSION sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION', autocommit = 1,
    group_concat_max_len = 1048576, innodb_lock_wait_timeout = 3
    /*M!100318 , in_predicate_conversion_threshold = 0, optimizer_switch = 'subquery_cache=off' */`,
  "SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ",
];

// The server drops a writer that goes silent, which frees the store's lock when a process freezes.
const BEGIN_WRITE = ["SET SESSION wait_timeout = 5, net_write_timeout = 5, net_read_timeout = 5", "BEGIN"];
const END_WRITE =
  "SET SESSION wait_timeout = DEFAULT, net_write_timeout = DEFAULT, net_read_timeout = DEFAULT";

const dialect: Dialect = {
  forUpdate: sql`FOR UPDATE`,
  useIndex: (name) => sql`FORCE INDEX (${identifier(name)})`,
  usePrimaryKey: sql`FORCE INDEX (PRIMARY)`,
  orderedJoin: sql`STRAIGHT_JOIN`,
  asBytes: (value) => sql`CAST(${value} AS BINARY)`,
  async queryOne<Row>(from: Queryable, { text, values }: Sql) {
    const prepare = sql`PREPARE one FROM ${format(text, [...values], false, "Z")}`;
    return (await from.queryAll<Row>([prepare, sql`EXECUTE one`, sql`DEALLOCATE PREPARE one`]))[1] ?? [];
  },
  keyedHash: (key, integer) =>
    sql`CAST(CONV(LEFT(SHA2(CONCAT(${key}, ${integer}), 256), 13), 16, 10) AS SIGNED)`,
  pairIn: (first, second, pairs) =>
    new Sql(`(${first.text}, ${second.text}) IN (${pairs.map(() => "(?,?)").join()})`, pairs.flat()),
  pairIs: (first, second, operator, [a, b]) =>
    sql`(${first} ${new Sql(operator.charAt(0))} ${a} OR (${first} = ${a} AND ${second} ${new Sql(operator)} ${b}))`,
};

const READ_ONLY = ["START TRANSACTION READ ONLY"];
/** A scan has its request's deadline, or is an admin's, which may rightly take long. */
const SCAN_PATIENCE_MS = 3_600_000;

interface ConnectedServer extends ServerLink {
  /** Tells apart the servers that one address may lead to. */
  readonly identity: string;
  /** The number of demotions that had been seen when the connection was first used. */
  readonly demotions: number;
}

export class MysqlDatabase implements Database {
  readonly dialect = dialect;
  readonly embedded = false;
  roundTrips = 0;
  private connecting: Promise<DataSource> | undefined;
  private readonly servers = new WeakMap<PoolConnection, ConnectedServer>();
  private demotions = 0;

  /** A snapshot can hold its connection for long, so they may have only half the pool, and writes go on. */
  private readonly snapshots: Semaphore;
  /** Scans may have only some of that half, and rankings go on. */
  private readonly scans: Semaphore;

  constructor(readonly address: MysqlAddress) {
    this.snapshots = new Semaphore(Math.floor(address.poolSize / 2));
    this.scans = new Semaphore(Math.max(1, Math.floor(address.poolSize / 3)));
  }

  connect(): Promise<DataSource> {
    return (this.connecting ??= new DataSource(mysqlOptions(this.address))
      .initialize()
      .catch((error: unknown) => {
        this.connecting = undefined;
        throw error;
      }));
  }

  query<Row>(statement: Sql, signal?: AbortSignal): Promise<Row[]> {
    return this.borrow({ signal }, (borrowed) => borrowed.query(statement));
  }

  queryAll<Row>(statements: readonly Sql[], signal?: AbortSignal): Promise<Row[][]> {
    return this.borrow({ signal }, (borrowed) => borrowed.queryAll(statements));
  }

  snapshot<Result>(
    work: (snapshot: Queryable) => Promise<Result>,
    { signal }: { signal?: AbortSignal } = {},
  ): Promise<Result> {
    return this.snapshots.take(() => this.borrow({ opening: READ_ONLY, signal }, work));
  }

  scan<Result>(work: (snapshot: Queryable) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    const options = { opening: READ_ONLY, patienceMs: SCAN_PATIENCE_MS, signal };
    return this.scans.take(() => this.snapshots.take(() => this.borrow(options, work)));
  }

  transaction<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    return this.onPrimary(() => this.borrow({ opening: BEGIN_WRITE, ending: [END_WRITE] }, work));
  }

  async checkWritable(table: Sql): Promise<void> {
    try {
      await this.onPrimary(() => this.query(sql`UPDATE ${table} SET id = id WHERE 1 = 0`));
    } catch (error) {
      // A user who was never allowed to write is no fault: such a process is there to serve reads.
      if ((error as { code?: unknown }).code !== "ER_TABLEACCESS_DENIED_ERROR") throw error;
    }
  }

  async hasTable(name: string): Promise<boolean> {
    try {
      await this.query(sql`SELECT 1 FROM ${identifier(name)} LIMIT 0`);
      return true;
    } catch (error) {
      if ((error as { code?: unknown }).code === "ER_NO_SUCH_TABLE") return false;
      throw error;
    }
  }

  withSchema<Result>(work: (schema: SchemaAccess) => Promise<Result>): Promise<Result> {
    const { address } = this;
    return this.borrow({}, ({ server }, runner) => {
      const ddl = new MysqlDdl(server.isMariaDb ? "mariadb" : "mysql", address.database);
      return work(new MysqlSchema(runner, ddl, address));
    });
  }

  async close(): Promise<void> {
    const dataSource = await this.connecting?.catch(() => undefined);
    // A pool whose server has gone reports that as it ends, and is closed all the same.
    if (dataSource?.isInitialized) await dataSource.destroy().catch(() => undefined);
  }

  /** After a failover the address leads to the new primary, but every open connection still leads to the old one. */
  private onPrimary<Result>(write: () => Promise<Result>): Promise<Result> {
    return write().catch((error: unknown) => {
      if (!isFailure(error, "demoted")) throw error;
      this.demotions++;
      return write();
    });
  }

  private async borrow<Result>(
    options: BorrowOptions,
    work: (borrowed: BorrowedConnection, runner: QueryRunner) => Promise<Result>,
  ): Promise<Result> {
    const { runner, connection } = await this.takeConnection();
    try {
      const server = this.servers.get(connection) ?? (await this.configure(connection));
      const borrowed = new BorrowedConnection(connection, server, options);
      return await work(borrowed, runner).finally(() => borrowed.end());
    } finally {
      await runner.release();
    }
  }

  /** Drops the connections that it meets from before the last demotion. */
  private async takeConnection(): Promise<{ runner: QueryRunner; connection: PoolConnection }> {
    try {
      for (;;) {
        const runner = (await this.connect()).createQueryRunner();
        const connection = (await runner.connect()) as PoolConnection;
        const { demotions = this.demotions } = this.servers.get(connection) ?? {};
        if (demotions === this.demotions) return { runner, connection };
        connection.destroy();
        await runner.release();
      }
    } catch (error) {
      throw new DatabaseFailure("disconnected", error);
    }
  }

  private async configure(connection: PoolConnection): Promise<ConnectedServer> {
    const unknown = {
      isMariaDb: false,
      onRoundTrip: () => undefined,
      killStatement: () => Promise.resolve(),
    };
    const borrowed = new BorrowedConnection(connection, unknown);
    const [, , facts] = await borrowed
      .send([...SESSION, "SELECT VERSION(), @@hostname, @@port, @@server_id"])
      .finally(() => borrowed.end());
    const identity = JSON.stringify(facts);
    const server: ConnectedServer = {
      identity,
      demotions: this.demotions,
      isMariaDb: identity.includes("MariaDB"),
      onRoundTrip: () => void this.roundTrips++,
      killStatement: () => this.kill(identity, connection.threadId).catch(() => undefined),
    };
    this.servers.set(connection, server);
    return server;
  }

  private kill(identity: string, threadId: number): Promise<void> {
    return this.borrow({}, async (borrowed, runner) => {
      // On another server the same number is somebody else's connection.
      const own = this.servers.get((await runner.connect()) as PoolConnection);
      if (own?.identity === identity) await borrowed.query(sql`KILL QUERY ${threadId}`);
    });
  }
}
