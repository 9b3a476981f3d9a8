import { HOUR_MS } from "./time.js";

const LONGEST_WAIT_MS = 24 * HOUR_MS;
const JITTER = 0.1;

/**
 * The wait that a Retry-After header asks for, in seconds or as a date. Up to a tenth is added at random, so that
 * senders who were refused together do not return together. Undefined if the header is missing or asks for no wait.
 */
export function retryAfterMs(header: string | null | undefined): number | undefined {
  if (!header) return undefined;
  const askedMs = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  if (!(askedMs > 0)) return undefined;
  return Math.min(Math.ceil(askedMs * (1 + JITTER * Math.random())), LONGEST_WAIT_MS);
}
