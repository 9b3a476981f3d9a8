import { sql } from "../../database/sql.js";
import { refId } from "../../domain/refs.js";
import type { StateRow } from "../../storage/entities/store.js";
import { eventsTellAll, IS_EVENT } from "../../storage/event-log.js";
import { stateIn } from "../../storage/store.js";
import type { Reads } from "./reads.js";

/** The most log rows that are read. They are decoded without yielding. */
export const MAX_CHANGES_SPAN = 3000;

/**
 * The reacters whose reactions have changed since that number of the log, each by its `refId`. Undefined if the log
 * cannot tell, as after an import or an erasure, or when too much has happened.
 */
export async function readChangedReacters(
  { store, source }: Reads,
  after: number,
): Promise<Set<string> | undefined> {
  const { tables, reacterKey } = store.layout;
  const through = after + MAX_CHANGES_SPAN;
  // The state is read last, so it shows any import or trim that could have left an event out of these rows.
  const [rows = [], stateRows] = await source.queryAll<unknown>([
    sql`SELECT u.type, ${reacterKey.select(sql`u.reacter_key`)} AS reacter_key
      FROM ${tables.events} e LEFT JOIN ${tables.reacters} u ON u.id = e.reacter_id
      WHERE e.sequence > ${after} AND e.sequence <= ${through} AND ${IS_EVENT}`,
    store.selectState,
  ]);
  const state = stateIn(stateRows as StateRow[]);
  const isInSpan = after <= state.sequence && state.sequence <= through;
  if (!isInSpan || !eventsTellAll(state, after) || state.typesVersion > after) return undefined;
  const changed = new Set<string>();
  for (const { type, reacter_key: key } of rows as { type: string; reacter_key: string | null }[]) {
    if (key === null) return undefined;
    changed.add(refId({ type, key }));
  }
  return changed;
}
