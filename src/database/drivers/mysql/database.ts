/** MySQL and MariaDB, alone or as a node of a Galera cluster. */
import type { PoolConnection } from "mysql2";
import type { DataSource, DataSourceOptions } from "typeorm";
import { SetupError } from "../../../domain/errors.js";
import { DatabaseFailure } from "../../database.js";
import type { SchemaAccess } from "../../schema-access.js";
import { identifier, sql } from "../../sql.js";
import { refuseByName, ServerDatabase, type Link, type PrimaryStatus } from "../networked/database.js";
import { describeMysql, type MysqlAddress } from "./address.js";
import { MysqlDdl } from "./ddl.js";
import { mysqlDialect } from "./dialect.js";
import { GaleraLease } from "./galera-lease.js";
import { mysqlOptions } from "./options.js";
import { MysqlSchema } from "./schema.js";
import { committingInOneBlock, mysqlWire, oneAtATime } from "./wire.js";

const REFUSED = {
  TiDB: "it takes a transaction's snapshot before the write lock, so votes would be miscounted",
  Vitess: "it ends long transactions, which exports, recounts and rankings need",
};

// The driver escapes with backslashes, so sql_mode must not have NO_BACKSLASH_ESCAPES. The settings in the
// comment are MariaDB's: it would turn a long IN list into a subquery that misses the index, and make a
// temporary table to cache subqueries that never repeat.
const SESSION = [
  sql`SET SESSION sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION', autocommit = 1,
    group_concat_max_len = 8388608, innodb_lock_wait_timeout = 3
    /*M!100318 , in_predicate_conversion_threshold = 0, optimizer_switch = 'subquery_cache=off' */`,
  sql`SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ`,
];

/** Every transaction and lone statement first waits until its node has applied all that the cluster has committed. */
const GALERA_SESSION = sql`SET SESSION wsrep_sync_wait = 15, wsrep_dirty_reads = OFF`;

const READ = { opening: ["START TRANSACTION READ ONLY"] };
// The server drops a writer that goes silent, which frees the store's lock when a process freezes.
const WRITE = {
  opening: ["SET SESSION wait_timeout = 5, net_write_timeout = 5, net_read_timeout = 5", "BEGIN"],
  ending: ["SET SESSION wait_timeout = DEFAULT, net_write_timeout = DEFAULT, net_read_timeout = DEFAULT"],
};

const REFUSES_WRITES = sql`SELECT CONCAT(@@read_only) NOT IN ('0', 'OFF') OR @@innodb_read_only AS refuses`;

const codeOf = (error: unknown): unknown => (error as { code?: unknown }).code;

interface MysqlLink extends Link {
  /** Tells apart the servers that one address may lead to. */
  readonly identity: string;
  readonly isMariaDb: boolean;
  readonly isGalera: boolean;
}

export class MysqlDatabase extends ServerDatabase<PoolConnection, MysqlLink> {
  declare readonly address: MysqlAddress;
  readonly dialect = mysqlDialect;

  /** MySQL 8 by default refuses a password without TLS. mysql2's error names its own options, so ours names the URL's. */
  override connect(): Promise<DataSource> {
    return super.connect().catch((cause: unknown) => {
      if (codeOf(cause) !== "PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED") throw cause;
      throw new SetupError(
        `${describeMysql(this.address)} takes a password only encrypted. Add ssl-mode=REQUIRED to the database's URL, ` +
          "or on a network that you trust, allowPublicKeyRetrieval=true.",
        { cause },
      );
    });
  }

  async bufferBytes(): Promise<number> {
    const [row] = await this.query<{ bytes: number }>(sql`SELECT @@innodb_buffer_pool_size AS bytes`);
    return Number(row!.bytes);
  }

  async hasTable(name: string): Promise<boolean> {
    try {
      await this.query(sql`SELECT 1 FROM ${identifier(name)} LIMIT 0`);
      return true;
    } catch (error) {
      if (codeOf(error) === "ER_NO_SUCH_TABLE") return false;
      throw error;
    }
  }

  withSchema<Result>(work: (schema: SchemaAccess) => Promise<Result>): Promise<Result> {
    const { address } = this;
    return this.borrow({}, (_borrowed, { isMariaDb, isGalera, wire }, runner) => {
      const ddl = new MysqlDdl(isMariaDb ? "mariadb" : "mysql", address.database);
      const lease = isGalera
        ? new GaleraLease(this, describeMysql(address), () => wire.destroy())
        : undefined;
      return work(new MysqlSchema(runner, ddl, address, lease));
    });
  }

  /** On Galera the transaction itself is the test: it fails without a quorum, and waits while the node lags. */
  primaryStatus(): Promise<PrimaryStatus | undefined> {
    return this.borrow({ frame: "read" }, async (borrowed, { isGalera }) => {
      const [[own] = [], [ready] = []] = await borrowed.queryAll<{ refuses?: unknown; Value?: string }>([
        REFUSES_WRITES,
        sql`SHOW STATUS LIKE 'wsrep_ready'`,
      ]);
      return own?.refuses || (isGalera && ready?.Value !== "ON")
        ? undefined
        : { timeline: 0, hasPeers: isGalera };
    });
  }

  protected ormOptions(): DataSourceOptions {
    return mysqlOptions(this.address);
  }

  protected isDenial(error: unknown): boolean {
    return codeOf(error) === "ER_TABLEACCESS_DENIED_ERROR";
  }

  protected setUp(connection: PoolConnection): Promise<MysqlLink> {
    let identity = "";
    const wire = mysqlWire(connection, () => this.kill(identity, connection.threadId).catch(() => undefined));
    return this.whileConnecting(wire, async (server) => {
      const [facts, [galera] = []] = await server.queryAll<{ Value?: string }>([
        sql`SELECT VERSION(), @@hostname, @@port, @@server_id`,
        sql`SHOW VARIABLES LIKE 'wsrep_on'`,
      ]);
      identity = JSON.stringify(facts);
      refuseByName(String(Object.values(facts?.[0] ?? {})[0]), REFUSED, describeMysql(this.address));
      const [isMariaDb, isGalera] = [identity.includes("MariaDB"), galera?.Value === "ON"];
      if (this.asPrimary && (await server.query<{ refuses: number }>(REFUSES_WRITES))[0]?.refuses)
        throw new DatabaseFailure("demoted");
      await server.queryAll(isGalera ? [...SESSION, GALERA_SESSION] : SESSION);
      const own = isGalera ? oneAtATime(wire) : isMariaDb ? committingInOneBlock(wire) : wire;
      return { wire: own, read: READ, write: WRITE, identity, isMariaDb, isGalera };
    });
  }

  private kill(identity: string, threadId: number): Promise<void> {
    return this.borrow({}, async (borrowed, link) => {
      // After a failover this may be another server, where that thread id is somebody else's.
      if (link.identity === identity) await borrowed.query(sql`KILL QUERY ${threadId}`);
    });
  }
}
