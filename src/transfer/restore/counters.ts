/** A restore sets a store's counters back, to numbers that clients have already seen. This moves them past all of those. */
import type { Tenant } from "../../tenants/tenant.js";

/**
 * The ids and event numbers that were used after the backup are unknown, so the counters jump to the time in
 * microseconds since 1970. That is ahead of any counter, even one that an earlier restore moved, because no store
 * uses a million numbers a second. It stays a safe integer until the year 2255.
 */
const NUMBERS_PER_MS = 1000;

export function moveCounters({ writer }: Tenant): Promise<void> {
  return writer.task([], (ledger) => {
    const { state } = ledger;
    const unused = ledger.now * NUMBERS_PER_MS;
    state.lastId = Math.max(state.lastId, unused);
    state.sequence = Math.max(state.sequence + 1, unused);
    // Every event cursor from before now counts as trimmed from the log, so its holder reads the state afresh.
    state.lastEvent = state.sequence;
    state.trimmedEvent = state.sequence;
    ledger.touchAll();
    return Promise.resolve();
  });
}
