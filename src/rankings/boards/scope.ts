import type { Queryable } from "../../database/database.js";
import { allOf, sql, type Sql } from "../../database/sql.js";
import type { Store } from "../../storage/store.js";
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
