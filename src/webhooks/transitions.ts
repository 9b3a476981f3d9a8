/** What each thing that can happen to a webhook does to its state. Nothing here reads or writes. */
import { HOUR_MS } from "../domain/time.js";
import type { Batch, WebhookState } from "../storage/entities/webhook.js";
import { newMessageId, type Answer } from "./receiver.js";

const FIRST_RETRY_MS = 5000;
const LONGEST_RETRY_MS = HOUR_MS;
const GIVE_UP_AFTER_MS = 72 * HOUR_MS;
const GONE = 410;

const NO_FAILURE = { failures: 0, failingSince: null, lastError: null, retryAt: null, pausedAt: null };
const NO_LEASE = { leasedTo: null, leasedUntil: null };

export function newState(name: string, head: number): WebhookState {
  const history = { lastDeliveryAt: null, lastLossAt: null };
  return { name, revision: 0, deliveredThrough: head, batches: [], ...NO_LEASE, ...NO_FAILURE, ...history };
}

export const released = (state: WebhookState): WebhookState => ({ ...state, ...NO_LEASE });

export const resumed = (state: WebhookState): WebhookState => ({ ...state, ...NO_FAILURE });

/** The receiver has taken `batch`, which must be the first of the state's batches. */
export function delivered(state: WebhookState, batch: Batch, now: number): WebhookState {
  const batches = state.batches.slice(1);
  return { ...state, ...NO_FAILURE, deliveredThrough: batch.through, batches, lastDeliveryAt: now };
}

/** The wait after the last failure. It doubles with each one, and is longer if the receiver asked for that. */
export function retryWaitMs({ failures, batches }: WebhookState): number {
  const backoffMs = Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), LONGEST_RETRY_MS);
  return Math.max(backoffMs, batches[0]?.retryAfterMs ?? 0);
}

/** The receiver has not taken the first of the state's batches. */
export function failed(
  state: WebhookState,
  { status, error, retryAfterMs }: Answer,
  now: number,
): WebhookState {
  const failingSince = state.failingSince ?? now;
  const batches = state.batches.map((batch, at) => (at === 0 ? { ...batch, retryAfterMs } : batch));
  const failing = { ...state, batches, failures: state.failures + 1, failingSince, lastError: error };
  return status === GONE || now - failingSince >= GIVE_UP_AFTER_MS
    ? { ...failing, retryAt: null, pausedAt: now }
    : { ...failing, retryAt: now + retryWaitMs(failing), pausedAt: null };
}

export const hasLossNotice = ({ batches }: WebhookState): boolean => batches[0]?.type === "events.lost";

/**
 * The state with a notice of the gap in place of its batches, or undefined if the log has lost nothing more. A notice
 * that has not been sent yet is replaced by one that covers both gaps.
 */
export function withLoss(state: WebhookState, trimmedEvent: number, now: number): WebhookState | undefined {
  const [first] = state.batches;
  const accountedFor = first?.type === "events.lost" ? first.through : state.deliveredThrough;
  if (trimmedEvent <= accountedFor) return undefined;
  const notice: Batch = { type: "events.lost", id: newMessageId(), through: trimmedEvent, noticedAt: now };
  return { ...state, batches: [notice], lastLossAt: now };
}
