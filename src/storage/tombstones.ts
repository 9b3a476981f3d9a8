/** Reads and writes tombstones. An import brings the keys of another store's, so a name may have several hashes. */
import { randomBytes } from "node:crypto";
import type { Queryable } from "../database/database.js";
import { isIn, sql, type Write } from "../database/sql.js";
import type { Flags } from "../domain/moderation.js";
import type { StoreState } from "./entities/store.js";
import { flagsOf, TOMBSTONE, tombstoneHash, tombstoneRow, type TombstoneRow } from "./entities/tombstone.js";
import type { Store } from "./store.js";

/** The tombstones that exist among these, by name. */
export async function readTombstones(
  { layout }: Store,
  from: Queryable,
  keys: readonly string[],
  names: readonly string[],
): Promise<Map<string, Flags>> {
  const byHash = new Map(keys.flatMap((key) => names.map((name) => [tombstoneHash(key, name), name])));
  if (byHash.size === 0) return new Map();
  const rows = await from.query<TombstoneRow>(
    sql`SELECT * FROM ${layout.tables.tombstones} WHERE ${isIn(sql`hash`, [...byHash.keys()])}`,
  );
  return new Map(rows.map((row) => [byHash.get(row.hash)!, flagsOf(row)]));
}

/** The key for new hashes. If the store has none yet, one is added to `state`. */
export function tombstoneKey(state: StoreState): string {
  if (state.tombstoneKeys.length === 0) state.tombstoneKeys = [randomBytes(32).toString("base64url")];
  return state.tombstoneKeys[0]!;
}

/** Sets each named tombstone, or clears it if it has no flags object. */
export function tombstoneWrites(
  store: Store,
  state: StoreState,
  changed: ReadonlyMap<string, Flags | undefined>,
): Write[] {
  const stale = state.tombstoneKeys.flatMap((key) =>
    Array.from(changed.keys(), (name) => tombstoneHash(key, name)),
  );
  const rows = [...changed].flatMap(([name, flags]) =>
    flags ? tombstoneRow(tombstoneHash(tombstoneKey(state), name), flags) : [],
  );
  const writes: Write[] = [];
  if (stale.length > 0)
    writes.push(sql`DELETE FROM ${store.layout.tables.tombstones} WHERE ${isIn(sql`hash`, stale)}`);
  return rows.length === 0 ? writes : [...writes, store.upsert(TOMBSTONE, rows)];
}
