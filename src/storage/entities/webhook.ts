/**
 * How far one webhook has got. Its address and its secrets are in the configuration only. Senders change the row
 * without the store's lock, and only if its `revision` is still the one that they read.
 */
import { defineEntity, type RowOf } from "./entity.js";

export const WEBHOOK = defineEntity({
  name: "Webhook",
  table: "webhooks",
  /** WebhookState says what each means. */
  columns: {
    name: { type: { exact: 64 }, primary: true },
    revision: { type: "bigint" },
    delivered_through: { type: "bigint" },
    /** A JSON list. */
    batches: { type: "longtext" },
    leased_to: { type: { exact: 64 }, nullable: true },
    leased_until: { type: "bigint", nullable: true },
    failures: { type: "int" },
    failing_since: { type: "bigint", nullable: true },
    last_error: { type: "longtext", nullable: true },
    retry_at: { type: "bigint", nullable: true },
    paused_at: { type: "bigint", nullable: true },
    last_delivery_at: { type: "bigint", nullable: true },
    last_loss_at: { type: "bigint", nullable: true },
  },
});

export type WebhookRow = RowOf<typeof WEBHOOK>;

/** One request's worth of the log: from the end of the batch before it, up to and including `through`. */
export type Batch = {
  readonly id: string;
  readonly through: number;
  /** The wait that the receiver asked for when it last refused the batch. */
  readonly retryAfterMs?: number;
} & (
  | {
      readonly type: "reaction.events";
      /**
       * Identifies the settings that picked the batch's events. If they have changed, the same batch cannot be sent
       * again.
       */
      readonly selection: string;
    }
  | { readonly type: "events.lost"; readonly noticedAt: number }
);

export interface WebhookState {
  readonly name: string;
  /** Rises with every change to the row. */
  readonly revision: number;
  /** The number in the log up to which nothing is left to send. */
  readonly deliveredThrough: number;
  /** What is to be sent next, in order. Any of them may have been sent already. */
  readonly batches: readonly Batch[];
  /** The one sender that may send, and until when. */
  readonly leasedTo: string | null;
  readonly leasedUntil: number | null;
  /** The attempts that have failed in a row. */
  readonly failures: number;
  readonly failingSince: number | null;
  readonly lastError: string | null;
  readonly retryAt: number | null;
  readonly pausedAt: number | null;
  readonly lastDeliveryAt: number | null;
  /** When undelivered events were last found to have left the log. */
  readonly lastLossAt: number | null;
}

export function webhookStateOf(row: WebhookRow): WebhookState {
  return {
    name: row.name,
    revision: row.revision,
    deliveredThrough: row.delivered_through,
    batches: JSON.parse(row.batches) as Batch[],
    leasedTo: row.leased_to,
    leasedUntil: row.leased_until,
    failures: row.failures,
    failingSince: row.failing_since,
    lastError: row.last_error,
    retryAt: row.retry_at,
    pausedAt: row.paused_at,
    lastDeliveryAt: row.last_delivery_at,
    lastLossAt: row.last_loss_at,
  };
}

export function webhookRow(state: WebhookState): WebhookRow {
  return {
    name: state.name,
    revision: state.revision,
    delivered_through: state.deliveredThrough,
    batches: JSON.stringify(state.batches),
    leased_to: state.leasedTo,
    leased_until: state.leasedUntil,
    failures: state.failures,
    failing_since: state.failingSince,
    last_error: state.lastError,
    retry_at: state.retryAt,
    paused_at: state.pausedAt,
    last_delivery_at: state.lastDeliveryAt,
    last_loss_at: state.lastLossAt,
  };
}
