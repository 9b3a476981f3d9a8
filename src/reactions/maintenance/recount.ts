/**
 * Corrects the aggregates that have drifted. The reactions are counted in a snapshot, with no lock. Under the lock,
 * the events since are added to that count, so a vote cast meanwhile is never lost.
 */
import { chunksOf } from "../../domain/chunks.js";
import { PlauditError } from "../../domain/errors.js";
import { addToCounters, type ReactionCount } from "../../domain/model.js";
import { refId, type Ref } from "../../domain/refs.js";
import type { Queryable, Transaction } from "../../database/database.js";
import { sql } from "../../database/sql.js";
import { rateRow, REACTION_RATE, type RateRow } from "../../storage/entities/reaction-rate.js";
import { eventsTellAll, MOVED_A_COUNTER } from "../../storage/event-log.js";
import type { StoreState } from "../../storage/entities/store.js";
import type { Store } from "../../storage/store.js";
import type { Jobs } from "../jobs/jobs.js";
import { catchUpWithLog } from "./catch-up.js";
import { inspectRange, type Drifted, type Range, type RecountFilter } from "./drift.js";
import { deleteIfEmpty } from "../write/ledger-saving.js";
import type { Ledger } from "../write/ledger.js";
import type { Writer } from "../write/writer.js";

const REPAIRS_PER_STEP = 200;
const MAX_ATTEMPTS = 20;

export interface RecountResult {
  /** Reactants looked at. */
  checked: number;
  /** Reactants that had a wrong aggregate. */
  corrected: number;
}

/** A reaction that an event brought or took away, for which the count is 1 or -1. */
interface Change extends Ref, Omit<ReactionCount, "typeId"> {
  readonly typeName: string;
}

async function readChanges(store: Store, from: Queryable, after: number, through: number): Promise<Change[]> {
  type Row = Change & { previous: number | null; previousInfluence: number };
  const rows = await from.query<Row>(sql`SELECT e.reactant_type AS type,
      e.reactant_key AS \`key\`, e.reaction_type AS typeName, e.rate_hundredths AS rate, e.influence,
      e.previous_rate_hundredths AS previous, e.previous_influence AS previousInfluence,
      CASE e.kind WHEN 'REMOVED' THEN -1 ELSE 1 END AS count
    FROM ${store.layout.tables.events} e WHERE e.sequence > ${after} AND e.sequence <= ${through} AND ${MOVED_A_COUNTER}
    ORDER BY e.sequence`);
  return rows.flatMap((row) =>
    row.previous === null
      ? [row]
      : [row, { ...row, rate: row.previous, influence: row.previousInfluence, count: -1 }],
  );
}

/** The drifted reactants of one range, and the events on them since it was read. */
class Repair {
  private readonly changes: Map<string, Change[]>;
  private reached: number;

  constructor(
    private readonly writer: Writer,
    private readonly readAt: StoreState,
    drifted: readonly Drifted[],
  ) {
    this.changes = new Map(drifted.map(({ stored }) => [refId(stored), []]));
    this.reached = readAt.sequence;
  }

  /** Gives how many it corrected. One that was changed in a way that the log does not tell is left. */
  async correct(some: readonly Drifted[]): Promise<number> {
    const { store } = this.writer;
    this.reached = await catchUpWithLog(store, this.reached, async (from, after, through) => {
      for (const change of await readChanges(store, from, after, through))
        this.changes.get(refId(change))?.push(change);
    });
    const needs = some.map(({ stored }) => ({ reactant: stored }));
    return this.writer.task(needs, (ledger, transaction) => this.write(ledger, transaction, some));
  }

  private async write(ledger: Ledger, transaction: Transaction, some: readonly Drifted[]): Promise<number> {
    const { readAt, reached } = this;
    const { storedState: now } = ledger;
    const changed = some.filter(({ stored }) => ledger.reactant(stored)?.version !== stored.version);
    const logTellsAll = eventsTellAll(now, readAt.sequence) && now.typesVersion === readAt.typesVersion;
    const newest =
      logTellsAll && changed.length > 0
        ? await readChanges(this.writer.store, transaction, reached, now.sequence)
        : [];
    let corrected = 0;
    const rates: RateRow[] = [];
    for (const drifted of some) {
      const { stored } = drifted;
      const current = ledger.reactant(stored);
      if (current?.id !== stored.id || (changed.includes(drifted) && !logTellsAll)) continue;
      const id = refId(stored);
      const since = [...(this.changes.get(id) ?? []), ...newest.filter((it) => refId(it) === id)].map(
        (change) => ({
          ...change,
          typeId: ledger.catalog.named(change.typeName).id,
        }),
      );
      ledger.saveReactant({ ...current, counters: since.reduce(addToCounters, drifted.counters) });
      for (const right of drifted.rates) {
        const own = since.filter(({ typeId, rate }) => typeId === right.typeId && rate === right.rate);
        rates.push(
          rateRow(stored.id, { ...right, count: own.reduce((sum, { count }) => sum + count, right.count) }),
        );
      }
      ledger.repaired.add(stored.id);
      corrected++;
    }
    const { store } = this.writer;
    const emptied = rates.filter(({ count }) => count === 0);
    if (rates.length > 0)
      ledger.writes.push(store.upsert(REACTION_RATE, rates), deleteIfEmpty(store, emptied));
    return corrected;
  }
}

async function repairRange(
  writer: Writer,
  after: number,
  filter: RecountFilter,
): Promise<Range & { corrected: number }> {
  let corrected = 0;
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const range = await inspectRange(writer.store, after, filter);
    const repair = new Repair(writer, range.state, range.drifted);
    const before = corrected;
    for (const some of chunksOf(range.drifted, REPAIRS_PER_STEP)) corrected += await repair.correct(some);
    if (corrected - before === range.drifted.length) return { ...range, corrected };
  }
  throw new PlauditError(
    "UNAVAILABLE",
    "An import keeps changing what is being recounted. Try again when it has ended.",
  );
}

export async function recount(jobs: Jobs, filter: RecountFilter): Promise<RecountResult> {
  const result = { checked: 0, corrected: 0 };
  for (let after: number | null = 0; after !== null;) {
    const range: Awaited<ReturnType<typeof repairRange>> = await repairRange(jobs.writer, after, filter);
    result.checked += range.checked;
    result.corrected += range.corrected;
    after = range.next;
  }
  await jobs.finishAll();
  return result;
}
