/** What has to be worked out from a reacter's reactions. */
import { isIn, sql } from "../../database/sql.js";
import { checkGroup, checkName } from "../../domain/refs.js";
import { isOpenAndVisible, leftAfter, reactionsWithReactants } from "../write/spending.js";
import type { Reads } from "./reads.js";
import type { ReacterView } from "./views.js";

export interface BudgetRequest {
  /** The reaction type's name. */
  type: string;
  reactantType: string;
  /** Omitted: the reactants that have no group. */
  group?: string | null;
}

/** Null if the type has no budget. */
export async function readBudgetLeft(
  reads: Reads,
  { rowId }: ReacterView,
  request: BudgetRequest,
): Promise<number | null> {
  const { store, source } = reads;
  const type = (await reads.catalog()).named(request.type);
  const reactantType = checkName(request.reactantType, "reactant type");
  const { group = null } = request;
  const inGroup = group === null ? sql`IS NULL` : sql`= ${checkGroup(group)}`;
  if (type.budget === null || rowId === null) return type.budget;
  const [row] = await source.scan((snapshot) =>
    snapshot.query<{ spent: number | null }>(sql`SELECT SUM(x.rate_hundredths) AS spent
      FROM ${reactionsWithReactants(store)} WHERE x.reacter_id = ${rowId} AND x.type_id + 0 = ${type.id}
        AND r.type = ${reactantType} AND r.group_key ${inGroup} AND ${isOpenAndVisible(store.clock.now())}`),
  );
  return leftAfter(row?.spent ?? 0, type) / 100;
}

/** For each: when they were registered, or their earliest reaction if that is older. Null if neither is known. */
export async function readFirstSeen(
  { store, source }: Reads,
  reacters: readonly ReacterView[],
): Promise<(Date | null)[]> {
  const { tables } = store.layout;
  const ids = reacters.flatMap(({ rowId }) => rowId ?? []);
  const rows = await source.query<{ id: number; earliest: number | null }>(sql`SELECT u.id,
      (SELECT x.created_at FROM ${tables.reactions} x ${store.useIndex("reactions", "by_reacter")}
        WHERE x.reacter_id = u.id ORDER BY x.reacter_id, x.created_at LIMIT 1) AS earliest
    FROM ${tables.reacters} u WHERE ${isIn(sql`u.id`, ids)}`);
  const earliest = new Map<number | null, number | null>(rows.map((row) => [row.id, row.earliest]));
  return reacters.map(({ rowId, registeredAt }) => {
    const time = Math.min(registeredAt ?? Infinity, earliest.get(rowId) ?? Infinity);
    return time === Infinity ? null : new Date(time);
  });
}
