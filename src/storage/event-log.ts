/**
 * The events table holds two kinds of row in one order. Events are what subscribers hear. After them, each
 * transaction writes one commit record, which tells every process what to refresh.
 */
import type { EventKind, ReacterRecord } from "../domain/model.js";
import type { Ref } from "../domain/refs.js";
import type { Queryable } from "../database/database.js";
import type { ReacterRow } from "./records.js";
import { sql, type Sql, type SqlValue, type Write } from "../database/sql.js";
import { onlyRow, type Store } from "./store.js";

export interface EventRecord {
  readonly sequence: number;
  readonly kind: EventKind;
  readonly occurredAt: number;
  readonly reactionId: number;
  readonly typeName: string;
  readonly reactant: Ref;
  readonly group: string | null;
  /** Only the id is logged, so that deleting a reacter erases its key from the log too. */
  readonly reacterId: number | null;
  /** Whether the type had public reacters at the time. */
  readonly publicReacter: boolean;
  /** Outsiders do not get it: it is private, and came with public events that name the same reacter. */
  readonly withheld: boolean;
  /** These three are in hundredths. */
  readonly rate: number;
  readonly previousRate: number | null;
  readonly weight: number;
  readonly createdAt: number;
}

export interface LoggedEvent extends EventRecord {
  readonly reacter: ReacterRecord | undefined;
}

/** All that rankings know of a reactant. Tuples, because one pair is logged per change. */
export type Footprint = readonly [
  group: string | null,
  up: number,
  down: number,
  count: number,
  weight: number,
  hot: number,
  counters: readonly (readonly [typeId: number, count: number, rates: number])[],
];

/** A footprint is null while the reactant is hidden or not registered. */
export type Move = readonly [type: string, key: string, before: Footprint | null, after: Footprint | null];

export interface Commit {
  readonly sequence: number;
  /** The commit before it: a follower that was elsewhere has missed some. */
  readonly previous: number;
  readonly time: number;
  /** Random. By it a writer that lost its connection learns whether the commit happened. */
  readonly token: string;
  readonly moves: readonly Move[];
  /** Live values beyond those moved may have changed. */
  readonly wakeAll?: true;
  /** `moves` does not tell how the aggregates changed: whatever was derived from them is void. */
  readonly reset?: true;
}

const COMMIT = "COMMIT";
/** The `detail` of such an event. */
const WITHHELD = "withheld";
/** Rises when a commit record changes its meaning. Those of format 1 have none. */
const COMMIT_VERSION = 2;

const EVENT_COLUMNS = [
  "sequence",
  "kind",
  "occurred_at",
  "reaction_id",
  "reaction_type",
  "reactant_type",
  "reactant_key",
  "group_key",
  "reacter_id",
  "public_reacter",
  "rate_hundredths",
  "previous_rate_hundredths",
  "weight_hundredths",
  "created_at",
  "detail",
];

type EventRow = ReacterRow &
  Omit<EventRecord, "sequence" | "reactant" | "publicReacter" | "reacterId" | "withheld"> & {
    sequence: number | null;
    trimmed: number;
    typesVersion: number;
    detail: string | null;
    reactantType: string;
    reactantKey: string;
    publicReacter: number;
  };

function eventRow(event: EventRecord): SqlValue[] {
  return [
    event.sequence,
    event.kind,
    event.occurredAt,
    event.reactionId,
    event.typeName,
    event.reactant.type,
    event.reactant.key,
    event.group,
    event.reacterId,
    Number(event.publicReacter),
    event.rate,
    event.previousRate,
    event.weight,
    event.createdAt,
    event.withheld ? WITHHELD : null,
  ];
}

export function appendToLog(store: Store, events: readonly EventRecord[], commit: Commit): Write {
  const unused = EVENT_COLUMNS.slice(3, -1).map(() => null);
  const rows = [
    ...events.map(eventRow),
    [commit.sequence, COMMIT, commit.time, ...unused, JSON.stringify({ version: COMMIT_VERSION, ...commit })],
  ];
  return { kind: "insert", table: store.layout.tables.events, columns: EVENT_COLUMNS, rows };
}

/** The commit records in `(after, through]`, oldest first. */
export async function readCommits(
  store: Store,
  from: Queryable,
  after: number,
  through: number,
): Promise<Commit[]> {
  const rows = await from.query<{ detail: string }>(sql`SELECT detail FROM ${store.layout.tables.events}
    WHERE sequence > ${after} AND sequence <= ${through} AND kind = ${COMMIT} ORDER BY sequence`);
  return rows.map(({ detail }) => {
    const commit = JSON.parse(detail) as Commit & { version?: number };
    // Every version says where it stands in the log. What another one says beyond that is not relied on.
    return commit.version === COMMIT_VERSION ? commit : { ...commit, moves: [], reset: true };
  });
}

/** Whether the commits tell every change to the aggregates in `(after, through]`. */
export function tellsAll(commits: readonly Commit[], after: number, through: number): boolean {
  return (
    commits[0]?.previous === after &&
    commits.at(-1)?.sequence === through &&
    !commits.some(({ reset }) => reset)
  );
}

/**
 * The first `limit` events in `(after, through]` and, as of the same instant, the newest event that was trimmed.
 * `matching` is a condition on the alias `e`.
 */
export async function readEvents(
  store: Store,
  from: Queryable,
  { after, through, limit, matching }: { after: number; through: number; limit: number; matching: Sql },
): Promise<{ events: LoggedEvent[]; trimmed: number; typesVersion: number }> {
  const { tables } = store.layout;
  const rows = await from.query<EventRow>(sql`SELECT s.trimmed_event AS trimmed,
      s.types_version AS typesVersion, e.sequence, e.kind, e.detail,
      e.occurred_at AS occurredAt, e.reaction_id AS reactionId, e.reaction_type AS typeName,
      e.reactant_type AS reactantType, e.reactant_key AS reactantKey, e.group_key AS \`group\`,
      e.public_reacter AS publicReacter, e.rate_hundredths AS rate, e.previous_rate_hundredths AS previousRate,
      e.weight_hundredths AS weight, e.created_at AS createdAt, ${store.records.reacterColumns}
    FROM ${tables.store} s
    LEFT JOIN (SELECT * FROM ${tables.events} e WHERE e.sequence > ${after} AND e.sequence <= ${through}
      AND e.kind <> ${COMMIT} AND ${matching} ORDER BY e.sequence LIMIT ${limit}) e ON 1 = 1
    LEFT JOIN ${tables.reacters} u ON u.id = e.reacter_id ORDER BY e.sequence`);
  const events = rows.flatMap((row): LoggedEvent | never[] =>
    row.sequence === null
      ? []
      : {
          sequence: row.sequence,
          kind: row.kind,
          occurredAt: row.occurredAt,
          reactionId: row.reactionId,
          typeName: row.typeName,
          reactant: { type: row.reactantType, key: row.reactantKey },
          group: row.group,
          reacterId: row.reacter_id,
          reacter: store.records.reacter(row),
          publicReacter: row.publicReacter !== 0,
          withheld: row.detail === WITHHELD,
          rate: row.rate,
          previousRate: row.previousRate,
          weight: row.weight,
          createdAt: row.createdAt,
        },
  );
  const { trimmed, typesVersion } = onlyRow(rows);
  return { events, trimmed, typesVersion };
}

/** The oldest rows that are past `cutoff`, up to `limit`: the last one's number, and the last event's among them. */
export async function findExpired(
  store: Store,
  from: Queryable,
  cutoff: number,
  limit: number,
): Promise<{ through: number; lastEvent: number } | undefined> {
  const rows = await from.query<{ sequence: number; kind: string; occurred_at: number }>(
    sql`SELECT sequence, kind, occurred_at FROM ${store.layout.tables.events} ORDER BY sequence LIMIT ${limit}`,
  );
  const firstKept = rows.findIndex((row) => row.occurred_at >= cutoff);
  const expired = firstKept < 0 ? rows : rows.slice(0, firstKept);
  const through = expired.at(-1)?.sequence;
  if (through === undefined) return undefined;
  return { through, lastEvent: expired.findLast(({ kind }) => kind !== COMMIT)?.sequence ?? 0 };
}
