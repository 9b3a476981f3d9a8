/** What has to be worked out from a reacter's reactions. */
import { isIn, sql } from "../../database/sql.js";
import { checkGroup, checkName } from "../../domain/refs.js";
import { isOpenAndVisible, leftAfter, reactionsInGroups } from "../write/spending.js";
import type { Flags } from "../../domain/moderation.js";
import { tombstoneName } from "../../storage/entities/tombstone.js";
import { readTombstones } from "../../storage/tombstones.js";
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
  const groups = { type: reactantType, groups: group === null ? null : [checkGroup(group)] };
  if (type.budget === null || rowId === null) return type.budget;
  const [row] = await source.scan(async (snapshot) =>
    snapshot.query<{ spent: number | null }>(sql`SELECT SUM(x.rate_hundredths) AS spent
      FROM ${await reactionsInGroups(store, snapshot, rowId, groups)}
        AND x.type_id + 0 = ${type.id} AND ${isOpenAndVisible(store.clock.now())}`),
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

/** For each: their ban and discount, which outlast their deletion. */
export async function readFlags(
  { store, source }: Reads,
  reacters: readonly ReacterView[],
): Promise<Flags[]> {
  const names = reacters.flatMap((reacter) =>
    reacter.rowId === null ? tombstoneName("reacter", reacter) : [],
  );
  const keys = names.length > 0 ? (await store.state(source)).tombstoneKeys : [];
  const tombstones = await readTombstones(store, source, keys, names);
  return reacters.map((reacter) => tombstones.get(tombstoneName("reacter", reacter)) ?? reacter);
}
