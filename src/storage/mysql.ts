/** MySQL and MariaDB: the pool, and the SQL that is theirs alone. */
import type { PoolConnection } from "mysql2";
import { DataSource, type QueryRunner } from "typeorm";
import type { MysqlAddress } from "../config/database-address.js";
import { Semaphore } from "../domain/semaphore.js";
import {
  DatabaseFailure,
  type Database,
  type Dialect,
  type Queryable,
  type Transaction,
} from "./database.js";
import { mysqlOptions } from "./mysql-options.js";
import { Session } from "./mysql-session.js";
import { identifier, Sql, sql } from "./sql.js";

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
  name: "mysql",
  forUpdate: sql`FOR UPDATE`,
  useIndex: (name) => sql`FORCE INDEX (${identifier(name)})`,
  usePrimaryKey: sql`FORCE INDEX (PRIMARY)`,
  orderedJoin: sql`STRAIGHT_JOIN`,
  pairIn: (first, second, pairs) =>
    new Sql(`(${first.text}, ${second.text}) IN (${pairs.map(() => "(?,?)").join()})`, pairs.flat()),
  pairIs: (first, second, operator, [a, b]) =>
    sql`(${first} ${new Sql(operator.charAt(0))} ${a} OR (${first} = ${a} AND ${second} ${new Sql(operator)} ${b}))`,
};

export class MysqlDatabase implements Database {
  readonly dialect = dialect;
  roundTrips = 0;
  private connecting: Promise<DataSource> | undefined;
  private isMariaDb = false;
  private readonly configured = new WeakSet<PoolConnection>();

  /** A snapshot can hold its connection for long, so they may have only half the pool, and writes go on. */
  private readonly snapshots: Semaphore;

  constructor(readonly address: MysqlAddress) {
    this.snapshots = new Semaphore(Math.floor(address.poolSize / 2));
  }

  connect(): Promise<DataSource> {
    return (this.connecting ??= new DataSource(mysqlOptions(this.address))
      .initialize()
      .catch((error: unknown) => {
        this.connecting = undefined;
        throw error;
      }));
  }

  query<Row>(statement: Sql): Promise<Row[]> {
    return this.borrow([], [], (session) => session.query(statement));
  }

  queryAll<Row>(statements: readonly Sql[]): Promise<Row[][]> {
    return this.borrow([], [], (session) => session.queryAll(statements));
  }

  snapshot<Result>(work: (snapshot: Queryable) => Promise<Result>): Promise<Result> {
    return this.snapshots.take(() => this.borrow(["START TRANSACTION READ ONLY"], [], work));
  }

  transaction<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    return this.borrow(BEGIN_WRITE, [END_WRITE], work);
  }

  withRunner<Result>(work: (runner: QueryRunner) => Promise<Result>): Promise<Result> {
    return this.borrow([], [], (_session, runner) => work(runner));
  }

  async close(): Promise<void> {
    const dataSource = await this.connecting?.catch(() => undefined);
    // A pool whose server has gone reports that as it ends, and is closed all the same.
    if (dataSource?.isInitialized) await dataSource.destroy().catch(() => undefined);
  }

  private async borrow<Result>(
    opening: readonly string[],
    ending: readonly string[],
    work: (session: Session, runner: QueryRunner) => Promise<Result>,
  ): Promise<Result> {
    let runner: QueryRunner;
    let connection: PoolConnection;
    try {
      runner = (await this.connect()).createQueryRunner();
      connection = (await runner.connect()) as PoolConnection;
    } catch (error) {
      throw new DatabaseFailure("disconnected", error);
    }
    try {
      if (!this.configured.has(connection)) await this.configure(connection);
      const session = new Session(connection, () => this.roundTrips++, opening, ending, this.isMariaDb);
      return await work(session, runner).finally(() => session.end());
    } finally {
      await runner.release();
    }
  }

  private async configure(connection: PoolConnection): Promise<void> {
    const session = new Session(connection, () => undefined, [], []);
    const [, , version] = await session.send([...SESSION, "SELECT VERSION()"]).finally(() => session.end());
    this.isMariaDb = JSON.stringify(version).includes("MariaDB");
    this.configured.add(connection);
  }
}
