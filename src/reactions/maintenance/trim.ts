import { findExpired } from "../../storage/event-log.js";
import { sql } from "../../database/sql.js";
import { StepSize } from "../write/step-size.js";
import type { Writer } from "../write/writer.js";

/**
 * Deletes the log's rows from before `cutoff`, oldest first, and notes the newest event that went. Rows with a number
 * above `keepAfter` stay.
 */
export async function trimLog(writer: Writer, cutoff: number, keepAfter = Infinity): Promise<void> {
  const { store } = writer;
  const size = new StepSize();
  while (await findExpired(store, store.database, { cutoff, keepAfter }, 1)) {
    await writer.step(size, [], async (ledger, transaction, rows) => {
      const expired = await findExpired(store, transaction, { cutoff, keepAfter }, rows);
      if (!expired) return;
      ledger.state.trimmedEvent = Math.max(ledger.state.trimmedEvent, expired.lastEvent);
      ledger.writes.push(sql`DELETE FROM ${store.layout.tables.events} WHERE sequence <= ${expired.through}`);
    });
  }
}
