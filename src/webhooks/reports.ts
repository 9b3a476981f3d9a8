/** How each webhook is doing, for the command, the console and the metrics. It holds no secret. */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { WebhookSettings } from "../config/webhook-settings.js";
import { sql } from "../database/sql.js";
import { IS_SENT } from "../storage/event-log.js";
import type { Store } from "../storage/store.js";
import { readStates } from "./stored-states.js";
import { newState } from "./transitions.js";

/** Counting further would make a report's cost grow with the outage. */
export const MAX_COUNTED_BACKLOG = 10_000;

export type WebhookStatus = "ACTIVE" | "RETRYING" | "PAUSED";

export interface WebhookReport {
  readonly name: string;
  /** The URL's scheme, host and port. */
  readonly origin: string;
  readonly status: WebhookStatus;
  /** The events in the log that it has not got past, whether or not its filter takes them. */
  readonly backlog: number;
  /** When the oldest of those was committed. */
  readonly backlogSince: Date | null;
  readonly failures: number;
  readonly lastError: string | null;
  readonly retryAt: Date | null;
  readonly lastDeliveryAt: Date | null;
  readonly lastLossAt: Date | null;
}

const dateOf = (time: number | null): Date | null => (time === null ? null : new Date(time));

async function readBacklog(
  { database, layout }: Store,
  after: number,
  through: number,
): Promise<Pick<WebhookReport, "backlog" | "backlogSince">> {
  if (through <= after) return { backlog: 0, backlogSince: null };
  // On SQLite a read holds the event loop.
  await nextTurn();
  const [row] = await database.query<{ waiting: number; oldest: number | null }>(
    sql`SELECT COUNT(*) AS waiting, MIN(b.occurred_at) AS oldest
      FROM (SELECT e.occurred_at FROM ${layout.tables.events} e
        WHERE e.sequence > ${after} AND e.sequence <= ${through} AND ${IS_SENT}
        ORDER BY e.sequence LIMIT ${MAX_COUNTED_BACKLOG}) b`,
  );
  return { backlog: row?.waiting ?? 0, backlogSince: dateOf(row?.oldest ?? null) };
}

export async function readReports(
  store: Store,
  webhooks: readonly WebhookSettings[],
): Promise<WebhookReport[]> {
  if (webhooks.length === 0) return [];
  const { log, states } = await readStates(store);
  const reports: WebhookReport[] = [];
  for (const { name, url } of webhooks) {
    const state = states.get(name) ?? newState(name, log.sequence);
    reports.push({
      name,
      origin: url.origin,
      status: state.pausedAt !== null ? "PAUSED" : state.failures > 0 ? "RETRYING" : "ACTIVE",
      ...(await readBacklog(store, state.deliveredThrough, log.lastEvent)),
      failures: state.failures,
      lastError: state.lastError,
      retryAt: dateOf(state.retryAt),
      lastDeliveryAt: dateOf(state.lastDeliveryAt),
      lastLossAt: dateOf(state.lastLossAt),
    });
  }
  return reports;
}
