/**
 * A database on several hosts, of which one is used at a time. Each is asked every second, on a connection of its own,
 * whether it takes writes. Work only ever moves to a host that does, so a read never goes to one that lags.
 */
import type { DataSource } from "typeorm";
import { SetupError } from "../../../domain/errors.js";
import type { Logger } from "../../../domain/logger.js";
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
import type { Sql } from "../../sql.js";
import type { ClusterAddress } from "../address.js";
import type { ServerDatabase } from "./database.js";
import type { Host } from "./host.js";

const POLL_EVERY_MS = 1000;
/** A failure triggers a poll at once, unless the last one was within this time. */
const MIN_POLL_GAP_MS = 100;

export class ClusterDatabase implements Database {
  readonly dialect: Dialect;
  readonly notifier: CommitNotifier | undefined;
  readonly embedded = false;
  private current: Host | undefined;
  /** The highest timeline that any host has reported. A host with a lower one is a primary that has been replaced. */
  private timeline = 0;
  private polling: Promise<void> | undefined;
  private polledAt = -Infinity;
  private timer: NodeJS.Timeout | undefined;
  private closed = false;
  private onCommit: ((storeId: string) => void) | undefined;

  constructor(
    readonly address: ClusterAddress,
    private readonly hosts: readonly Host[],
    private readonly logger: Logger | undefined,
  ) {
    const { dialect, notifier } = hosts[0]!.database;
    this.dialect = dialect;
    this.notifier = notifier && {
      notify: (storeId) => this.current?.database.notifier?.notify(storeId),
      listen: (onCommit) => {
        this.onCommit = onCommit;
        this.current?.database.notifier?.listen(onCommit);
      },
    };
  }

  get roundTrips(): number {
    return this.hosts.reduce((sum, { database }) => sum + database.roundTrips, 0);
  }

  async connect(): Promise<DataSource> {
    return (this.current ?? (await this.firstHost())).database.connect();
  }

  query<Row>(statement: Sql, signal?: AbortSignal): Promise<Row[]> {
    return this.repeatable((database) => database.query(statement, signal));
  }

  queryAll<Row>(statements: readonly Sql[], signal?: AbortSignal): Promise<Row[][]> {
    return this.repeatable((database) => database.queryAll(statements, signal));
  }

  snapshot<Result>(
    work: (snapshot: Queryable) => Promise<Result>,
    options?: { signal?: AbortSignal },
  ): Promise<Result> {
    return this.once((database) => database.snapshot(work, options));
  }

  scan<Result>(work: (snapshot: Queryable) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    return this.once((database) => database.scan(work, signal));
  }

  transaction<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    return this.repeatable((database) => database.transaction(work));
  }

  checkWritable(table: Sql): Promise<void> {
    return this.repeatable((database) => database.checkWritable(table));
  }

  bufferBytes(): Promise<number> {
    return this.repeatable((database) => database.bufferBytes());
  }

  hasTable(name: string): Promise<boolean> {
    return this.repeatable((database) => database.hasTable(name));
  }

  withSchema<Result>(work: (schema: SchemaAccess) => Promise<Result>): Promise<Result> {
    return this.once((database) => database.withSchema(work));
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await Promise.all(this.hosts.map((host) => host.close()));
  }

  /**
   * Runs the work on the current host. If that host is lost, the work fails, and another host is sought for later
   * work.
   */
  private async once<Result>(work: (database: ServerDatabase) => Promise<Result>): Promise<Result> {
    const host = this.current ?? (await this.firstHost().catch(asFailure));
    try {
      if (host.isUnfit(this.timeline)) throw new DatabaseFailure("demoted");
      return await work(host.database);
    } catch (error) {
      if (isLoss(error) && host === this.current) await this.poll();
      throw error;
    }
  }

  /** Like `once`, but if another host has taken over, the work runs a second time there. */
  private async repeatable<Result>(work: (database: ServerDatabase) => Promise<Result>): Promise<Result> {
    const before = this.current;
    try {
      return await this.once(work);
    } catch (error) {
      if (!isLoss(error) || before === this.current) throw error;
      return this.once(work);
    }
  }

  private async firstHost(): Promise<Host> {
    await this.poll();
    if (this.current) return this.current;
    const refusal = this.hosts.find(({ failure }) => failure instanceof SetupError)?.failure;
    const troubles = this.hosts.map((host) => host.describeTrouble()).join("; ");
    throw refusal ?? new Error(`none of its hosts takes writes (${troubles})`);
  }

  private poll(): Promise<void> {
    if (this.closed || performance.now() - this.polledAt < MIN_POLL_GAP_MS) return Promise.resolve();
    return (this.polling ??= Promise.all(this.hosts.map((host) => host.ask())).then(() => {
      this.polling = undefined;
      this.polledAt = performance.now();
      if (this.closed) return;
      this.moveTo(this.best());
      // Work may still be running on a host that is no longer the current one. If that host has since stopped taking
      // writes or answering, the work is failed, so that it does not wait in vain.
      for (const host of this.hosts)
        if (this.current && host !== this.current && host.status?.timeline !== this.timeline)
          host.database.abandon();
      clearTimeout(this.timer);
      this.timer = setTimeout(() => void this.poll(), POLL_EVERY_MS).unref();
    }));
  }

  /**
   * The host to use. Where several take writes, as in Galera, it is the first in the list, so that all processes
   * write to the same one and seldom conflict. Otherwise the current host is kept for as long as it is the primary.
   */
  private best(): Host | undefined {
    const { hosts, current } = this;
    this.timeline = Math.max(this.timeline, ...hosts.map(({ status }) => status?.timeline ?? 0));
    const able = hosts.filter(({ status }) => status?.timeline === this.timeline);
    return current && able.includes(current) && !current.status?.hasPeers ? current : able[0];
  }

  private moveTo(next: Host | undefined): void {
    const { current: left } = this;
    if (!next || next === left) return;
    this.current = next;
    next.database.resume();
    next.database.notifier?.listen(this.onCommit);
    if (!left) return;
    this.logger?.warn({ from: left.label, to: next.label }, "Moved to another host of the database");
    left.database.notifier?.listen(undefined);
  }
}

const isLoss = (error: unknown): boolean => isFailure(error, "disconnected") || isFailure(error, "demoted");

function asFailure(error: unknown): never {
  throw new DatabaseFailure("disconnected", error);
}
