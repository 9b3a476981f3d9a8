/** One tenant's webhooks. Nothing is sent until `start`, which a command never calls. */
import type { TenantSettings } from "../config/settings.js";
import type { WebhookSettings } from "../config/webhook-settings.js";
import { badInput, quoted } from "../domain/errors.js";
import type { Logger } from "../domain/logger.js";
import { HOUR_MS } from "../domain/time.js";
import type { Store } from "../storage/store.js";
import { Batcher } from "./batcher.js";
import { readReports, type WebhookReport } from "./reports.js";
import { Sender } from "./sender.js";
import { createState, readStates, saveState } from "./stored-states.js";
import { resumed } from "./transitions.js";

/** How long the log keeps an event that a webhook has yet to get. */
export const UNDELIVERED_RETENTION_MS = 96 * HOUR_MS;

export function webhookNamed({ webhooks }: TenantSettings, name: string): WebhookSettings {
  const webhook = webhooks.find((candidate) => candidate.name === name);
  if (webhook) return webhook;
  throw badInput(
    `There is no webhook ${quoted(name)}. Check the name and --tenant with plaudit webhook list.`,
  );
}

export function resumeCommand(name: string, tenant?: string | null): string {
  return `plaudit webhook resume ${name}${tenant ? ` --tenant ${tenant}` : ""}`;
}

/** A logger that adds `context` to every entry. */
function withContext(logger: Logger, context: object): Logger {
  const at = (level: keyof Logger) => (details: object, message: string) =>
    logger[level]({ ...context, ...details }, message);
  return { info: at("info"), warn: at("warn"), error: at("error") };
}

export class Webhooks {
  readonly senders: readonly Sender[];
  private readonly logger: Logger;

  constructor(
    private readonly tenant: TenantSettings,
    private readonly store: Store,
    logger: Logger,
  ) {
    this.logger = withContext(logger, { tenant: tenant.name });
    this.senders = tenant.webhooks.map((webhook) => {
      const batcher = new Batcher(store, webhook);
      const ownLogger = withContext(this.logger, { webhook: webhook.name });
      return new Sender(store, webhook, batcher, ownLogger, resumeCommand(webhook.name, tenant.name));
    });
  }

  /** Starts sending. A new webhook gets every event that is committed after this resolves. */
  async start(): Promise<void> {
    const { store } = this;
    for (const sender of this.senders) {
      const { name, filter } = sender.settings;
      const { reactionType } = filter;
      if (reactionType !== undefined && !(await store.catalog(store.database)).find(reactionType))
        this.logger.warn(
          { webhook: name, reactionType },
          "A webhook's filter names an unknown reaction type",
        );
      // A process that may only read must still start. The sender tries again, and logs why it cannot.
      await createState(store, name).catch(() => undefined);
      sender.start();
    }
  }

  committed(): void {
    for (const sender of this.senders) sender.committed();
  }

  reports(): Promise<WebhookReport[]> {
    return readReports(this.store, this.tenant.webhooks);
  }

  /** Ends a pause, or the wait for a retry. False if there was neither. */
  async resume(name: string): Promise<boolean> {
    webhookNamed(this.tenant, name);
    for (;;) {
      const state = (await readStates(this.store, name)).states.get(name);
      if (!state || state.failures === 0) return false;
      if (await saveState(this.store, resumed(state))) return true;
    }
  }

  /**
   * The number in the log up to which no webhook needs anything, or undefined if there is none. Every stored webhook
   * counts, since one that this process's settings lack may be another process's.
   */
  async deliveredThrough(): Promise<number | undefined> {
    const { log, states } = await readStates(this.store);
    if (states.size === 0) return undefined;
    const behind = [...states.values()]
      .map(({ deliveredThrough }) => deliveredThrough)
      .filter((position) => position < log.lastEvent);
    return Math.min(log.sequence, ...behind);
  }

  async close(): Promise<void> {
    await Promise.all(this.senders.map((sender) => sender.stop()));
  }
}
