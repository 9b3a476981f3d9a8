/** A restore sets a store's counters back, to numbers that clients have already seen. This moves them past all of those. */
import type { Tenant } from "../../tenants/tenant.js";

/**
 * What was given out after the backup is lost, so the clock has to stand in for it. No store uses up a million
 * numbers a second, which keeps the microseconds since 1970 ahead of any counter, even one that an earlier restore
 * moved. They stay safe integers until the year 2255.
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
