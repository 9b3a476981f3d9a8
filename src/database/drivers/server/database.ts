/** A database on one server: its pool of connections, and how reads and writes share it. */
import { DataSource, type DataSourceOptions, type QueryRunner } from "typeorm";
import { SetupError } from "../../../domain/errors.js";
import { Semaphore } from "../../../domain/semaphore.js";
import {
  DatabaseFailure,
  isFailure,
  type Database,
  type Dialect,
  type Doorbell,
  type Queryable,
  type Transaction,
} from "../../database.js";
import type { SchemaAccess } from "../../schema-access.js";
import { sql, type Sql } from "../../sql.js";
import type { HostAddress } from "../index.js";
import { CONNECT_TIMEOUT_MS } from "./address.js";
import { BorrowedConnection, type BorrowOptions, type Frame, type Wire } from "./borrowed.js";

/** A scan has its request's deadline, or is an admin's, which may rightly take long. */
const SCAN_PATIENCE_MS = 3_600_000;

/** A connection that has been set up, with the frames that its server needs. */
export interface Link {
  readonly wire: Wire;
  readonly read: Frame;
  readonly write: Frame;
}

/** What a server that takes writes says of itself, so that one of several can be chosen. */
export interface Standing {
  /** It rises when a standby is promoted, so a primary with a lower one has been replaced. */
  readonly era: number;
  /** Whether the cluster's other servers may take writes at the same time. */
  readonly hasPeers: boolean;
}

type Use = Pick<BorrowOptions, "patienceMs" | "signal"> & { readonly frame?: "read" | "write" };

/** Refuses a server whose own description of itself holds one of the names. Each name has its reason. */
export function refuseByName(
  version: string,
  reasons: Readonly<Record<string, string>>,
  label: string,
): void {
  const name = Object.keys(reasons).find((candidate) => version.includes(candidate));
  if (name === undefined) return;
  throw new SetupError(
    `${label} is ${name}, on which Plaudit cannot keep its promises: ${reasons[name]}. ` +
      "Use PostgreSQL, MariaDB or MySQL.",
  );
}

export abstract class ServerDatabase<
  Connection extends object = object,
  Own extends Link = Link,
> implements Database {
  abstract readonly dialect: Dialect;
  readonly doorbell: Doorbell | undefined;
  readonly embedded = false;
  roundTrips = 0;
  private connecting: Promise<DataSource> | undefined;
  private readonly links = new WeakMap<Connection, { link: Own; generation: number }>();
  /** A connection of an earlier generation may lead to a server that has been replaced, and is not used again. */
  private generation = 0;
  private readonly borrowed = new Set<BorrowedConnection>();
  private readonly onRoundTrip = (): void => void this.roundTrips++;

  /** A snapshot can hold its connection for long, so they may have only half the pool, and writes go on. */
  private readonly snapshots: Semaphore;
  /** Scans may have only some of that half, and rankings go on. */
  private readonly scans: Semaphore;

  constructor(readonly address: HostAddress) {
    this.snapshots = new Semaphore(Math.floor(address.poolSize / 2));
    this.scans = new Semaphore(Math.max(1, Math.floor(address.poolSize / 3)));
  }

  abstract hasTable(name: string): Promise<boolean>;
  abstract withSchema<Result>(work: (schema: SchemaAccess) => Promise<Result>): Promise<Result>;
  /** Undefined, or a rejection, if the server takes no writes now or lacks some that its cluster has acknowledged. */
  abstract standing(): Promise<Standing | undefined>;
  protected abstract ormOptions(): DataSourceOptions;
  /** Prepares a new connection. Throws a SetupError for a server that Plaudit cannot work on. */
  protected abstract setUp(connection: Connection): Promise<Own>;
  /** Whether the error says that this user was never allowed to write. */
  protected abstract isDenial(error: unknown): boolean;

  connect(): Promise<DataSource> {
    return (this.connecting ??= new DataSource(this.ormOptions()).initialize().catch((error: unknown) => {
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
    return this.snapshots.take(() => this.borrow({ frame: "read", signal }, work));
  }

  scan<Result>(work: (snapshot: Queryable) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    const use = { frame: "read", patienceMs: SCAN_PATIENCE_MS, signal } as const;
    return this.scans.take(() => this.snapshots.take(() => this.borrow(use, work)));
  }

  transaction<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    return this.onPrimary(() => this.borrow({ frame: "write" }, work));
  }

  async checkWritable(table: Sql): Promise<void> {
    try {
      await this.onPrimary(() => this.query(sql`UPDATE ${table} SET id = id WHERE 1 = 0`));
    } catch (error) {
      // That is no fault: such a process is there to serve reads.
      if (!this.isDenial(error)) throw error;
    }
  }

  /** Stops waiting for a server that has gone silent. What is under way fails as if its connection were lost. */
  abandon(): void {
    this.generation++;
    for (const borrowed of this.borrowed) borrowed.abandon();
  }

  async close(): Promise<void> {
    const dataSource = await this.connecting?.catch(() => undefined);
    // A pool whose server has gone reports that as it ends, and is closed all the same.
    if (dataSource?.isInitialized) await dataSource.destroy().catch(() => undefined);
  }

  protected async borrow<Result>(
    { frame, patienceMs, signal }: Use,
    work: (borrowed: BorrowedConnection, link: Own, runner: QueryRunner) => Promise<Result>,
  ): Promise<Result> {
    const { runner, connection } = await this.takeConnection();
    try {
      const { generation, onRoundTrip } = this;
      let link = this.links.get(connection)?.link;
      if (!link) this.links.set(connection, { link: (link = await this.setUp(connection)), generation });
      const borrowed = new BorrowedConnection(link.wire, {
        ...(frame && link[frame]),
        patienceMs,
        signal,
        onRoundTrip,
      });
      this.borrowed.add(borrowed);
      return await work(borrowed, link, runner).finally(async () => {
        await borrowed.end();
        this.borrowed.delete(borrowed);
      });
    } finally {
      await runner.release();
    }
  }

  /** For `setUp`, which is part of connecting and has no more time than that. */
  protected async whileConnecting<Result>(
    wire: Wire,
    work: (connection: Queryable) => Promise<Result>,
  ): Promise<Result> {
    const borrowed = new BorrowedConnection(wire, { patienceMs: CONNECT_TIMEOUT_MS });
    return work(borrowed).finally(() => borrowed.end());
  }

  /** After a failover the address leads to the new primary, but every open connection still leads to the old one. */
  private onPrimary<Result>(write: () => Promise<Result>): Promise<Result> {
    return write().catch((error: unknown) => {
      if (!isFailure(error, "demoted")) throw error;
      this.generation++;
      return write();
    });
  }

  private async takeConnection(): Promise<{ runner: QueryRunner; connection: Connection }> {
    try {
      for (;;) {
        const runner = (await this.connect()).createQueryRunner();
        const connection = (await runner.connect()) as Connection;
        const known = this.links.get(connection);
        if (!known || known.generation === this.generation) return { runner, connection };
        known.link.wire.destroy();
        await runner.release();
      }
    } catch (error) {
      throw new DatabaseFailure("disconnected", error);
    }
  }
}
