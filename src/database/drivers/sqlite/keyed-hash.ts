import { hash } from "node:crypto";
import type BetterSqlite from "better-sqlite3";

/** SQLite has no hash function of its own, so each connection is given one of this name. */
export const KEYED_HASH = "plaudit_keyed_hash";

export function withKeyedHash(handle: BetterSqlite.Database): BetterSqlite.Database {
  return handle.function(KEYED_HASH, { deterministic: true }, (key: string, integer: number) =>
    parseInt(hash("sha256", `${key}${integer}`).slice(0, 13), 16),
  );
}
