/** Reactions over time: the store's, one reactant's or one reacter's. */
import { queryUnion, type Queryable } from "../../database/database.js";
import { allOf, isIn, sql, type Sql } from "../../database/sql.js";
import { badInput } from "../../domain/errors.js";
import { voteOf, type Catalog } from "../../domain/reaction-types.js";
import type { Ref } from "../../domain/refs.js";
import { HOUR_MS } from "../../domain/time.js";
import { IS_COUNTED } from "../../storage/entities/reaction.js";
import type { Store } from "../../storage/store.js";
import type { Reads } from "../read/reads.js";
import { Findings } from "./findings.js";
import { scanAlone } from "./one-at-a-time.js";
import { emptyTally, type Tally } from "./tallies.js";

export const MAX_INTERVALS = 100;
/** Past this many reactions counting is slow, so the counts of intervals that have ended are cached for a few minutes. */
const LARGE_COUNT = 100_000;

export interface ActivityRequest {
  /** Default: the earliest reaction. */
  readonly since?: Date | null;
  /** Default: now. */
  readonly until?: Date | null;
  readonly intervals: number;
  readonly reactant?: Ref | null;
  readonly reacter?: Ref | null;
}

export interface Interval extends Tally {
  readonly since: Date;
  readonly until: Date;
}

const endedIntervals = new Findings<Interval>();

/** The reactions `x` that are looked at, through the index that has them in order of time. */
interface Subject {
  readonly from: Sql;
  readonly where: Sql;
  ofTypes(ids: readonly number[]): Sql;
  /** Conditions that together cover these reactions. For each, the index has the earliest one first. */
  parts(catalog: Catalog): Sql[];
}

async function subjectOf(reads: Reads, { reactant, reacter }: ActivityRequest): Promise<Subject> {
  const { store } = reads;
  const through = (index: "by_time" | "by_reactant" | "by_reacter"): Sql =>
    sql`${store.layout.tables.reactions} x ${store.useIndex("reactions", index)}`;
  if (reactant && reacter) throw badInput("reactant and reacter each say whose reactions. Give only one.");
  const [owner] = reactant
    ? await reads.reactants([reactant])
    : reacter
      ? await reads.reacters([reacter])
      : [];
  if (!owner) {
    return {
      from: through("by_time"),
      where: IS_COUNTED,
      ofTypes: (ids) => isIn(sql`x.type_id`, ids),
      parts: ({ all }) => all.map(({ id }) => sql`x.type_id = ${id}`),
    };
  }
  return {
    from: through(reactant ? "by_reactant" : "by_reacter"),
    // A reacter's own activity includes uncounted reactions, so that staff can review a discount.
    where: reactant
      ? sql`x.reactant_id = ${owner.rowId} AND ${IS_COUNTED}`
      : sql`x.reacter_id = ${owner.rowId}`,
    ofTypes: (ids) => isIn(sql`x.type_id + 0`, ids),
    parts: () => [allOf()],
  };
}

async function earliest(snapshot: Queryable, subject: Subject, catalog: Catalog): Promise<number> {
  const first = (part: Sql): Sql => sql`SELECT * FROM (SELECT x.created_at AS made FROM ${subject.from}
    WHERE ${subject.where} AND ${part} ORDER BY x.created_at LIMIT 1) earliest`;
  const rows = await queryUnion<{ made: number }>(snapshot, subject.parts(catalog).map(first));
  return rows.reduce((time, { made }) => Math.min(time, made), Infinity);
}

/** Counting a range of an index is several times quicker than grouping its rows, so each interval has its own counts. */
async function count(
  snapshot: Queryable,
  subject: Subject,
  { all }: Catalog,
  intervals: readonly Interval[],
): Promise<void> {
  const selects = (["up", "down", undefined] as const).flatMap((vote) => {
    const ids = all.flatMap((type) => (voteOf(type) === vote ? type.id : []));
    return (ids.length === 0 ? [] : intervals).map(
      ({ since, until }, at) => sql`SELECT ${at} AS place, ${vote ?? ""} AS vote, COUNT(*) AS reactions
        FROM ${subject.from} WHERE ${subject.where} AND ${subject.ofTypes(ids)}
          AND x.created_at >= ${since.getTime()} AND x.created_at < ${until.getTime()}`,
    );
  });
  type Row = { place: number; vote: "up" | "down" | ""; reactions: number };
  for (const { place, vote, reactions } of await queryUnion<Row>(snapshot, selects)) {
    intervals[place]!.count += reactions;
    if (vote) intervals[place]![vote] += reactions;
  }
}

async function countWholeStore(
  store: Store,
  snapshot: Queryable,
  subject: Subject,
  catalog: Catalog,
  intervals: readonly Interval[],
): Promise<Interval[]> {
  const now = store.clock.now();
  const keyOf = ({ since, until }: Interval): string => `${catalog.version} ${+since} ${+until}`;
  const known = intervals.map((interval) => endedIntervals.get(store, keyOf(interval)));
  const unknown = intervals.filter((_interval, at) => !known[at]);
  await count(snapshot, subject, catalog, unknown);
  if (unknown.reduce((sum, interval) => sum + interval.count, 0) > LARGE_COUNT) {
    for (const interval of unknown)
      if (+interval.until <= now) endedIntervals.set(store, keyOf(interval), interval);
  }
  return intervals.map((interval, at) => known[at] ?? interval);
}

function divide(since: number, until: number, parts: number): Interval[] {
  const edge = (at: number): Date => new Date(since + Math.round(((until - since) * at) / parts));
  return Array.from({ length: parts }, (_, at) => ({
    since: edge(at),
    until: edge(at + 1),
    ...emptyTally(),
  }));
}

function endOf({ clock }: Store, { since, until, intervals }: ActivityRequest): number {
  if (!Number.isInteger(intervals) || intervals < 1 || intervals > MAX_INTERVALS)
    throw badInput(`intervals is ${intervals}. Give a whole number from 1 to ${MAX_INTERVALS}.`);
  const end = until?.getTime() ?? clock.now() + 1;
  if (since && since.getTime() >= end) throw badInput("since must be before until, which is now by default.");
  return end;
}

/** Equal intervals, the oldest first. Each has the reactions that are stored now and were made in it. */
export async function readActivity(reads: Reads, request: ActivityRequest): Promise<Interval[]> {
  const { store, source } = reads;
  const until = endOf(store, request);
  const subject = await subjectOf(reads, request);
  const isWholeStore = !request.reactant && !request.reacter;
  const read = async (snapshot: Queryable): Promise<Interval[]> => {
    const catalog = await store.catalog(snapshot);
    const since =
      request.since?.getTime() ?? Math.min(await earliest(snapshot, subject, catalog), until - HOUR_MS);
    const intervals = divide(since, until, request.intervals);
    if (isWholeStore) return countWholeStore(store, snapshot, subject, catalog, intervals);
    await count(snapshot, subject, catalog, intervals);
    return intervals;
  };
  return isWholeStore ? scanAlone(reads, read) : source.scan(read);
}
