/** The background work of a long-running process. A task that fails is logged, and holds up no other. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "../domain/logger.js";
import { HOUR_MS, type Clock } from "../domain/time.js";
import { withTimeout } from "../domain/waiting.js";
import { checkReady } from "./readiness.js";
import type { Tenant } from "./tenant.js";

const MAX_INTERVAL_MS = 30_000;
const MIN_INTERVAL_MS = 200;
/** A job whose process has stopped is taken over within twice this time. */
const MAX_JOB_CHECK_INTERVAL_MS = 5000;
/** A process is ready after this long even if rankings are still loading. Their loads go on. */
const MAX_WARM_UP_MS = 30_000;
const LAST_SAVE_TIMEOUT_MS = 1000;

export class Maintenance {
  private readonly stopping = new AbortController();
  private readonly warmedUp: Promise<boolean>;
  private readonly warmUpDeadline: number;
  private readonly loops: Promise<void>[];

  /** It starts at once. */
  constructor(
    private readonly tenants: readonly Tenant[],
    eventRetentionHours: number,
    private readonly logger: Logger,
    private readonly clock: Clock,
  ) {
    this.warmUpDeadline = clock.now() + MAX_WARM_UP_MS;
    this.warmedUp = this.forEachTenant(({ warmUp }) => warmUp.load()).then(() => true);
    const quarterOfRetention = (eventRetentionHours * HOUR_MS) / 4;
    const intervalMs = Math.max(MIN_INTERVAL_MS, Math.min(MAX_INTERVAL_MS, quarterOfRetention));
    this.loops = [
      this.repeat(intervalMs, async () => {
        // This check is what moves a process that only reads off a primary that has been replaced.
        await this.attempt(() => checkReady(tenants));
        await this.forEachTenant((tenant) => tenant.trimLog());
        await this.forEachTenant(({ warmUp }) => warmUp.save());
      }),
      this.repeat(Math.min(intervalMs, MAX_JOB_CHECK_INTERVAL_MS), () =>
        this.forEachTenant(({ jobs }) => jobs.resumeStalled()),
      ),
    ];
  }

  /** Whether the rankings that were in use have been loaded, or have had their time. It waits up to `waitMs` for that. */
  async isWarm(waitMs: number): Promise<boolean> {
    return this.clock.now() >= this.warmUpDeadline || withTimeout(this.warmedUp, waitMs, () => false);
  }

  /** No further task starts. */
  stop(): void {
    this.stopping.abort();
  }

  /** After `stop`: stores which rankings are in use, and waits for the tasks that were under way. */
  async finish(): Promise<void> {
    // If this fails or hangs, the next process lacks only the rankings that came into use in the last seconds.
    const saves = Promise.allSettled(this.tenants.map(({ warmUp }) => warmUp.save()));
    await withTimeout(saves, LAST_SAVE_TIMEOUT_MS, () => undefined);
    await Promise.all(this.loops);
  }

  private async repeat(intervalMs: number, work: () => Promise<void>): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      const pause = sleep(intervalMs, undefined, { signal, ref: false }).catch(() => undefined);
      await Promise.all([work(), pause]);
    }
  }

  private async forEachTenant(task: (tenant: Tenant) => Promise<void>): Promise<void> {
    for (const tenant of this.tenants) await this.attempt(() => task(tenant), tenant);
  }

  private async attempt(task: () => Promise<void>, tenant?: Tenant): Promise<void> {
    const { signal } = this.stopping;
    if (signal.aborted) return;
    await task().catch((err: unknown) => {
      if (!signal.aborted)
        this.logger.error({ err, tenant: tenant?.settings.name }, "Background maintenance failed");
    });
  }
}
