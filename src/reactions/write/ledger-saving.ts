/** Turns what a ledger decided into statements: a few per table, whatever the size of the batch. */
import { isIn, quoteName, sql, type Sql, type SqlValue, type Write } from "../../database/sql.js";
import type { StoredExtra } from "../../domain/extra-columns.js";
import { counterOf } from "../../domain/model.js";
import type { Entity, EntityDefinition, RowOf } from "../../storage/entities/entity.js";
import { MODERATION_ENTRY } from "../../storage/entities/moderation-entry.js";
import { REACTANT, reactantRow } from "../../storage/entities/reactant.js";
import { REACTER, reacterRow } from "../../storage/entities/reacter.js";
import { REACTION, reactionRow } from "../../storage/entities/reaction.js";
import { counterRow, REACTION_COUNTER, type CounterRow } from "../../storage/entities/reaction-counter.js";
import { rateRow, REACTION_RATE, UNSTORED_RATE, type RateRow } from "../../storage/entities/reaction-rate.js";
import {
  COPIED_COLUMNS,
  REACTION_TOTAL,
  sameCopies,
  totalRow,
  type TotalRow,
} from "../../storage/entities/reaction-total.js";
import { appendToLog, type Commit } from "../../storage/event-log.js";
import type { Layout } from "../../storage/layout.js";
import type { Store } from "../../storage/store.js";
import { tombstoneWrites } from "../../storage/tombstones.js";
import { commitRecord } from "./commit-record.js";
import { discountWrites } from "./discount-upkeep.js";
import type { Ledger } from "./ledger.js";
import { registrationWrites } from "./registration-limit.js";

interface WithId {
  readonly id: number;
  readonly extra: StoredExtra;
}

function deleteByIds(table: Sql, column: Sql, ids: readonly number[]): Write[] {
  return ids.length === 0 ? [] : [sql`DELETE FROM ${table} WHERE ${isIn(column, ids)}`];
}

/**
 * Plain inserts and updates, never an upsert: a unique index that the application added would make
 * MySQL's upsert overwrite some other row.
 */
function diff<Of extends EntityDefinition & { table: keyof Layout["extra"] }, Record extends WithId>(
  layout: Layout,
  entity: Entity<Of>,
  rowOf: (record: Record) => RowOf<Of>,
  draft: {
    stored: ReadonlyMap<string, Record | readonly Record[]>;
    changed: ReadonlyMap<string, Record | readonly Record[] | undefined>;
  },
): { deletes: Write[]; saves: Write[]; any: boolean } {
  const extra = layout.extra[entity.table].names;
  const values = (record: Record): SqlValue[] =>
    entity.valuesOf(rowOf(record)).concat(extra.map((name) => record.extra[name] ?? null));
  const listOf = (entry: Record | readonly Record[] | undefined): readonly Record[] =>
    entry === undefined ? [] : "id" in entry ? [entry] : entry;

  const gone = new Map<number, Record>();
  for (const key of draft.changed.keys()) {
    for (const record of listOf(draft.stored.get(key))) gone.set(record.id, record);
  }
  const [inserts, updates]: [SqlValue[][], SqlValue[][]] = [[], []];
  for (const entry of draft.changed.values()) {
    for (const record of listOf(entry)) {
      const before = gone.get(record.id);
      const row = values(record);
      gone.delete(record.id);
      if (!before) inserts.push(row);
      else if (values(before).some((value, at) => value !== row[at]))
        updates.push([...row.slice(1), record.id]);
    }
  }

  const table = layout.tables[entity.table];
  const columns = [...entity.columnNames, ...extra];
  const saves: Write[] = [];
  if (updates.length > 0) {
    // The first column is the id.
    const assignments = columns
      .slice(1)
      .map((column) => `${quoteName(column)} = ?`)
      .join();
    saves.push({ kind: "each", text: `UPDATE ${table.text} SET ${assignments} WHERE id = ?`, rows: updates });
  }
  if (inserts.length > 0) saves.push({ kind: "insert", table, columns, rows: inserts });
  return { deletes: deleteByIds(table, sql`id`, [...gone.keys()]), saves, any: saves.length + gone.size > 0 };
}

function aggregateWrites(store: Store, ledger: Ledger): { deletes: Write[]; saves: Write[] } {
  const { layout, database } = store;
  const { reaction_counters, reaction_totals, reaction_rates } = layout.tables;
  const [counters, totals]: [CounterRow[], TotalRow[]] = [[], []];
  const emptied: [number, number][] = [];
  const deleted: number[] = [];
  let unchanged = Object.keys(COPIED_COLUMNS);
  for (const [key, after] of ledger.reactants.changed) {
    const before = ledger.reactants.stored.get(key);
    if (!after) {
      if (before) deleted.push(before.id);
      continue;
    }
    const isRepaired = ledger.repaired.has(after.id);
    if (isRepaired || (before && !sameCopies(before, after))) unchanged = [];
    totals.push(totalRow(after, ledger.catalog));
    for (const counter of after.counters) {
      if (isRepaired || !before?.counters.includes(counter)) counters.push(counterRow(after.id, counter));
    }
    for (const { typeId } of before?.counters ?? []) {
      if (!counterOf(after.counters, typeId)) emptied.push([after.id, typeId]);
    }
  }
  const deletes = [reaction_counters, reaction_totals, reaction_rates].flatMap((table) =>
    deleteByIds(table, sql`reactant_id`, deleted),
  );
  if (emptied.length > 0) {
    const isEmptied = database.dialect.pairIn(sql`reactant_id`, sql`type_id`, emptied);
    // With the pairs alone, MariaDB would scan the table in a DELETE.
    const onReactants = isIn(
      sql`reactant_id`,
      emptied.map(([id]) => id),
    );
    deletes.push(sql`DELETE FROM ${reaction_counters} WHERE ${onReactants} AND ${isEmptied}`);
  }
  return {
    deletes,
    saves: [
      store.upsert(REACTION_COUNTER, counters),
      store.upsert(REACTION_TOTAL, totals, unchanged),
      ...rateWrites(store, ledger, deleted),
    ],
  };
}

/** The rates are added to where they are stored, so that no vote has to read them. */
function rateWrites(store: Store, ledger: Ledger, deletedIds: readonly number[]): Write[] {
  const rows = new Map<string, RateRow>();
  ledger.forEachCountedChange(({ reactantId, typeId, rate }, sign) => {
    if (rate === UNSTORED_RATE || deletedIds.includes(reactantId)) return;
    const key = `${reactantId} ${typeId} ${rate}`;
    rows.set(key, rateRow(reactantId, { typeId, rate, count: (rows.get(key)?.count ?? 0) + sign }));
  });
  const changed = [...rows.values()].filter(({ count }) => count !== 0);
  if (changed.length === 0) return [];
  const lowered = changed.filter(({ count }) => count < 0);
  return [{ ...store.upsert(REACTION_RATE, changed), adds: true }, deleteIfEmpty(store, lowered)];
}

export function deleteIfEmpty({ layout }: Store, rows: readonly RateRow[]): Write {
  return {
    kind: "each",
    text: `DELETE FROM ${layout.tables.reaction_rates.text}
      WHERE reactant_id = ? AND type_id = ? AND rate_hundredths = ? AND count = 0`,
    rows: rows.map((row) => [row.reactant_id, row.type_id, row.rate_hundredths]),
  };
}

/** Undefined when the ledger changed nothing. */
export function closeLedger(store: Store, ledger: Ledger): { commit: Commit; writes: Write[] } | undefined {
  const reacters = diff(store.layout, REACTER, reacterRow, ledger.reacters);
  const { state, storedState } = ledger;
  const discounts = discountWrites(store, ledger);
  const hasOwnWrites = ledger.entries.length > 0 || ledger.writes.length > 0;
  if (state.sequence === storedState.sequence && !reacters.any && !hasOwnWrites) return undefined;

  const reactants = diff(store.layout, REACTANT, reactantRow, ledger.reactants);
  const reactions = diff(store.layout, REACTION, reactionRow, ledger.reactions);
  const aggregates = aggregateWrites(store, ledger);
  const commit = commitRecord(ledger);
  const writes = [
    ...[reactions, aggregates, reactants].flatMap(({ deletes }) => deletes),
    ...[reacters, reactants, reactions, aggregates].flatMap(({ saves }) => saves),
    // Last, as a merge gives their reactions to somebody else by updating them.
    ...reacters.deletes,
    ...tombstoneWrites(store, state, ledger.tombstones.changed),
    ...registrationWrites(store, ledger),
    ...discounts,
    store.upsert(MODERATION_ENTRY, ledger.entries),
    ...ledger.writes,
    appendToLog(store, ledger.events, commit),
    store.saveState(state),
  ];
  return { commit, writes };
}
