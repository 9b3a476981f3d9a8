/** Reads and writes the webhooks' rows, always on the primary. */
import { sql, type Sql } from "../database/sql.js";
import type { StateRow, StoreState } from "../storage/entities/store.js";
import {
  WEBHOOK,
  webhookRow,
  webhookStateOf,
  type WebhookRow,
  type WebhookState,
} from "../storage/entities/webhook.js";
import { stateIn, type Store } from "../storage/store.js";
import { newState } from "./transitions.js";

function selectRows(store: Store): Sql {
  return sql`SELECT ${store.records.columnsOf(WEBHOOK, "w")} FROM ${store.layout.tables.webhooks} w`;
}

/** Where the log stands, and the rows by name: all of them, or the one that is asked for. */
export async function readStates(
  store: Store,
  name?: string,
): Promise<{ log: StoreState; states: Map<string, WebhookState> }> {
  const select = name === undefined ? selectRows(store) : sql`${selectRows(store)} WHERE w.name = ${name}`;
  const [log, rows] = await store.database.queryAll<unknown>([store.selectState, select]);
  return {
    log: stateIn(log as StateRow[]),
    states: new Map((rows as WebhookRow[]).map((row) => [row.name, webhookStateOf(row)])),
  };
}

/** Creates the webhook's row, unless it has one. It starts at the head of the log, and so gets no earlier event. */
export async function createState(store: Store, name: string): Promise<void> {
  const { log, states } = await readStates(store, name);
  if (states.has(name)) return;
  const row = webhookRow(newState(name, log.sequence));
  // Without key columns it is a plain insert, which fails where an upsert would overwrite another process's row.
  const insert = { ...store.upsert(WEBHOOK, [row]), keyColumns: undefined };
  try {
    await store.database.transaction((transaction) => transaction.commit([insert]));
  } catch (error) {
    // Another process that started at the same time may have been first.
    if (!(await readStates(store, name)).states.has(name)) throw error;
  }
}

/**
 * Stores `state`, and gives it back with its new revision. If the row has changed since `state` was read, it stores
 * nothing and gives undefined. That stops a sender that stalled past its lease: whoever took over has changed the row.
 */
export function saveState(store: Store, state: WebhookState): Promise<WebhookState | undefined> {
  const { database, layout } = store;
  return database.transaction(async (transaction) => {
    const [stored] = await transaction.query<Pick<WebhookRow, "revision">>(
      sql`SELECT revision FROM ${layout.tables.webhooks} WHERE name = ${state.name} ${database.dialect.forUpdate}`,
    );
    if (stored?.revision !== state.revision) return undefined;
    const saved = { ...state, revision: state.revision + 1 };
    await transaction.commit([store.upsert(WEBHOOK, [webhookRow(saved)])]);
    return saved;
  });
}
