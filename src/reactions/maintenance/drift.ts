/** Compares the counters, totals and rates with the reactions, a range of reactants at a time. It takes no lock. */
import { isDeepStrictEqual } from "node:util";
import { addTo } from "../../domain/grouping.js";
import {
  addToCounters,
  counterOf,
  type Counter,
  type RateCount,
  type ReactantRecord,
  type ReactionCount,
} from "../../domain/model.js";
import type { Catalog } from "../../domain/reaction-types.js";
import { checkName } from "../../domain/refs.js";
import type { Queryable } from "../../database/database.js";
import type { CountedReactantRow } from "../../storage/records.js";
import { allOf, isIn, Sql, sql, type SqlValue } from "../../database/sql.js";
import type { StoreState } from "../../storage/entities/store.js";
import type { Store } from "../../storage/store.js";
import { IS_COUNTED } from "../../storage/entities/reaction.js";
import { UNSTORED_RATE } from "../../storage/entities/reaction-rate.js";
import { SUM_COLUMNS, totalRow } from "../../storage/entities/reaction-total.js";
import { readJobs, readParts } from "../jobs/stored-jobs.js";

const RANGE = 1000;
const SUMS = Object.keys(SUM_COLUMNS) as (keyof typeof SUM_COLUMNS)[];

export interface RecountFilter {
  reactantType?: string | null;
  reactionType?: string | null;
}

/** A reactant with its aggregates as they are stored. */
export interface Inspected {
  readonly stored: ReactantRecord;
  /** Whether its total repeats its type, key, group and date rightly. */
  readonly copiesFit: boolean;
  /** Whether the stored total is the one that its stored counters give. */
  readonly totalFits: boolean;
}

export interface Drifted {
  readonly stored: ReactantRecord;
  /** What its counters should have been. */
  readonly counters: readonly Counter[];
  /** The same for those of its rates that were wrong. */
  readonly rates: readonly RateCount[];
}

export interface Range {
  /** The store as it was when the range was read. */
  readonly state: StoreState;
  readonly checked: number;
  readonly drifted: readonly Drifted[];
  /** The id that the next range starts after; null when this one was the last. */
  readonly next: number | null;
}

type InspectedRow = CountedReactantRow & { miscopied: number } & Record<`total_${string}`, SqlValue>;

/** The next reactants after an id, in the order of their ids. */
export async function inspectReactants(
  store: Store,
  from: Queryable,
  catalog: Catalog,
  { after, limit }: { after: number; limit: number },
): Promise<Inspected[]> {
  const { records, layout, database } = store;
  const { tables } = layout;
  // The two key columns may have different collations, which MySQL refuses to compare.
  const key = database.dialect.asBytes(sql`r.reactant_key`);
  const totals = new Sql(SUMS.map((column) => `t.${column} AS total_${column}`).join());
  const rows = await from.query<InspectedRow>(sql`SELECT ${records.reactantColumns}, ${totals},
      (COALESCE(t.ranked_type, '') <> CASE WHEN r.hidden <> 0 THEN '' ELSE r.type END
        OR ${database.dialect.asBytes(sql`t.reactant_key`)} <> ${key}
        OR COALESCE(t.group_key, '') <> COALESCE(r.group_key, '') OR t.created_at <> r.created_at) AS miscopied
    FROM ${tables.reactants} r LEFT JOIN ${tables.reaction_totals} t ON t.reactant_id = r.id
    WHERE r.id > ${after} ORDER BY r.id LIMIT ${limit}`);
  return rows.map((row) => {
    const stored = records.reactant(row);
    const total = totalRow(stored, catalog);
    const totalFits = SUMS.every((column) => row[`total_${column}`] === total[column]);
    return { stored, copiesFit: !row.miscopied, totalFits };
  });
}

function byReactant<Row extends { id: number }>(rows: readonly Row[]): Map<number, Row[]> {
  const lists = new Map<number, Row[]>();
  for (const row of rows) addTo(lists, row.id, row);
  return lists;
}

/** By the reactant's id: its reactions, and its rates as they are stored. `where` must suit both tables. */
async function readRates(
  store: Store,
  from: Queryable,
  where: Sql,
): Promise<{ counted: Map<number, ReactionCount[]>; storedRates: Map<number, RateCount[]> }> {
  const { reactions, reaction_rates } = store.layout.tables;
  const key = sql`reactant_id AS id, type_id AS typeId, rate_hundredths AS rate`;
  const [counted = [], stored = []] = await from.queryAll<ReactionCount & { id: number }>([
    sql`SELECT ${key}, applied_influence AS influence, COUNT(*) AS count
      FROM ${reactions} x ${store.useIndex("reactions", "by_reactant")}
      WHERE ${where} AND ${IS_COUNTED} GROUP BY reactant_id, type_id, rate_hundredths, applied_influence`,
    sql`SELECT ${key}, count FROM ${reaction_rates} WHERE ${where}`,
  ]);
  return { counted: byReactant(counted), storedRates: byReactant(stored) };
}

/** The right count of each rate whose row is wrong, missing or left over. */
function wrongRates(counted: readonly RateCount[], stored: readonly RateCount[]): RateCount[] {
  const keyOf = ({ typeId, rate }: RateCount): string => `${typeId} ${rate}`;
  const wrong = new Map<string, RateCount>();
  for (const it of counted.filter(({ rate }) => rate !== UNSTORED_RATE))
    wrong.set(keyOf(it), { ...it, count: it.count + (wrong.get(keyOf(it))?.count ?? 0) });
  for (const row of stored) {
    const right = wrong.get(keyOf(row));
    if (right?.count === row.count) wrong.delete(keyOf(row));
    else if (!right) wrong.set(keyOf(row), { ...row, count: 0 });
  }
  return [...wrong.values()];
}

function sameCounters(a: readonly Counter[], b: readonly Counter[]): boolean {
  return a.length === b.length && a.every((it) => isDeepStrictEqual(it, counterOf(b, it.typeId)));
}

/** One reactant may have any number of reactions, so this is a scan. */
export function inspectRange(store: Store, after: number, filter: RecountFilter): Promise<Range> {
  const { reactantType, reactionType } = filter;
  return store.database.scan(async (snapshot) => {
    const state = await store.state(snapshot);
    const catalog = await store.catalog(snapshot, state.typesVersion);
    const typeId = typeof reactionType === "string" ? catalog.named(reactionType).id : undefined;
    const onlyType = typeof reactantType === "string" ? checkName(reactantType, "reactant type") : undefined;
    const range = await inspectReactants(store, snapshot, catalog, { after, limit: RANGE });
    const last = range.at(-1)?.stored.id ?? after;
    const wanted = range.filter(({ stored }) => onlyType === undefined || stored.type === onlyType);
    const inRange =
      wanted.length === range.length
        ? sql`reactant_id > ${after} AND reactant_id <= ${last}`
        : isIn(
            sql`reactant_id`,
            wanted.map(({ stored }) => stored.id),
          );
    const { counted, storedRates } = await readRates(
      store,
      snapshot,
      allOf(inRange, typeId !== undefined && sql`type_id = ${typeId}`),
    );

    // A total that a new mass has yet to reach is not wrong.
    const reweighings = await readParts(store, snapshot, "reweigh");
    const reweighedThrough = Math.min(...reweighings.map(({ position = 0 }) => Number(position)));

    const drifted = wanted.flatMap(({ stored, copiesFit, totalFits }) => {
      const kept = typeId === undefined ? [] : stored.counters.filter((counter) => counter.typeId !== typeId);
      const own = counted.get(stored.id) ?? [];
      const counters = own.reduce(addToCounters, kept);
      const rates = wrongRates(own, storedRates.get(stored.id) ?? []);
      const awaitsMass = stored.id > reweighedThrough;
      const isRight = (totalFits || awaitsMass) && copiesFit && sameCounters(stored.counters, counters);
      return isRight && rates.length === 0 ? [] : [{ stored, counters, rates }];
    });
    return { state, checked: wanted.length, drifted, next: range.length < RANGE ? null : last };
  });
}

/** What a recount would correct, and how many jobs are unfinished. */
export async function findDrift(
  store: Store,
  filter: RecountFilter,
): Promise<{ checked: number; corrected: number; unfinishedJobs: number }> {
  let [checked, corrected] = [0, 0];
  for (let after: number | null = 0; after !== null;) {
    const range: Range = await inspectRange(store, after, filter);
    checked += range.checked;
    corrected += range.drifted.length;
    after = range.next;
  }
  return { checked, corrected, unfinishedJobs: (await readJobs(store, store.database)).length };
}
