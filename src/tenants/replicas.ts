/** Decides for each read whether a replica may serve it, or the primary must. */
import type { Database, Source } from "../database/database.js";
import { describeAddress } from "../database/drivers/index.js";
import { sql } from "../database/sql.js";
import { isRefusal } from "../domain/errors.js";
import type { Logger } from "../domain/logger.js";
import { withTimeout } from "../domain/waiting.js";
import { onlyRow, type Store } from "../storage/store.js";

/** A replica is read only while it is known to have every commit that is older than this. */
const MAX_LAG_MS = 3000;
const CHECK_EVERY_MS = 250;
const CHECK_TIMEOUT_MS = 1000;
const SKIP_AFTER_FAILURE_MS = 5000;

type Position = { readonly store_id: string; readonly sequence: number };

export class Replica implements Source {
  /** The replica has all that the primary had at this time. */
  private currentAsOf = -Infinity;
  /** A position of the primary's log that the replica has yet to reach, and when the primary was there. */
  private goal: { readonly sequence: number; readonly at: number } | undefined;
  private checking: Promise<void> | undefined;
  private nextCheckAt = 0;
  private isPassedOver = false;

  constructor(
    private readonly database: Database,
    private readonly store: Store,
    private readonly logger: Logger,
  ) {}

  readonly query: Source["query"] = (statement, signal) => this.read((from) => from.query(statement, signal));
  readonly queryAll: Source["queryAll"] = (list, signal) => this.read((from) => from.queryAll(list, signal));
  readonly scan: Source["scan"] = (work, signal) => this.read((from) => from.scan(work, signal));
  readonly snapshot: Source["snapshot"] = (work, options) =>
    this.read((from) => from.snapshot(work, options));

  private async read<Result>(from: (source: Source) => Promise<Result>): Promise<Result> {
    if (performance.now() >= this.nextCheckAt) {
      this.checking ??= this.check()
        .catch(this.fail)
        .finally(() => (this.checking = undefined));
    }
    if (!this.isCurrent()) await this.checking;
    if (!this.isCurrent()) return from(this.store.database);
    return from(this.database).catch((error: unknown) => {
      if (isRefusal(error)) throw error;
      this.fail(error);
      return from(this.store.database);
    });
  }

  private isCurrent(): boolean {
    return performance.now() - this.currentAsOf < MAX_LAG_MS;
  }

  private async check(): Promise<void> {
    const at = performance.now();
    this.nextCheckAt = at + CHECK_EVERY_MS;
    // While the primary does not answer, the replica need only have what the primary was last seen to have.
    const primary = await this.positionIn(this.store.database).catch(() => this.goal);
    const replica = await this.positionIn(this.database);
    if (replica.store_id !== this.store.id)
      throw new Error("It holds another store. Check the replicas setting.");

    if (this.goal && replica.sequence >= this.goal.sequence)
      [this.currentAsOf, this.goal] = [this.goal.at, undefined];
    if (primary && replica.sequence < primary.sequence) this.goal ??= { sequence: primary.sequence, at };
    else this.currentAsOf = at;
    if (this.isCurrent()) this.isPassedOver = false;
    else this.warn({}, "A replica is behind; reading from the primary");
  }

  private async positionIn(database: Database): Promise<Position> {
    const select = sql`SELECT store_id, sequence FROM ${this.store.layout.tables.store}`;
    const rows = await withTimeout(database.query<Position>(select), CHECK_TIMEOUT_MS, () => {
      throw new Error("It does not answer.");
    });
    return onlyRow(rows);
  }

  /** It cannot be reached, holds another store, or lacks a table or a column because it is behind a migration. */
  private readonly fail = (err: unknown): void => {
    this.currentAsOf = -Infinity;
    this.nextCheckAt = performance.now() + SKIP_AFTER_FAILURE_MS;
    this.warn({ err }, "A replica cannot answer; reading from the primary");
  };

  private warn(details: object, message: string): void {
    if (!this.isPassedOver)
      this.logger.warn({ ...details, replica: describeAddress(this.database.address) }, message);
    this.isPassedOver = true;
  }
}
