import { ApolloServerErrorCode } from "@apollo/server/errors";
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import { ERROR_CODES } from "../domain/errors.js";
import type { Tenant } from "../tenants/tenant.js";
import type { Tenants } from "../tenants/tenants.js";
import { addWebhookMetrics } from "./webhook-metrics.js";

/** Each has a series from the start, since `increase()` does not see the first step of a series that begins at 1. */
const REFUSAL_CODES = [...ERROR_CODES, ...Object.values(ApolloServerErrorCode)];

let processRegistry: Registry | undefined;

/** The standard `process_*` and `nodejs_*` series. Their collectors cannot be stopped, so all instances share one set. */
function processMetrics(): Registry {
  if (!processRegistry) collectDefaultMetrics({ register: (processRegistry = new Registry()) });
  return processRegistry;
}

/** One process's figures over all its tenants, in a registry of its own so that instances do not clash. */
export class Metrics {
  readonly registry = Registry.merge([processMetrics()]);
  readonly refusals: Counter<"code">;
  readonly sockets: Gauge;
  readonly subscribers: Gauge;

  constructor({ all, databases, redis }: Tenants) {
    const describe = (name: string, help: string) => ({
      name: `plaudit_${name}`,
      help,
      registers: [this.registry],
    });
    const sample = (name: string, help: string, read: () => number): Gauge =>
      new Gauge({
        ...describe(name, help),
        collect() {
          this.set(read());
        },
      });
    const sum = (read: (tenant: Tenant) => number) => () =>
      all.reduce((total, tenant) => total + read(tenant), 0);

    const writes = new Counter(describe("writes_total", "Inputs that the writer has decided."));
    const batchSize = new Histogram({
      ...describe("write_batch_size", "Inputs per transaction."),
      buckets: [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024],
    });
    for (const { writer } of all) {
      writer.on("batch", (size) => {
        writes.inc(size);
        batchSize.observe(size);
      });
    }
    sample(
      "write_queue",
      "Inputs waiting for a transaction.",
      sum(({ writer }) => writer.waiting),
    );
    sample(
      "event_lag_seconds",
      "From a commit to this process hearing of it, as last measured, in the slowest tenant.",
      () => all.reduce((lag, { follower }) => Math.max(lag, follower.lagMs), 0) / 1000,
    );
    sample(
      "feeds",
      "Distinct live values and event streams.",
      sum(({ values, events }) => values.size + events.size),
    );
    sample("resident_memory_bytes", "The process's resident memory.", () => process.memoryUsage.rss());
    new Counter({
      ...describe("database_round_trips_total", "Round trips to the databases."),
      collect() {
        this.reset();
        this.inc(databases.roundTrips);
      },
    });
    if (redis) {
      new Counter({
        ...describe("redis_refusals_total", "Commands that Redis answered with an error."),
        labelNames: ["command"],
        collect() {
          this.reset();
          for (const [command, count] of Object.entries(redis.refusals)) this.inc({ command }, count);
        },
      });
      new Counter({
        ...describe(
          "redis_unanswered_total",
          "Commands that timed out, or were not sent while Redis was away.",
        ),
        collect() {
          this.reset();
          this.inc(redis.unanswered);
        },
      });
    }
    addWebhookMetrics(this.registry, all);
    this.refusals = new Counter({
      ...describe("refusals_total", "Errors sent to clients."),
      labelNames: ["code"],
    });
    for (const code of REFUSAL_CODES) this.refusals.inc({ code }, 0);
    this.sockets = new Gauge(describe("sockets", "Open WebSockets."));
    this.subscribers = new Gauge(describe("subscribers", "Active subscriptions."));
  }
}
