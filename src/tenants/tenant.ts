import type { Settings, TenantSettings } from "../config/settings.js";
import type { Logger } from "../domain/logger.js";
import { HOUR_MS } from "../domain/time.js";
import { EventFeed } from "../live/event-feed.js";
import { Follower } from "../live/follower.js";
import { LiveValues } from "../live/live-values.js";
import type { MemoryBudget } from "../rankings/boards/memory-budget.js";
import { Reader } from "../rankings/reader.js";
import { Calendar } from "../rankings/seasons.js";
import { WarmUp } from "../rankings/warm-up.js";
import { Jobs } from "../reactions/jobs/jobs.js";
import { JOB_KINDS } from "../reactions/jobs/kinds.js";
import { trimLog } from "../reactions/maintenance/trim.js";
import { Writer } from "../reactions/write/writer.js";
import { Writes } from "../reactions/writes.js";
import type { Source } from "../database/database.js";
import type { Store } from "../storage/store.js";
import { UNDELIVERED_RETENTION_MS, Webhooks } from "../webhooks/webhooks.js";

/** One store with all its services. Tenants share connections and the memory for rankings, and nothing else. */
export class Tenant {
  readonly writer: Writer;
  readonly jobs: Jobs;
  readonly writes: Writes;
  readonly primary: Reader;
  readonly warmUp: WarmUp;
  readonly follower: Follower;
  readonly values: LiveValues;
  readonly events: EventFeed;
  readonly webhooks: Webhooks;
  private readonly replicas: readonly Reader[];
  private nextReplica = 0;

  constructor(
    readonly settings: TenantSettings,
    readonly store: Store,
    replicas: readonly Source[],
    private readonly shared: Settings,
    logger: Logger,
    budget: MemoryBudget,
  ) {
    const { limits, autoRegister = true, autoRegisterReacters } = shared;
    this.writer = new Writer(store, limits.maxQueuedWrites);
    this.jobs = new Jobs(this.writer, JOB_KINDS);
    this.writes = new Writes(this.jobs, {
      reactants: autoRegister,
      reacters: autoRegisterReacters,
      perHour: limits.registrationsPerHour,
    });
    const calendar = new Calendar(settings.timeZone);
    this.primary = Reader.of(store, store.database, calendar, budget);
    this.replicas = replicas.map((source) => Reader.of(store, source, calendar, budget));
    this.warmUp = new WarmUp(store, this.primary, this.replicas);
    this.follower = new Follower(store, logger);
    this.values = new LiveValues(store, this.follower);
    this.events = new EventFeed(store, this.follower, logger);
    this.webhooks = new Webhooks(settings, store, logger);
    this.writer.on("commit", (commit) => {
      this.follower.committed(commit);
      this.webhooks.committed();
    });
  }

  /** For a query that may lag: each replica in turn, or the primary when there is none. */
  anyReader(): Reader {
    return this.replicas[this.nextReplica++ % this.replicas.length] ?? this.primary;
  }

  async trimLog(): Promise<void> {
    const now = this.store.clock.now();
    const cutoff = now - this.shared.limits.eventRetentionHours * HOUR_MS;
    const delivered = await this.webhooks.deliveredThrough();
    await trimLog(this.writer, cutoff, delivered);
    if (delivered !== undefined) await trimLog(this.writer, Math.min(cutoff, now - UNDELIVERED_RETENTION_MS));
  }

  async close(): Promise<void> {
    await Promise.all([this.writer.close(), this.webhooks.close()]);
    await this.events.close();
    await this.follower.idle();
  }
}
