/**
 * The schema lock of a Galera cluster, whose own locks hold on one node only. It is a row that its holder keeps changing,
 * in a table that exists only meanwhile. Two nodes cannot both change one row, so only one process can take it over.
 */
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { isFailure, type Queryable } from "../../database.js";
import { LOCK_WAIT_MINUTES, stillLocked } from "../../schema-access.js";
import { sql, type Sql } from "../../sql.js";
import { NO_SUCH_TABLE } from "./wire.js";

const TABLE = sql`plaudit_schema_lease`;
const POLL_EVERY_MS = 100;
const BEAT_EVERY_MS = 1000;
/**
 * A lease is stale once this many reads in a row have found it unchanged. Reads are counted rather than seconds,
 * because a long schema statement holds up the holder's heartbeat and these reads alike.
 */
const POLLS_UNTIL_STALE = 100;

const errnoOf = (error: unknown): unknown => (error as { errno?: unknown }).errno;

export class GaleraLease {
  private readonly holder = randomUUID();

  /** `cutOff` is called if another process takes the lease over. It must stop the work that the lease covers. */
  constructor(
    private readonly database: Queryable,
    private readonly label: string,
    private readonly cutOff: () => void,
  ) {}

  async hold<Result>(work: () => Promise<Result>): Promise<Result> {
    await this.take();
    const done = new AbortController();
    const beating = this.keepBeating(done.signal);
    try {
      return await work();
    } finally {
      done.abort();
      await beating;
      // If this fails, the next process takes the lease over.
      await this.release().catch(() => undefined);
    }
  }

  private async take(): Promise<void> {
    const deadline = performance.now() + LOCK_WAIT_MINUTES * 60_000;
    let [seen, polls] = ["", 0];
    while (performance.now() < deadline) {
      try {
        const [row] = await this.database.query<{ holder: string; beat: number }>(
          sql`SELECT holder, beat FROM ${TABLE}`,
        );
        polls = JSON.stringify(row) === seen ? polls + 1 : 0;
        seen = JSON.stringify(row);
        const claim = row
          ? sql`UPDATE ${TABLE} SET holder = ${this.holder} WHERE holder = ${row.holder} AND beat = ${row.beat}`
          : sql`INSERT IGNORE INTO ${TABLE} VALUES (1, ${this.holder}, 0)`;
        if ((!row || polls >= POLLS_UNTIL_STALE) && (await this.changes(claim))) return;
        await sleep(POLL_EVERY_MS);
      } catch (error) {
        if (errnoOf(error) === NO_SUCH_TABLE) await this.createTable();
        else if (!isFailure(error, "busy")) throw error;
      }
    }
    throw stillLocked(this.label);
  }

  private async createTable(): Promise<void> {
    await this.database.query(sql`CREATE TABLE IF NOT EXISTS ${TABLE}
      (id INT PRIMARY KEY, holder CHAR(36) NOT NULL, beat BIGINT NOT NULL) ENGINE=InnoDB`);
  }

  private async keepBeating(signal: AbortSignal): Promise<void> {
    while (await sleep(BEAT_EVERY_MS, true, { signal }).catch(() => false)) {
      if (!(await this.beat().catch((error: unknown) => errnoOf(error) !== NO_SUCH_TABLE)))
        return this.cutOff();
    }
  }

  /** False if another process has taken the lease over. */
  private beat(): Promise<boolean> {
    return this.changes(sql`UPDATE ${TABLE} SET beat = beat + 1 WHERE holder = ${this.holder}`);
  }

  private async release(): Promise<void> {
    if (await this.beat()) await this.database.query(sql`DROP TABLE ${TABLE}`);
  }

  private async changes(statement: Sql): Promise<boolean> {
    const { affectedRows } = (await this.database.query(statement)) as unknown as { affectedRows: number };
    return affectedRows === 1;
  }
}
