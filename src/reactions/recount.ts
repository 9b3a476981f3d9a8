/**
 * Rebuilds the counters and totals from the reactions, a range of reactants at a time. Each range is grouped,
 * compared and corrected under the write lock, so a vote cast meanwhile is never lost.
 */
import type { Counter, ReactantRecord } from "../domain/model.js";
import type { Catalog } from "../domain/reaction-types.js";
import { checkName, refId } from "../domain/refs.js";
import type { Queryable, Transaction } from "../storage/database.js";
import type { ReactantRow } from "../storage/records.js";
import { allOf, isIn, Sql, sql, type SqlValue } from "../storage/sql.js";
import type { Store } from "../storage/store.js";
import { PLACE_COLUMNS, TOTAL_COLUMNS, totalRow } from "./aggregate-rows.js";
import type { Ledger } from "./ledger.js";
import type { Writer } from "./writer.js";

const STEP = 2000;

export interface RecountFilter {
  reactantType?: string | null;
  reactionType?: string | null;
}

export interface RecountResult {
  /** Reactants looked at. */
  checked: number;
  /** Reactants that had a wrong aggregate. */
  corrected: number;
}

interface Range {
  readonly checked: number;
  readonly drifted: readonly { stored: ReactantRecord; counters: readonly Counter[] }[];
  /** The id that the next range starts after; null when this one was the last. */
  readonly next: number | null;
}

type RangeRow = ReactantRow & { id: number; misplaced: number } & Record<`total_${number}`, SqlValue>;

const TOTAL_VALUES = TOTAL_COLUMNS.slice(0, -PLACE_COLUMNS.length);

/** True where the aggregate row `alias` repeats its reactant's place wrongly. */
function misplaced(alias: string): Sql {
  return new Sql(`(COALESCE(${alias}.ranked_type, '') <> CASE WHEN r.hidden THEN '' ELSE r.type END
    OR ${alias}.reactant_key <> r.reactant_key OR COALESCE(${alias}.group_key, '') <> COALESCE(r.group_key, '')
    OR ${alias}.created_at <> r.created_at)`);
}

function selectRange({ records, layout: { tables } }: Store, after: number): Sql {
  const totals = new Sql(TOTAL_VALUES.map((column, at) => `t.${column} AS total_${at}`).join());
  return sql`SELECT ${records.reactantColumns}, ${totals}, ${misplaced("t")} OR EXISTS (
      SELECT 1 FROM ${tables.reaction_counters} p WHERE p.reactant_id = r.id AND ${misplaced("p")}) AS misplaced
    FROM ${tables.reactants} r LEFT JOIN ${tables.reaction_totals} t ON t.reactant_id = r.id
    WHERE r.id > ${after} ORDER BY r.id LIMIT ${STEP}`;
}

async function countReactions(store: Store, from: Queryable, where: Sql): Promise<Map<number, Counter[]>> {
  const { layout, database } = store;
  const rows = await from.query<Counter & { id: number }>(sql`
    SELECT reactant_id AS id, type_id AS typeId, COUNT(*) AS count, SUM(rate_hundredths) AS rates
    FROM ${layout.tables.reactions} ${database.dialect.useIndex(layout.keyName("reactions", "by_reactant"))}
    WHERE ${where} GROUP BY reactant_id, type_id`);
  const byReactant = new Map<number, Counter[]>();
  for (const { id, typeId, count, rates } of rows) {
    byReactant.set(id, [...(byReactant.get(id) ?? []), { typeId, count, rates }]);
  }
  return byReactant;
}

function sameCounters(a: readonly Counter[], b: readonly Counter[]): boolean {
  const inB = (x: Counter): boolean =>
    b.some((y) => x.typeId === y.typeId && x.count === y.count && x.rates === y.rates);
  return a.length === b.length && a.every(inB);
}

async function inspectRange(
  store: Store,
  from: Queryable,
  catalog: Catalog,
  after: number,
  { reactantType, reactionType }: RecountFilter,
): Promise<Range> {
  const typeId = typeof reactionType === "string" ? catalog.named(reactionType).id : undefined;
  const onlyType = typeof reactantType === "string" ? checkName(reactantType, "reactant type") : undefined;
  const range = await from.query<RangeRow>(selectRange(store, after));
  const last = range.at(-1)?.id ?? after;
  const rows = range.filter((row) => onlyType === undefined || row.type === onlyType);
  const inRange =
    rows.length === range.length
      ? sql`reactant_id > ${after} AND reactant_id <= ${last}`
      : isIn(
          sql`reactant_id`,
          rows.map(({ id }) => id),
        );
  const counted = await countReactions(
    store,
    from,
    allOf(inRange, typeId !== undefined && sql`type_id = ${typeId}`),
  );

  const drifted = rows.flatMap((row) => {
    const stored = store.records.reactant(row);
    if (!stored) return [];
    const kept = typeId === undefined ? [] : stored.counters.filter((counter) => counter.typeId !== typeId);
    const counters = [...kept, ...(counted.get(row.id) ?? [])];
    const total = totalRow({ ...stored, counters }, catalog);
    const rightTotal = TOTAL_VALUES.every((_column, at) => row[`total_${at}`] === total[at]);
    return rightTotal && !row.misplaced && sameCounters(stored.counters, counters)
      ? []
      : [{ stored, counters }];
  });
  return { checked: rows.length, drifted, next: range.length < STEP ? null : last };
}

async function repairRange(
  store: Store,
  ledger: Ledger,
  transaction: Transaction,
  after: number,
  filter: RecountFilter,
): Promise<Range> {
  const range = await inspectRange(store, transaction, ledger.catalog, after, filter);
  for (const { stored, counters } of range.drifted) {
    ledger.reactants.stored.set(refId(stored), stored);
    ledger.saveReactant({ ...stored, counters });
    ledger.repaired.add(stored.id);
  }
  return range;
}

async function overAllRanges(step: (after: number) => Promise<Range>): Promise<RecountResult> {
  const result = { checked: 0, corrected: 0 };
  for (let after: number | null = 0; after !== null;) {
    const range: Range = await step(after);
    result.checked += range.checked;
    result.corrected += range.drifted.length;
    after = range.next;
  }
  return result;
}

export function recount(writer: Writer, filter: RecountFilter): Promise<RecountResult> {
  return overAllRanges((after) =>
    writer.task([], (ledger, transaction) => repairRange(writer.store, ledger, transaction, after, filter)),
  );
}

/** What a recount would correct. It writes nothing and takes no lock. */
export function findDrift(store: Store, filter: RecountFilter): Promise<RecountResult> {
  return overAllRanges((after) =>
    store.database.snapshot(async (snapshot) =>
      inspectRange(store, snapshot, await store.catalog(snapshot), after, filter),
    ),
  );
}

/** Brings the totals up to a changed mass. Its progress is stored, so any process can take it over. */
export async function finishReweighing(writer: Writer): Promise<void> {
  const { store } = writer;
  while ((await store.state(store.database)).reweighAfter !== null) {
    await writer.task([], async (ledger, transaction) => {
      const after = ledger.state.reweighAfter;
      if (after !== null)
        ledger.state.reweighAfter = (await repairRange(store, ledger, transaction, after, {})).next;
    });
  }
}
