/** A layer is some of a board's columns. They are loaded together from one snapshot, and then follow the log. */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Queryable } from "../../database/database.js";
import { allOf, sql, type Sql } from "../../database/sql.js";
import type { ReactionType } from "../../domain/reaction-types.js";
import type { ReactantChange } from "../../storage/reactant-changes.js";
import type { Store } from "../../storage/store.js";
import type { Column } from "./column.js";
import type { Sum } from "./measures.js";
import type { Members } from "./members.js";

/** The reactants that one board holds: all the visible ones of a type, or those of one group within it. */
export interface BoardScope {
  readonly store: Store;
  readonly type: string;
  readonly group: string | null;
  readonly members: Members;
}

type BoardName = Omit<BoardScope, "members">;

/** Selects a board's reactants from the totals, as `t`. */
export function inScope({ type, group }: BoardName): Sql {
  return allOf(sql`t.ranked_type = ${type}`, group !== null && sql`t.group_key = ${group}`);
}

export function totalsInScope({ store, group }: BoardName): Sql {
  return sql`${store.layout.tables.reaction_totals} t ${store.useIndex("reaction_totals", group === null ? "age" : "by_group")}`;
}

/** It reads only an index. */
export async function countInScope(scope: BoardName, from: Queryable): Promise<number> {
  const [row] = await from.query<{ size: number }>(
    sql`SELECT COUNT(*) AS size FROM ${totalsInScope(scope)} WHERE ${inScope(scope)}`,
  );
  return row!.size;
}

export async function isScopeEmpty(scope: BoardName, from: Queryable): Promise<boolean> {
  const rows = await from.query(
    sql`SELECT 1 AS one FROM ${totalsInScope(scope)} WHERE ${inScope(scope)} LIMIT 1`,
  );
  return rows.length === 0;
}

export function holds({ group }: BoardScope, itsGroup: string | null): boolean {
  return group === null || group === itsGroup;
}

/** Work on this many rows leaves the event loop free within about a millisecond, even before its code is optimised. */
export const ROWS_PER_STEP = 500;

export abstract class Layer {
  /** By the id of the measure. */
  readonly columns = new Map<string, Column>();
  /** The last commit that its snapshot held. Undefined until it is loaded. */
  loadedAt: number | undefined;
  /** The changes that were logged while it loaded. Its snapshot may hold some of them already. */
  private waiting: (readonly [sequence: number, change: ReactantChange])[] = [];

  constructor(protected readonly scope: BoardScope) {}

  /** About how many rows the database would read to load it again. */
  abstract get rows(): number;

  get bytes(): number {
    let bytes = 0;
    for (const column of this.columns.values()) bytes += column.bytes;
    return bytes;
  }

  /** `checkRoom` is called as it grows, and throws to stop it. */
  async load(snapshot: Queryable, sequence: number, checkRoom: () => void): Promise<void> {
    await this.read(snapshot, checkRoom);
    while (this.waiting.length > 0) {
      for (const [at, change] of this.waiting.splice(0, ROWS_PER_STEP)) if (at > sequence) this.apply(change);
      if (this.waiting.length > 0) await nextTurn();
    }
    this.loadedAt = sequence;
  }

  follow(sequence: number, change: ReactantChange): void {
    if (this.loadedAt === undefined) this.waiting.push([sequence, change]);
    else if (sequence > this.loadedAt) this.apply(change);
  }

  /** See `Board.useTypes`. It must have been loaded. */
  abstract useTypes(types: readonly ReactionType[]): void;

  /** The sum as it is with these reaction types. If that has another scale, its column is replaced by one of that scale. */
  protected carryOver(before: Sum, types: readonly ReactionType[]): { sum: Sum; column: Column } {
    const sum = { ...before, ...before.over(types) };
    const old = this.columns.get(sum.id)!;
    const column = sum.scale === before.scale ? old : old.scaled(sum.scale, before.scale);
    this.columns.set(sum.id, column);
    return { sum, column };
  }

  protected abstract read(snapshot: Queryable, checkRoom: () => void): Promise<void>;
  protected abstract apply(change: ReactantChange): void;
}
