import { unknownTenant, type Settings, type TenantSettings } from "../config/settings.js";
import type { Logger } from "../domain/logger.js";
import { systemClock, type Clock } from "../domain/time.js";
import { Databases } from "../database/databases.js";
import { Layout } from "../storage/layout.js";
import { prepareStores, type PrepareOptions } from "../migrations/run/prepare.js";
import { Store } from "../storage/store.js";
import { MemoryBudget } from "../rankings/boards/memory-budget.js";
import { createLogger } from "./logging.js";
import { Maintenance } from "./maintenance.js";
import { checkReady } from "./readiness.js";
import { RedisLink } from "./redis-link.js";
import { Replica } from "./replicas.js";
import { Tenant } from "./tenant.js";

interface OpenOptions extends PrepareOptions {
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
  /** Only a long-running process has it. */
  private maintenance: Maintenance | undefined;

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

  /** For a command: opens the tenants, and closes them when `work` has ended. */
  static async use<Result>(
    settings: Settings,
    options: Omit<OpenOptions, "logger">,
    work: (tenants: Tenants) => Promise<Result>,
  ): Promise<Result> {
    const tenants = await Tenants.open(settings, { ...options, logger: createLogger(settings) });
    return work(tenants).finally(() => tenants.close());
  }

  /** The default tenant without a name. */
  get(name?: string | null): Tenant {
    const tenant = this.byName.get(name ?? null);
    if (!tenant) throw unknownTenant(name ?? "");
    return tenant;
  }

  checkReady(): Promise<void> {
    return checkReady(this.all);
  }

  async isWarm(waitMs: number): Promise<boolean> {
    return this.maintenance?.isWarm(waitMs) ?? true;
  }

  /** Starts the background work of a long-running process, and listens for other processes' commits. */
  keepMaintained(): void {
    const { all, settings, logger, clock } = this;
    for (const database of new Set(this.redis ? [] : all.map(({ store }) => store.database)))
      database.notifier?.listen(this.onCommit);
    this.maintenance = new Maintenance(all, settings.limits.eventRetentionHours, logger, clock);
  }

  /** Starts sending, which only a long-running process does. Call it before the process takes writes. */
  async startWebhooks(): Promise<void> {
    for (const { webhooks } of this.all) await webhooks.start();
  }

  /** Finishes the writes that were accepted, then closes every connection. */
  async close(): Promise<void> {
    this.maintenance?.stop();
    await Promise.all(this.all.map((tenant) => tenant.close()));
    // It notes which rankings are in use, and only then are their loads ended.
    const finishing = this.maintenance?.finish();
    for (const { warmUp } of this.all) warmUp.stop();
    await finishing;
    await this.redis?.close();
    await this.databases.close();
  }
}
