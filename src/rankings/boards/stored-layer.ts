/** The columns that need no reactions to be read: sums over all time, and facts. A board's first such layer brings its members. */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Queryable } from "../../database/database.js";
import { allOf, EMPTY, identifier, join, Sql, sql, type SqlValue } from "../../database/sql.js";
import { chunksOf } from "../../domain/chunks.js";
import type { ReactionType } from "../../domain/reaction-types.js";
import { isReweighing } from "../../reactions/jobs/stored-jobs.js";
import type { RankInputs, ReactantChange } from "../../storage/reactant-changes.js";
import { Column, TextColumn } from "./column.js";
import { holds, inScope, Layer, ROWS_PER_STEP, totalsInScope, type BoardScope } from "./layer.js";
import { amountInSql, amountOf, totalInSql, type Measure } from "./measures.js";
import { OwnerColumn } from "./owner-column.js";
import { SealColumn } from "./seals.js";

interface Field {
  readonly measure: Measure;
  readonly column: Column;
  readonly alias: string;
}

/** On a busy server each round trip waits for the event loop, so one brings several steps' rows. */
const ROWS_PER_READ = 16 * ROWS_PER_STEP;

type Row = { id: number; made: number; name: string } & Record<string, SqlValue>;

/** The columns of the reactants' table that hold a fact. */
const STORED_FACTS = {
  tags: "ranking_tags",
  owner: "owning_reacter_id",
  closes: "reactions_close_at",
  reveals: "reactions_reveal_at",
};

/** Undefined if the commit record does not say, as when its writer has not been told of a new column. */
function valueIn(
  [group, , counters, tags, numbers, owner, closes, reveals]: RankInputs,
  measure: Measure,
): SqlValue | undefined {
  if ("addedColumn" in measure)
    return Object.hasOwn(numbers, measure.addedColumn) ? numbers[measure.addedColumn] : undefined;
  if (!("factors" in measure)) return { group, tags, owner, closes, reveals }[measure.id];
  let sum = 0;
  for (const [typeId, count, rates, weightedCount, weightedRates] of counters)
    sum += measure.weighted
      ? amountOf(measure, typeId, weightedCount, weightedRates)
      : amountOf(measure, typeId, count, rates);
  return sum;
}

export function columnFor({ id }: Measure): Column {
  if (id === "group" || id === "tags") return new TextColumn();
  if (id === "owner") return new OwnerColumn();
  return id === "reveals" ? new SealColumn() : new Column();
}

function put({ column, measure }: Field, slot: number, value: SqlValue | undefined): void {
  if (value === undefined) return;
  if (column instanceof TextColumn) column.setText(slot, value as string | null);
  else if (column instanceof OwnerColumn) column.setOwner(slot, value as number | null);
  // 0 means "never closes", so a closing time in or before 1970 is stored as 1.
  else if (measure.id === "closes" && value !== null) column.set(slot, Math.max(1, Number(value)));
  else column.set(slot, Number(value));
}

export class StoredLayer extends Layer {
  private fields: readonly Field[];

  constructor(
    scope: BoardScope,
    measures: readonly Measure[],
    private readonly bringsMembers: boolean,
  ) {
    super(scope);
    this.fields = measures.map((measure, at) => {
      const column = columnFor(measure);
      this.columns.set(measure.id, column);
      return { measure, column, alias: `v${at}` };
    });
  }

  get rows(): number {
    return this.scope.members.slots;
  }

  useTypes(types: readonly ReactionType[]): void {
    this.fields = this.fields.map((field) => {
      if (!("factors" in field.measure)) return field;
      const { sum, column } = this.carryOver(field.measure, types);
      return { ...field, measure: sum, column };
    });
  }

  protected async read(snapshot: Queryable, checkRoom: () => void): Promise<void> {
    const { store } = this.scope;
    // Until a change of mass has rewritten them all, the totals hold old weights. The counters hold none.
    const totalled = (await isReweighing(store, snapshot)) ? undefined : (await store.catalog(snapshot)).all;
    const select = (last?: Row): Promise<Row[]> => snapshot.query<Row>(this.select(last, totalled));
    let rows = await select();
    while (rows.length > 0) {
      // The database reads the next rows while these are stored.
      const next = rows.length < ROWS_PER_READ ? [] : select(rows.at(-1));
      [rows] = await Promise.all([next, this.store(rows)]);
      checkRoom();
    }
  }

  protected apply([id, , key, , now]: ReactantChange): void {
    const { members } = this.scope;
    if (!now || !holds(this.scope, now[0])) return this.bringsMembers ? members.leave(id) : undefined;
    const slot = this.bringsMembers ? members.enter(id, key, now[1]) : members.slotFor(id);
    for (const field of this.fields) put(field, slot, valueIn(now, field.measure));
  }

  private async store(rows: readonly Row[]): Promise<void> {
    const { members } = this.scope;
    for (const some of chunksOf(rows, ROWS_PER_STEP)) {
      await nextTurn();
      for (const row of some) {
        const slot = this.bringsMembers ? members.enter(row.id, row.name, row.made) : members.slotFor(row.id);
        for (const field of this.fields) put(field, slot, row[field.alias]);
      }
    }
  }

  /**
   * A whole type comes in order of age, so that a block's reactants are of one time, and most blocks can be skipped.
   * `totalled` are the reaction types that the totals were added up with, if the totals can be used.
   */
  private select(last: Row | undefined, totalled: readonly ReactionType[] | undefined): Sql {
    const { scope } = this;
    const { layout, database } = scope.store;
    const reactants = this.fields.some(({ measure }) => !("factors" in measure) && measure.id !== "group")
      ? sql`LEFT JOIN ${layout.tables.reactants} r ON r.id = t.reactant_id`
      : EMPTY;
    const valueOf = (measure: Measure): Sql => {
      if (measure.id === "group") return sql`t.group_key`;
      if (!("factors" in measure))
        return identifier(`r.${"addedColumn" in measure ? measure.addedColumn : STORED_FACTS[measure.id]}`);
      const total = totalled && totalInSql(measure, totalled);
      if (total) return total;
      const [count, rates] = measure.weighted
        ? [sql`x.weighted_count`, sql`x.weighted_rates_hundredths`]
        : [sql`x.count`, sql`x.rates_hundredths`];
      return sql`(SELECT SUM(${amountInSql(measure, count, rates, database.dialect)})
        FROM ${layout.tables.reaction_counters} x WHERE x.reactant_id = t.reactant_id)`;
    };
    const columns = [
      sql`t.reactant_id AS id, t.created_at AS made, ${layout.reactantKey.select(sql`t.reactant_key`)} AS name`,
      ...this.fields.map(({ measure, alias }) => sql`${valueOf(measure)} AS ${new Sql(alias)}`),
    ];
    const [order, after] =
      scope.group === null
        ? [
            sql`t.created_at, t.reactant_key`,
            last &&
              database.dialect.pairIs(sql`t.created_at`, sql`t.reactant_key`, ">", [
                last.made,
                layout.reactantKey.value(last.name),
              ]),
          ]
        : [sql`t.reactant_id`, last && sql`t.reactant_id > ${last.id}`];
    return sql`SELECT ${join(columns, ", ")} FROM ${totalsInScope(scope)} ${reactants}
      WHERE ${allOf(inScope(scope), after)} ORDER BY ${order} LIMIT ${ROWS_PER_READ}`;
  }
}
