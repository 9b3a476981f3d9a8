/**
 * Corrects the aggregates that have drifted. The reactions are counted in a snapshot, with no lock. Under the lock,
 * the events since are added to that count, so a vote cast meanwhile is never lost.
 */
import { chunksOf } from "../../domain/chunks.js";
import { PlauditError } from "../../domain/errors.js";
import { addToCounters, type Counter } from "../../domain/model.js";
import { refId } from "../../domain/refs.js";
import type { Queryable, Transaction } from "../../database/database.js";
import { sql } from "../../database/sql.js";
import type { StoreState } from "../../storage/entities/store.js";
import type { Store } from "../../storage/store.js";
import { eventsTellAll, nearTheEnd } from "./catch-up.js";
import { inspectRange, type Drifted, type Range, type RecountFilter } from "./drift.js";
import type { Ledger } from "../write/ledger.js";
import { finishReweighing } from "./reweigh.js";
import type { Writer } from "../write/writer.js";

const REPAIRS_PER_STEP = 200;
const MAX_ATTEMPTS = 20;

export interface RecountResult {
  /** Reactants looked at. */
  checked: number;
  /** Reactants that had a wrong aggregate. */
  corrected: number;
}

/** What one event did to a reactant's counter of one type. */
interface Change {
  readonly type: string;
  readonly key: string;
  readonly typeName: string;
  readonly count: number;
  readonly rates: number;
}

function readChanges(store: Store, from: Queryable, after: number, through: number): Promise<Change[]> {
  return from.query<Change>(sql`SELECT reactant_type AS type, reactant_key AS \`key\`, reaction_type AS typeName,
      CASE kind WHEN 'ADDED' THEN 1 WHEN 'REMOVED' THEN -1 ELSE 0 END AS count,
      CASE kind WHEN 'REMOVED' THEN -rate_hundredths ELSE rate_hundredths - COALESCE(previous_rate_hundredths, 0) END AS rates
    FROM ${store.layout.tables.events} WHERE sequence > ${after} AND sequence <= ${through} AND reaction_id IS NOT NULL
    ORDER BY sequence`);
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
    this.reached = await nearTheEnd(store, this.reached, async (from, after, through) => {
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
    for (const drifted of some) {
      const { stored } = drifted;
      const current = ledger.reactant(stored);
      if (current?.id !== stored.id || (changed.includes(drifted) && !logTellsAll)) continue;
      const id = refId(stored);
      let counters: readonly Counter[] = drifted.counters;
      for (const change of [...(this.changes.get(id) ?? []), ...newest.filter((it) => refId(it) === id)]) {
        counters = addToCounters(counters, { ...change, typeId: ledger.catalog.named(change.typeName).id });
      }
      ledger.saveReactant({ ...current, counters });
      ledger.repaired.add(stored.id);
      corrected++;
    }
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

export async function recount(writer: Writer, filter: RecountFilter): Promise<RecountResult> {
  const result = { checked: 0, corrected: 0 };
  for (let after: number | null = 0; after !== null;) {
    const range: Awaited<ReturnType<typeof repairRange>> = await repairRange(writer, after, filter);
    result.checked += range.checked;
    result.corrected += range.corrected;
    after = range.next;
  }
  await finishReweighing(writer);
  return result;
}
