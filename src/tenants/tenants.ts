import { unknownTenant, type Settings, type TenantSettings } from "../config/settings.js";
import type { Logger } from "../domain/logger.js";
import { HOUR_MS, systemClock, type Clock } from "../domain/time.js";
import { withTimeout } from "../domain/waiting.js";
import { Databases } from "../database/databases.js";
import { Layout } from "../storage/layout.js";
import { prepareStores, type PrepareOptions } from "../migrations/run/prepare.js";
import { Store } from "../storage/store.js";
import { MemoryBudget } from "../rankings/boards/memory-budget.js";
import { checkReady } from "./readiness.js";
import { RedisLink } from "./redis-link.js";
import { Replica } from "./replicas.js";
import { Tenant } from "./tenant.js";

const MAX_MAINTENANCE_INTERVAL_MS = 30_000;
const MIN_MAINTENANCE_INTERVAL_MS = 200;
/** A job whose process has stopped is taken over within twice this time. */
const MAX_JOB_CHECK_INTERVAL_MS = 5000;
/** A process is ready after this long even if rankings are still loading. Their loads go on. */
const MAX_WARM_UP_MS = 30_000;
const LAST_SAVE_TIMEOUT_MS = 1000;

export interface OpenOptions extends PrepareOptions {
  readonly clock?: Clock;
  /** Default: every configured tenant. */
  readonly only?: readonly TenantSettings[];
}

/** The open tenants of one configuration, with the connections that they share. */
export class Tenants {
  readonly redis: RedisLink | undefined;
  private readonly byName: Map<string | null, Tenant>;
  private readonly byStore: Map<string, Tenant>;
  private readonly onCommit = (storeId: string): void => this.byStore.get(storeId)?.follower.wake();
  private readonly timers: NodeJS.Timeout[] = [];
  private readonly inBackground = new Set<Promise<void>>();
  private closed = false;
  /** Only a long-running process has it. */
  private warming: { readonly loads: Promise<void>; readonly until: number } | undefined;

  private constructor(
    readonly settings: Settings,
    readonly all: readonly Tenant[],
    readonly databases: Databases,
    readonly logger: Logger,
    readonly clock: Clock,
  ) {
    this.byName = new Map(all.map((tenant) => [tenant.settings.name, tenant]));
    this.byStore = new Map(all.map((tenant) => [tenant.store.id, tenant]));
    this.redis = settings.redis ? new RedisLink(settings.redis, logger, this.onCommit) : undefined;
    for (const { writer, store } of all)
      writer.on("commit", () => (this.redis ?? store.database.notifier)?.notify(store.id));
  }

  /** Checks the stores, migrates them if that is allowed, and opens them. */
  static async open(settings: Settings, options: OpenOptions): Promise<Tenants> {
    const { logger, clock = systemClock, only = settings.tenants } = options;
    const databases = new Databases(logger);
    try {
      await prepareStores({ settings, databases, tenants: only }, options);
      const all: Tenant[] = [];
      const budget = new MemoryBudget(settings.limits.maxRankingMemoryMb);
      for (const tenant of only) {
        const store = await Store.open(new Layout(tenant), databases.at(tenant.database), clock);
        const replicas = tenant.replicas.map((address) => new Replica(databases.at(address), store, logger));
        all.push(new Tenant(tenant, store, replicas, settings, logger, budget));
      }
      return new Tenants(settings, all, databases, logger, clock);
    } catch (error) {
      await databases.close();
      throw error;
    }
  }

  /** The default tenant without a name. */
  get(name?: string | null): Tenant {
    const tenant = this.byName.get(name ?? null);
    if (!tenant) throw unknownTenant(name ?? "");
    return tenant;
  }

  checkReady(): Promise<void> {
    return checkReady(this.all.map(({ store }) => store));
  }

  /** Whether the rankings that were in use have been loaded, or have had their time. It waits up to `waitMs` for that. */
  async isWarm(waitMs: number): Promise<boolean> {
    const { warming } = this;
    if (!warming || this.clock.now() >= warming.until) return true;
    return withTimeout(
      warming.loads.then(() => true),
      waitMs,
      () => false,
    );
  }

  /** Starts the background work of a long-running process. A run that fails is logged, and the next one runs. */
  keepMaintained(): void {
    this.warming = { loads: this.loadRankings(), until: this.clock.now() + MAX_WARM_UP_MS };
    for (const database of new Set(this.redis ? [] : this.all.map(({ store }) => store.database)))
      database.notifier?.listen(this.onCommit);
    const quarterOfRetention = (this.settings.limits.eventRetentionHours * HOUR_MS) / 4;
    const interval = Math.max(
      MIN_MAINTENANCE_INTERVAL_MS,
      Math.min(MAX_MAINTENANCE_INTERVAL_MS, quarterOfRetention),
    );
    this.repeat(interval, async () => {
      // This check is what moves a process that only reads off a primary that has been replaced.
      await this.attempt(() => this.checkReady());
      for (const tenant of this.all) await this.attempt(() => tenant.trimLog(), tenant);
      for (const tenant of this.all) await this.attempt(() => tenant.warmUp.save(), tenant);
    });
    this.repeat(Math.min(interval, MAX_JOB_CHECK_INTERVAL_MS), async () => {
      for (const tenant of this.all) await this.attempt(() => tenant.jobs.resumeStalled(), tenant);
    });
  }

  /** Starts sending, which only a long-running process does. Call it before the process takes writes. */
  async startWebhooks(): Promise<void> {
    for (const { webhooks } of this.all) await webhooks.start();
  }

  /** Finishes the writes that were accepted, then closes every connection. */
  async close(): Promise<void> {
    this.closed = true;
    for (const timer of this.timers) clearInterval(timer);
    await Promise.all(this.all.map((tenant) => tenant.close()));
    // If this fails or hangs, the next process lacks only the rankings that came into use in the last seconds.
    const saves = Promise.allSettled(this.warming ? this.all.map(({ warmUp }) => warmUp.save()) : []);
    for (const { warmUp } of this.all) warmUp.stop();
    await withTimeout(saves, LAST_SAVE_TIMEOUT_MS, () => undefined);
    await Promise.all(this.inBackground);
    await this.redis?.close();
    await this.databases.close();
  }

  private async loadRankings(): Promise<void> {
    for (const tenant of this.all) await this.attempt(() => tenant.warmUp.load(), tenant);
  }

  /** Runs `work` now, and then at every interval at which it is not still running. */
  private repeat(intervalMs: number, work: () => Promise<void>): void {
    let running: Promise<void> | undefined;
    const run = (): void => {
      if (running && this.inBackground.has(running)) return;
      const started: Promise<void> = (running = work().finally(() => this.inBackground.delete(started)));
      this.inBackground.add(started);
    };
    this.timers.push(setInterval(run, intervalMs).unref());
    run();
  }

  /** Work that fails is logged, and holds up no other. */
  private async attempt(work: () => Promise<void>, tenant?: Tenant): Promise<void> {
    if (this.closed) return;
    await work().catch((err: unknown) => {
      if (!this.closed)
        this.logger.error({ err, tenant: tenant?.settings.name }, "Background maintenance failed");
    });
  }
}
