/** The columns that need no reactions to be read: sums over all time, and facts. A board's first such layer brings its members. */
import type { Queryable } from "../../database/database.js";
import type { SqlValue } from "../../database/sql.js";
import { readParts } from "../../reactions/jobs/stored-jobs.js";
import type { RankInputs, ReactantChange } from "../../storage/reactant-changes.js";
import { TextColumn } from "./column.js";
import { Layer, type Field, type LayerHome } from "./layer.js";
import { ALL_TIME, amountOf, isSum, type Measure, type Sum } from "./measures.js";
import { isLarge, memberPages } from "./member-rows.js";
import { OwnerColumn } from "./owner-column.js";
import { forEachRow } from "./paging.js";
import { holds } from "./scope.js";
import { passOverSums, suitsSumPass } from "./sum-pass.js";

/** Undefined if the commit record does not say, as when its writer has not been told of a new column. */
function valueIn(
  [group, , counters, tags, numbers, owner, closes, reveals]: RankInputs,
  measure: Measure,
): SqlValue | undefined {
  if ("addedColumn" in measure)
    return Object.hasOwn(numbers, measure.addedColumn) ? numbers[measure.addedColumn] : undefined;
  if (!isSum(measure)) return { group, tags, owner, closes, reveals }[measure.id];
  let sum = 0;
  for (const [typeId, count, rates, weightedCount, weightedRates] of counters)
    sum += measure.weighted
      ? amountOf(measure, typeId, weightedCount, weightedRates)
      : amountOf(measure, typeId, count, rates);
  return sum;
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
  constructor(
    scope: LayerHome,
    measures: readonly Measure[],
    private readonly bringsMembers: boolean,
  ) {
    super(scope, measures, ALL_TIME);
  }

  get rows(): number {
    return this.scope.members.slots;
  }

  protected async read(snapshot: Queryable, checkRoom: () => void): Promise<void> {
    const { scope } = this;
    const { store } = scope;
    // Until a change of mass has rewritten them all, the totals hold old weights. The counters hold none.
    const isReweighing = (await readParts(store, snapshot, "reweigh")).length > 0;
    const totalled = isReweighing ? undefined : (await store.catalog(snapshot)).all;
    const sums = this.fields.filter((field): field is Field<Sum> => isSum(field.measure));
    const takesPass = sums.length > 0 && isLarge(scope) && (await suitsSumPass(scope, snapshot));
    const fields = takesPass ? this.fields.filter(({ measure }) => !isSum(measure)) : this.fields;
    const measures = fields.map(({ measure }) => measure);
    await forEachRow(memberPages(scope, snapshot, measures, totalled), checkRoom, ({ rows, keys }, at) => {
      const row = rows[at]!;
      const slot = this.slotFor(row[0], keys[at]!, row[1]);
      for (let field = 0; field < fields.length; field++) put(fields[field]!, slot, row[2 + field]);
    });
    if (takesPass) await passOverSums(scope, snapshot, checkRoom, sums, totalled);
  }

  protected apply([id, , key, , now]: ReactantChange): void {
    const { members } = this.scope;
    if (!now || !holds(this.scope, now[0])) return this.bringsMembers ? members.leave(id) : undefined;
    const slot = this.slotFor(id, key, now[1]);
    for (const field of this.fields) put(field, slot, valueIn(now, field.measure));
  }

  private slotFor(id: number, key: string, createdAt: number): number {
    const { members } = this.scope;
    return this.bringsMembers ? members.enter(id, key, createdAt) : members.slotFor(id);
  }
}
