/** PostgreSQL, directly or through a pooler. */
import type { DataSourceOptions } from "typeorm";
import { SetupError } from "../../../domain/errors.js";
import { DatabaseFailure } from "../../database.js";
import type { SchemaAccess } from "../../schema-access.js";
import { sql, type Sql } from "../../sql.js";
import type { Wire } from "../networked/borrowed.js";
import { refuseByName, ServerDatabase, type Link, type PrimaryStatus } from "../networked/database.js";
import { describePostgres, type PostgresAddress } from "./address.js";
import { postgresDialect } from "./dialect.js";
import { PostgresCommitNotifier } from "./commit-notifier.js";
import { postgresOptions, type Client } from "./options.js";
import { PostgresSchema } from "./schema.js";
import { quotePostgresName, setSearchPath } from "./statements.js";
import { postgresWire } from "./wire.js";

const NO_SCHEMA_TRANSACTIONS = "it cannot lock and change a schema in one transaction";
const REFUSED = {
  CockroachDB: NO_SCHEMA_TRANSACTIONS,
  Redshift: "it has no row locks, and enforces no unique index",
  YugabyteDB: NO_SCHEMA_TRANSACTIONS,
};
const OLDEST_VERSION = 12;
const NOT_ALLOWED = "42501";
const PROBE_TIMEOUT_MS = 2000;
/** Anybody may ask whether the server is ready, so one probe answers all who ask within this time. */
const PROBE_SHARED_MS = 500;

/**
 * JIT compilation costs more than it saves on Plaudit's statements. Without parallel workers, a reader uses one core.
 */
const PLAIN_PLANS = ["SET LOCAL jit = off", "SET LOCAL max_parallel_workers_per_gather = 0"];

const READ = { opening: ["BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", ...PLAIN_PLANS] };
// At this level each statement takes a new snapshot, so those after the lock see all that its last holder wrote.
// The server drops a writer that goes silent, which frees the lock when a process freezes.
const BEGIN_WRITE = [
  "BEGIN ISOLATION LEVEL READ COMMITTED",
  "SET LOCAL lock_timeout = 3000",
  "SET LOCAL idle_in_transaction_session_timeout = 5000",
  "SET LOCAL tcp_user_timeout = 5000",
  // At the default, which is meant for spinning disks, a batch reads a whole table to find a hundredth of its rows.
  "SET LOCAL random_page_cost = 1.1",
];

/** The settings that a new connection has. */
interface Defaults {
  readonly version: number;
  readonly encoding: string;
  readonly schemas: string;
  readonly date_style: string;
  readonly float_digits: number;
  readonly commits: string;
  readonly is_standby: number;
}

const SELECT_DEFAULTS = sql`SELECT current_setting('server_version_num')::int / 10000 AS version,
  current_setting('server_encoding') AS encoding, array_to_string(current_schemas(false), ',') AS schemas,
  current_setting('DateStyle') AS date_style, current_setting('extra_float_digits')::int AS float_digits,
  current_setting('synchronous_commit') AS commits, pg_is_in_recovery() AS is_standby`;

/** The wire with these settings in front of each packet. Statements that are sent together are one transaction. */
function withSettings(wire: Wire, settings: readonly string[]): Wire {
  if (settings.length === 0) return wire;
  return {
    ...wire,
    send(packet, answer) {
      // A failed transaction accepts nothing but ROLLBACK.
      const isBare = packet[0] === "ROLLBACK";
      wire.send(isBare ? packet : [...settings, ...packet], answer);
    },
  };
}

interface PostgresLink extends Link {
  readonly encoding: string;
}

export class PostgresDatabase extends ServerDatabase<Client, PostgresLink> {
  declare readonly address: PostgresAddress;
  readonly dialect = postgresDialect;
  override readonly notifier = new PostgresCommitNotifier(this, async () => {
    const { options } = await this.connect();
    return new (options as ReturnType<typeof postgresOptions>).extra.Client();
  });

  private probe: Promise<void> | undefined;

  bufferBytes(): Promise<number> {
    return Promise.resolve(Infinity);
  }

  async hasTable(name: string): Promise<boolean> {
    return (
      (await this.query(sql`SELECT 1 WHERE to_regclass(${quotePostgresName(name)}) IS NOT NULL`)).length > 0
    );
  }

  withSchema<Result>(work: (schema: SchemaAccess) => Promise<Result>): Promise<Result> {
    const { address } = this;
    return this.borrow({}, async (_borrowed, { encoding }, runner) => {
      if (encoding !== "UTF8") {
        throw new SetupError(
          `${describePostgres(address)} has the encoding ${encoding}, which cannot hold every key. Use a database in UTF8.`,
        );
      }
      // TypeORM leaves this schema out of the names that it writes, as the one that is searched.
      Object.assign(runner.dataSource.driver, { searchSchema: address.schema });
      return work(new PostgresSchema(runner, address));
    });
  }

  /** The timeline is the first part of the current WAL file's name. */
  async primaryStatus(): Promise<PrimaryStatus | undefined> {
    const [row] = await this.query<{ log_file: string | null }>(sql`SELECT CASE
        WHEN to_regproc('aurora_version') IS NULL THEN pg_walfile_name(pg_current_wal_lsn()) END AS log_file
      WHERE current_setting('transaction_read_only') = 'off'`);
    return row && { timeline: parseInt(row.log_file?.slice(0, 8) ?? "0", 16), hasPeers: false };
  }

  override async close(): Promise<void> {
    await this.notifier.close();
    await super.close();
  }

  protected ormOptions(): DataSourceOptions {
    return postgresOptions(this.address);
  }

  protected isDenial(error: unknown): boolean {
    return (error as { code?: unknown }).code === NOT_ALLOWED;
  }

  /**
   * Commits a row lock that hinders nobody. That writes to the WAL, so it waits for a synchronous standby as a vote
   * does. The wait is cancelled when the time is up, because the server would keep waiting after a hang-up.
   */
  protected override checkCommits(table: Sql): Promise<void> {
    const signal = AbortSignal.timeout(PROBE_TIMEOUT_MS);
    const statements = [sql`SELECT 1 FROM ${table} LIMIT 1 FOR KEY SHARE SKIP LOCKED`, sql`COMMIT AND CHAIN`];
    return (this.probe ??= this.borrow({ frame: "write", signal }, (borrowed) =>
      borrowed.queryAll(statements),
    )
      // A cancelled wait for the standby ends in success.
      .then(() => signal.throwIfAborted())
      .catch((error: unknown) => {
        throw signal.aborted ? new DatabaseFailure("stalled") : error;
      })
      .finally(() => setTimeout(() => (this.probe = undefined), PROBE_SHARED_MS).unref()));
  }

  protected setUp(client: Client): Promise<PostgresLink> {
    const [wire, label, { schema }] = [postgresWire(client), describePostgres(this.address), this.address];
    return this.whileConnecting(wire, async (server) => {
      // This is asked alone, because a server that Plaudit refuses may not understand the next statement.
      const [{ version = "" } = {}] = await server.query<{ version?: string }>(sql`SELECT version()`);
      refuseByName(version.replace("-YB-", " YugabyteDB "), REFUSED, label);
      const defaults = (await server.query<Defaults>(SELECT_DEFAULTS))[0]!;
      if (defaults.version < OLDEST_VERSION)
        throw new SetupError(`${label} is PostgreSQL ${defaults.version}. Use ${OLDEST_VERSION} or later.`);
      if (this.asPrimary && defaults.is_standby) throw new DatabaseFailure("demoted");
      const settings = [
        ...(defaults.schemas === schema ? [] : [setSearchPath(schema)]),
        ...(defaults.date_style.startsWith("ISO") ? [] : ["SET LOCAL DateStyle = ISO"]),
        ...(defaults.float_digits > 0 ? [] : ["SET LOCAL extra_float_digits = 1"]),
      ];
      // An acknowledged write must outlive a crash.
      const durable = defaults.commits === "off" ? ["SET LOCAL synchronous_commit = on"] : [];
      const write = { opening: [...BEGIN_WRITE, ...durable] };
      return { wire: withSettings(wire, settings), read: READ, write, encoding: defaults.encoding };
    });
  }
}
