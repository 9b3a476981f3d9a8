/** A database on one server: its pool of connections, and how reads and writes share it. */
import pLimit, { type LimitFunction } from "p-limit";
import { DataSource, type DataSourceOptions, type QueryRunner } from "typeorm";
import { SetupError } from "../../../domain/errors.js";
import {
  DatabaseFailure,
  isFailure,
  type Database,
  type Dialect,
  type CommitNotifier,
  type Queryable,
  type Transaction,
} from "../../database.js";
import type { SchemaAccess } from "../../schema-access.js";
import { sql, type Sql } from "../../sql.js";
import { WriteHealth } from "../../write-health.js";
import type { HostAddress } from "../address.js";
import { BorrowedConnection, type BorrowOptions, type Frame, type Wire } from "./borrowed.js";
import { withTlsAdvice } from "./tls-files.js";

/** Generous, because a request's scan has a deadline of its own, and an admin's may rightly take long. */
const SCAN_TIMEOUT_MS = 3_600_000;
/** After this long, closing destroys the sockets: those of a server that hangs would keep the process from exiting. */
const CLOSE_TIMEOUT_MS = 1000;

/** A connection that has been set up, with the statements that begin and end its reading and writing transactions. */
export interface Link {
  readonly wire: Wire;
  readonly read: Frame;
  readonly write: Frame;
}

/** What a server that takes writes says of itself, so that one of several can be chosen. */
export interface PrimaryStatus {
  /** PostgreSQL's count of promotions, and 0 elsewhere. A primary with a lower one has been replaced. */
  readonly timeline: number;
  /** Whether the cluster's other servers may take writes at the same time. */
  readonly hasPeers: boolean;
}

type Registered<DriverLink> = { readonly link: DriverLink; readonly generation: number };
type Taken<DriverLink> = { readonly link: DriverLink; readonly runner: QueryRunner };
type Purpose = Pick<BorrowOptions, "timeoutMs" | "signal"> & { readonly frame?: "read" | "write" };

/** Refuses a server whose version string contains one of the product names in `reasons`. */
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
  DriverLink extends Link = Link,
> implements Database {
  abstract readonly dialect: Dialect;
  readonly notifier: CommitNotifier | undefined;
  readonly embedded = false;
  roundTrips = 0;
  private connecting: Promise<DataSource> | undefined;
  private readonly links = new WeakMap<Connection, Registered<DriverLink>>();
  /** A connection of an earlier generation may lead to a server that has been replaced, and is not used again. */
  private generation = 0;
  private readonly wires = new Set<Wire>();
  /** How to fail each piece of work that has a connection, or waits for one. */
  private readonly underWay = new Set<() => void>();
  private isAbandoned = false;
  private readonly health = new WriteHealth();
  private readonly onRoundTrip = (): void => void this.roundTrips++;

  /** A snapshot can hold its connection for long. Snapshots may use only half of the pool, so that writes go on. */
  private readonly snapshots: LimitFunction;
  /** Scans are snapshots too. They may use only a third of the pool, so that the snapshots of rankings go on. */
  private readonly scans: LimitFunction;

  /**
   * With `asPrimary`, this server is used as a cluster's primary, and a new connection is refused if it has become a
   * standby.
   */
  constructor(
    readonly address: HostAddress,
    protected readonly asPrimary = false,
  ) {
    this.snapshots = pLimit(Math.floor(address.poolSize / 2));
    this.scans = pLimit(Math.max(1, Math.floor(address.poolSize / 3)));
  }

  abstract bufferBytes(): Promise<number>;
  abstract hasTable(name: string): Promise<boolean>;
  abstract withSchema<Result>(work: (schema: SchemaAccess) => Promise<Result>): Promise<Result>;
  /** Undefined, or a rejection, if the server takes no writes now or lacks some that its cluster has acknowledged. */
  abstract primaryStatus(): Promise<PrimaryStatus | undefined>;
  protected abstract ormOptions(): DataSourceOptions;
  /** Prepares a new connection. Throws a SetupError for a server that Plaudit cannot work on. */
  protected abstract setUp(connection: Connection): Promise<DriverLink>;
  /** Whether the error says that this user was never allowed to write. */
  protected abstract isDenial(error: unknown): boolean;
  /** For a server whose commits can wait without end. Throws if they do. */
  protected checkCommits?(table: Sql): Promise<void>;

  connect(): Promise<DataSource> {
    return (this.connecting ??= new DataSource(this.ormOptions()).initialize().catch((error: Error) => {
      this.connecting = undefined;
      throw withTlsAdvice(this.address, error);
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
    return this.snapshots(() => this.borrow({ frame: "read", signal }, work));
  }

  scan<Result>(work: (snapshot: Queryable) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    const purpose = { frame: "read", timeoutMs: SCAN_TIMEOUT_MS, signal } as const;
    return this.scans(() => this.snapshots(() => this.borrow(purpose, work)));
  }

  transaction<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    return this.health.watch(this.onPrimary(() => this.borrow({ frame: "write" }, work)));
  }

  async checkWritable(table: Sql): Promise<void> {
    this.health.check();
    try {
      await this.onPrimary(() => this.query(sql`UPDATE ${table} SET id = id WHERE 1 = 0`));
      await this.checkCommits?.(table);
    } catch (error) {
      // A process whose user was never allowed to write is there to serve reads, so it counts as ready.
      if (!this.isDenial(error)) throw error;
    }
  }

  /** Stops waiting for a server that has gone silent. All work fails as if its connection were lost, until `resume`. */
  abandon(): void {
    this.isAbandoned = true;
    this.generation++;
    for (const fail of this.underWay) fail();
    this.hangUp();
  }

  resume(): void {
    this.isAbandoned = false;
  }

  async close(): Promise<void> {
    const dataSource = await this.connecting?.catch(() => undefined);
    setTimeout(() => this.hangUp(), CLOSE_TIMEOUT_MS).unref();
    // A pool whose server has gone reports that as it ends, and is closed all the same.
    if (dataSource?.isInitialized) await dataSource.destroy().catch(() => undefined);
  }

  protected async borrow<Result>(
    { frame, timeoutMs, signal }: Purpose,
    work: (borrowed: BorrowedConnection, link: DriverLink, runner: QueryRunner) => Promise<Result>,
  ): Promise<Result> {
    const { runner, link } = await this.takeUnlessAbandoned();
    const { onRoundTrip } = this;
    const borrowed = new BorrowedConnection(link.wire, {
      ...(frame && link[frame]),
      timeoutMs,
      signal,
      onRoundTrip,
    });
    this.underWay.add(borrowed.abandon);
    try {
      return await work(borrowed, link, runner);
    } finally {
      await borrowed.end();
      this.underWay.delete(borrowed.abandon);
      await runner.release();
    }
  }

  /** Lends `setUp` the new connection. Each of its statements may take only as long as connecting may. */
  protected async whileConnecting<Result>(
    wire: Wire,
    work: (connection: Queryable) => Promise<Result>,
  ): Promise<Result> {
    const borrowed = new BorrowedConnection(wire, { timeoutMs: this.address.connectTimeoutMs });
    return work(borrowed).finally(() => borrowed.end());
  }

  /**
   * Runs a write, and if the server says that it is no longer the primary, runs it once more on a new connection.
   * After a failover the address leads to the new primary, while every open connection still leads to the old one.
   */
  private onPrimary<Result>(write: () => Promise<Result>): Promise<Result> {
    return write().catch((error: unknown) => {
      if (!isFailure(error, "demoted")) throw error;
      this.generation++;
      return write();
    });
  }

  private hangUp(): void {
    for (const wire of this.wires) wire.destroy();
  }

  /**
   * Takes a connection from the pool, but stops waiting as soon as `abandon` is called. The pool itself would try the
   * silent server again for each piece of work in its queue.
   */
  private takeUnlessAbandoned(): Promise<Taken<DriverLink>> {
    return new Promise((resolve, reject) => {
      const fail = (): void => {
        this.underWay.delete(fail);
        reject(new DatabaseFailure("disconnected"));
      };
      if (this.isAbandoned) return fail();
      this.underWay.add(fail);
      this.take().then(
        (taken) => (this.underWay.delete(fail) ? resolve(taken) : void taken.runner.release()),
        (error: Error) => this.underWay.delete(fail) && reject(error),
      );
    });
  }

  private async take(): Promise<Taken<DriverLink>> {
    for (;;) {
      const { runner, connection } = await this.fromPool();
      try {
        const { link, generation } = this.links.get(connection) ?? (await this.register(connection));
        if (generation === this.generation) return { runner, link };
        link.wire.destroy();
      } catch (error) {
        await runner.release();
        throw error;
      }
      await runner.release();
    }
  }

  private async fromPool(): Promise<{ runner: QueryRunner; connection: Connection }> {
    try {
      const runner = (await this.connect()).createQueryRunner();
      return { runner, connection: (await runner.connect()) as Connection };
    } catch (error) {
      throw new DatabaseFailure("disconnected", error);
    }
  }

  private async register(connection: Connection): Promise<Registered<DriverLink>> {
    const registered = { generation: this.generation, link: await this.setUp(connection) };
    const { wire } = registered.link;
    this.links.set(connection, registered);
    this.wires.add(wire);
    wire.onClosed(() => this.wires.delete(wire));
    return registered;
  }
}
