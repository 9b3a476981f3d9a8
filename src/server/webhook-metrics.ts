/** The webhooks' metrics. The counters are this process's own, and the gauges are read from the database. */
import { Counter, Gauge, type Registry } from "prom-client";
import { withTimeout } from "../domain/waiting.js";
import type { Tenant } from "../tenants/tenant.js";
import type { WebhookReport } from "../webhooks/reports.js";
import type { Sender } from "../webhooks/sender.js";

/** The other metrics matter most when a database does not answer, so its gauges are left out after this long. */
const READ_TIMEOUT_MS = 2000;

const labelsOf = ({ settings }: Tenant, webhook: string) => ({ tenant: settings.name ?? "", webhook });

export function addWebhookMetrics(registry: Registry, all: readonly Tenant[]): void {
  const tenants = all.filter(({ webhooks }) => webhooks.senders.length > 0);
  if (tenants.length === 0) return;
  const describe = (name: string, help: string) => ({
    name: `plaudit_webhook_${name}`,
    help,
    labelNames: ["tenant", "webhook"],
    registers: [registry],
  });

  const counter = (name: string, help: string, count: keyof Sender["counts"]): Counter =>
    new Counter({
      ...describe(name, help),
      collect() {
        this.reset();
        for (const tenant of tenants) {
          for (const { settings, counts } of tenant.webhooks.senders)
            this.inc(labelsOf(tenant, settings.name), counts[count]);
        }
      },
    });
  counter("delivered_events_total", "Events that the receiver has accepted.", "deliveredEvents");
  counter("failures_total", "Requests that failed.", "failures");
  counter("gaps_total", "Times that undelivered events left the log.", "gaps");

  // A scrape collects its gauges at once, so they share one read.
  let reading: Promise<WebhookReport[][]> | undefined;
  const reportsOf = ({ webhooks }: Tenant): Promise<WebhookReport[]> =>
    withTimeout(webhooks.reports(), READ_TIMEOUT_MS, () => []).catch(() => []);
  const gauge = (name: string, help: string, read: (report: WebhookReport, now: number) => number): Gauge =>
    new Gauge({
      ...describe(name, help),
      async collect() {
        const reports = await (reading ??= Promise.all(tenants.map(reportsOf)).finally(
          () => (reading = undefined),
        ));
        this.reset();
        tenants.forEach((tenant, at) => {
          for (const report of reports[at] ?? [])
            this.set(labelsOf(tenant, report.name), read(report, tenant.store.clock.now()));
        });
      },
    });
  gauge("backlog_events", "Events that it has not got past, counted up to 10,000.", ({ backlog }) => backlog);
  gauge("backlog_seconds", "The age of the oldest of those.", ({ backlogSince }, now) =>
    backlogSince ? Math.max(0, now - backlogSince.getTime()) / 1000 : 0,
  );
  gauge("paused", "1 while it waits for plaudit webhook resume.", ({ status }) =>
    Number(status === "PAUSED"),
  );
}
