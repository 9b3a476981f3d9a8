import { createRequire } from "node:module";
import type BetterSqlite from "better-sqlite3";

/** The better-sqlite3 constructor. Every SQLite file is opened through this one place. */
export function sqliteLibrary(): typeof BetterSqlite {
  return createRequire(import.meta.url)("better-sqlite3") as typeof BetterSqlite;
}
