/**
 * MySQL and MariaDB. Statements that belong together travel in one packet, because under load a round trip
 * waits for the whole event loop. Every value in a packet is escaped by the driver.
 */
import type { PoolConnection } from "mysql2";
import { DataSource, type QueryRunner } from "typeorm";
import type { MysqlAddress } from "../config/database-address.js";
import {
  DatabaseFailure,
  isFailure,
  type Database,
  type Dialect,
  type FailureKind,
  type Queryable,
  type Transaction,
} from "./database.js";
import { chunksOf, identifier, quoteName, Sql, sql, type Write } from "./sql.js";

const CONNECT_TIMEOUT_MS = 3000;
const STATEMENT_TIMEOUT_MS = 60_000;
const MAX_WAITING_FOR_CONNECTION = 5000;
const ROWS_PER_INSERT = 1000;
/** Even at four bytes a character, this is below the smallest default max_allowed_packet. */
const PACKET_CHARACTERS = 1_000_000;

// The driver escapes with backslashes, so sql_mode must not have NO_BACKSLASH_ESCAPES. The last setting
// is MariaDB's: it would otherwise turn a long IN list into a subquery that misses the index.
const SESSION = `SET SESSION sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION', autocommit = 1,
  group_concat_max_len = 1048576, innodb_lock_wait_timeout = 3 /*M!100318 , in_predicate_conversion_threshold = 0 */;
  SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ`;

// The server drops a writer that goes silent, which frees the store's lock when a process freezes.
const BEGIN_WRITE = ["SET SESSION wait_timeout = 5, net_write_timeout = 5, net_read_timeout = 5", "BEGIN"];
const END_WRITE =
  "SET SESSION wait_timeout = DEFAULT, net_write_timeout = DEFAULT, net_read_timeout = DEFAULT";

const KINDS: Record<FailureKind, readonly number[]> = {
  disconnected: [1040, 1053, 1152, 1158, 1159, 1160, 1161, 1184, 1317, 1927, 4031],
  busy: [1020, 1205, 1213],
  unwritable: [1021, 1114, 1290, 1792, 1836],
  missingParent: [1452],
  constraint: [1062, 1451, 3819, 4025],
};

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

export function mysqlOptions({
  host,
  port,
  username,
  password,
  database,
  socketPath,
  ssl,
  poolSize,
}: MysqlAddress) {
  return {
    type: "mysql",
    host,
    port,
    username,
    password,
    database,
    socketPath,
    poolSize,
    ssl: ssl ? { rejectUnauthorized: true, verifyIdentity: true } : undefined,
    charset: "utf8mb4",
    timezone: "Z",
    dateStrings: true,
    bigNumberStrings: false,
    multipleStatements: true,
    trace: false,
    connectTimeout: CONNECT_TIMEOUT_MS,
    extra: { decimalNumbers: true, queueLimit: MAX_WAITING_FOR_CONNECTION },
  } as const;
}

function explain(error: Error & { errno?: number; fatal?: boolean; sqlState?: string }): Error {
  const known = (Object.keys(KINDS) as FailureKind[]).find((kind) => KINDS[kind].includes(error.errno ?? 0));
  // An error with no SQL state did not come from the server.
  const kind = known ?? (error.fatal || !error.sqlState ? "disconnected" : undefined);
  return kind ? new DatabaseFailure(kind, error) : error;
}

/** One borrowed connection. `pending` goes out in front of the next statement. */
class Session implements Transaction {
  private broken = false;
  private inTransaction = false;

  constructor(
    private readonly connection: PoolConnection,
    private readonly onRoundTrip: () => void,
    private pending: readonly string[],
    private readonly ending: readonly string[],
  ) {}

  async query<Row>(statement: Sql): Promise<Row[]> {
    return (await this.queryAll<Row>([statement]))[0] ?? [];
  }

  async queryAll<Row>(statements: readonly Sql[]): Promise<Row[][]> {
    if (statements.length === 0) return [];
    const results = await this.send(statements.map(({ text, values }) => this.format(text, values)));
    return results as Row[][];
  }

  async commit(writes: readonly Write[]): Promise<void> {
    let packet: string[] = [];
    let size = 0;
    for (const text of writes.flatMap((write) => this.texts(write))) {
      if (size > 0 && size + text.length > PACKET_CHARACTERS) {
        await this.send(packet);
        [packet, size] = [[], 0];
      }
      packet.push(text);
      size += text.length;
    }
    // The server stops at the first statement that fails, so COMMIT runs only after all the others.
    await this.send([...packet, "COMMIT", ...this.ending]);
    this.inTransaction = false;
  }

  /** Leaves the connection clean for its next borrower, or destroys it. */
  async end(): Promise<void> {
    if (this.inTransaction && !this.broken) {
      await this.send(["ROLLBACK", ...this.ending]).catch(() => (this.broken = true));
    }
    if (this.broken) this.connection.destroy();
  }

  send(statements: readonly string[]): Promise<unknown[]> {
    const packet = [...this.pending, ...statements];
    this.inTransaction ||= this.pending.length > 0;
    this.pending = [];
    this.onRoundTrip();
    return new Promise((resolve, reject) => {
      if (this.broken) return reject(new DatabaseFailure("disconnected"));
      const fail = (error: Error): void => {
        const failure = explain(error);
        this.broken ||= isFailure(failure, "disconnected");
        reject(failure);
      };
      // The driver's own timer outlives a lost connection, and keeps the process from exiting.
      const timer = setTimeout(() => fail(new Error("The statement timed out.")), STATEMENT_TIMEOUT_MS);
      this.connection.query(packet.join(";"), (error, results) => {
        clearTimeout(timer);
        if (error) fail(error);
        else resolve(packet.length > 1 ? (results as unknown[]).slice(-statements.length) : [results]);
      });
    });
  }

  private format(text: string, values: readonly unknown[]): string {
    return values.length === 0 ? text : this.connection.format(text, values);
  }

  private texts(write: Write): string[] {
    if (write instanceof Sql) return [this.format(write.text, write.values)];
    if (write.kind === "each") return write.rows.map((row) => this.format(write.text, row));
    if (write.rows.length === 0) return [];
    const columns = write.columns.map(quoteName);
    const updates = columns.slice(write.keyColumns).map((column) => `${column}=VALUES(${column})`);
    const head = `INSERT INTO ${write.table.text} (${columns.join()}) VALUES `;
    const tail = write.keyColumns ? ` ON DUPLICATE KEY UPDATE ${updates.join()}` : "";
    const insert = (rows: readonly (readonly unknown[])[]): string[] => {
      const values = this.connection.escape(rows);
      if (values.length <= PACKET_CHARACTERS || rows.length === 1) return [head + values + tail];
      return [...chunksOf(rows, Math.ceil(rows.length / 4))].flatMap(insert);
    };
    return [...chunksOf(write.rows, ROWS_PER_INSERT)].flatMap(insert);
  }
}

export class MysqlDatabase implements Database {
  readonly dialect = dialect;
  roundTrips = 0;
  private connecting: Promise<DataSource> | undefined;
  private readonly configured = new WeakSet<PoolConnection>();

  constructor(readonly address: MysqlAddress) {}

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
    return this.borrow(["START TRANSACTION READ ONLY"], [], work);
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
    const session = new Session(connection, () => this.roundTrips++, opening, ending);
    try {
      if (!this.configured.has(connection)) await this.configure(connection);
      return await work(session, runner);
    } finally {
      await session.end();
      await runner.release();
    }
  }

  private async configure(connection: PoolConnection): Promise<void> {
    const session = new Session(connection, () => undefined, [], []);
    await session.send([SESSION]).finally(() => session.end());
    this.configured.add(connection);
  }
}
