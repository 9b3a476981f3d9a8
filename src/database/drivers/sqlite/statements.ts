import type BetterSqlite from "better-sqlite3";
import { LRUCache } from "lru-cache";

/** One connection's prepared statements, by their text. */
export class StatementCache {
  private readonly prepared = new LRUCache<string, BetterSqlite.Statement>({
    maxSize: 1_000_000,
    sizeCalculation: (_statement, text) => text.length + 500,
  });

  constructor(readonly handle: BetterSqlite.Database) {}

  prepare(text: string): BetterSqlite.Statement {
    let statement = this.prepared.get(text);
    if (!statement) this.prepared.set(text, (statement = this.handle.prepare(text)));
    return statement;
  }
}
