/**
 * The events table holds two kinds of row in one order. Events are what subscribers hear. After them, each
 * transaction writes one commit record, which tells every process what to refresh.
 */
import type { Queryable } from "../database/database.js";
import { sql, type Sql, type Write } from "../database/sql.js";
import type { ReacterRecord } from "../domain/model.js";
import type { OrMissing } from "./entities/entity.js";
import type { ReacterRow } from "./entities/reacter.js";
import {
  eventOf,
  eventRow,
  INFLUENCED,
  REACTION_EVENT,
  UNCOUNTED,
  type EventRecord,
  type EventRow,
  type LogRow,
  type SentEvent,
} from "./entities/reaction-event.js";
import type { StoreState } from "./entities/store.js";
import type { ReactantChange } from "./reactant-changes.js";
import { onlyRow, type Store } from "./store.js";

export interface LoggedEvent {
  readonly event: SentEvent;
  /** Undefined when the reacter was deleted. */
  readonly reacter: ReacterRecord | undefined;
}

export interface Commit {
  readonly sequence: number;
  /** The number of the commit before it. A reader whose last commit has another number has missed some. */
  readonly previous: number;
  readonly time: number;
  /** Random. By it a writer that lost its connection learns whether the commit happened. */
  readonly token: string;
  readonly reactants: readonly ReactantChange[];
  /** Reactants that are not in `reactants` may have changed too, so every live value must be read again. */
  readonly wakeAll?: true;
  /** `reactants` does not tell how the aggregates changed, so whatever was derived from them must be loaded again. */
  readonly reset?: true;
}

const COMMIT = "COMMIT";
/** True of a row `e` of the log that is an event. */
export const IS_EVENT = sql`e.kind <> ${COMMIT}`;
/** True of a row `e` of the log that is an event for subscribers. */
export const IS_SENT = sql`e.kind NOT IN (${COMMIT}, ${UNCOUNTED}, ${INFLUENCED})`;
/** True of a row `e` of the log that is an event which changed a counter. */
export const MOVED_A_COUNTER = sql`e.kind NOT IN (${COMMIT}, ${UNCOUNTED})`;
/** Rises when a commit record changes its meaning. */
const COMMIT_VERSION = 4;

export function appendToLog(store: Store, events: readonly EventRecord[], commit: Commit): Write {
  const { columnNames: columns } = REACTION_EVENT;
  const commitRow: Partial<LogRow> = {
    sequence: commit.sequence,
    kind: COMMIT,
    occurred_at: commit.time,
    detail: JSON.stringify({ version: COMMIT_VERSION, ...commit }),
  };
  const rows = [
    ...events.map((event) => REACTION_EVENT.valuesOf(eventRow(event))),
    columns.map((name) => commitRow[name] ?? null),
  ];
  return { kind: "insert", table: store.layout.tables.events, columns, rows };
}

/** Selects the commit records in `(after, through]`, oldest first. */
export function selectCommits(store: Store, after: number, through: number): Sql {
  return sql`SELECT detail FROM ${store.layout.tables.events}
    WHERE sequence > ${after} AND sequence <= ${through} AND kind = ${COMMIT} ORDER BY sequence`;
}

export function commitOf({ detail }: { detail: string }): Commit {
  const commit = JSON.parse(detail) as Commit & { version?: number };
  // Of a record in another version only its position in the log is trusted, so it counts as a reset.
  return commit.version === COMMIT_VERSION ? commit : { ...commit, reactants: [], reset: true };
}

export async function readCommits(
  store: Store,
  from: Queryable,
  after: number,
  through: number,
): Promise<Commit[]> {
  return (await from.query<{ detail: string }>(selectCommits(store, after, through))).map(commitOf);
}

/** Whether the commits tell every change to the aggregates in `(after, through]`. */
export function tellsAll(commits: readonly Commit[], after: number, through: number): boolean {
  return (
    commits[0]?.previous === after &&
    commits.at(-1)?.sequence === through &&
    !commits.some(({ reset }) => reset)
  );
}

/** Whether the log has an event for every change to a reaction since `sequence`. */
export function eventsTellAll(state: StoreState, sequence: number): boolean {
  return state.lastSilentChange <= sequence && state.trimmedEvent <= sequence;
}

/** `trimmed` is the newest event that was trimmed. */
type LogState = Pick<StoreState, "typesVersion" | "sealedUntil"> & { trimmed: number };

/**
 * The first `limit` events in `(after, through]`, and the store's state as of the same instant.
 * `matching` is a condition on the alias `e`.
 */
export async function readEvents(
  store: Store,
  from: Queryable,
  { after, through, limit, matching }: { after: number; through: number; limit: number; matching: Sql },
): Promise<LogState & { events: LoggedEvent[] }> {
  const { tables } = store.layout;
  const { records } = store;
  type Row = LogState & OrMissing<EventRow> & OrMissing<ReacterRow>;
  // No column of an event has the name of one of a reacter.
  const rows = await from.query<Row>(sql`SELECT s.trimmed_event AS trimmed, s.types_version AS typesVersion,
      COALESCE(s.sealed_until, 0) AS sealedUntil, ${records.columnsOf(REACTION_EVENT, "e")}, ${records.reacterColumns}
    FROM ${tables.store} s
    LEFT JOIN (SELECT * FROM ${tables.events} e WHERE e.sequence > ${after} AND e.sequence <= ${through}
      AND ${IS_SENT} AND ${matching} ORDER BY e.sequence LIMIT ${limit}) e ON 1 = 1
    LEFT JOIN ${tables.reacters} u ON u.id = e.reacter_id ORDER BY e.sequence`);
  const events = rows.flatMap((row) =>
    row.sequence === null
      ? []
      : { event: eventOf(row), reacter: row.id === null ? undefined : records.reacter(row) },
  );
  const { trimmed, typesVersion, sealedUntil } = onlyRow(rows);
  return { events, trimmed, typesVersion, sealedUntil };
}

/**
 * Finds how much of the log can be trimmed, looking at its oldest `limit` rows. A row has expired if it is older than
 * `cutoff` and its number is at most `keepAfter`. The result has the number of the last expired row, and that of the
 * last event among them, which is 0 if all are commit records.
 */
export async function findExpired(
  store: Store,
  from: Queryable,
  { cutoff, keepAfter }: { cutoff: number; keepAfter: number },
  limit: number,
): Promise<{ through: number; lastEvent: number } | undefined> {
  const rows = await from.query<{ sequence: number; kind: string; occurred_at: number }>(
    sql`SELECT sequence, kind, occurred_at FROM ${store.layout.tables.events} ORDER BY sequence LIMIT ${limit}`,
  );
  const firstKept = rows.findIndex((row) => row.occurred_at >= cutoff || row.sequence > keepAfter);
  const expired = firstKept < 0 ? rows : rows.slice(0, firstKept);
  const through = expired.at(-1)?.sequence;
  if (through === undefined) return undefined;
  return { through, lastEvent: expired.findLast(({ kind }) => kind !== COMMIT)?.sequence ?? 0 };
}
