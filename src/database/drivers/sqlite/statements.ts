import type BetterSqlite from "better-sqlite3";
import { LRUCache } from "lru-cache";

/** One connection's prepared statements, by their text. */
export class StatementCache {
  private readonly prepared = new LRUCache<string, BetterSqlite.Statement>({
    maxSize: 1_000_000,
    // A placeholder takes far more memory than its one character, and a batch's lists have thousands.
    sizeCalculation: (_statement, text) => text.length + 500 + 10 * text.split("?").length,
  });

  constructor(readonly handle: BetterSqlite.Database) {}

  prepare(text: string): BetterSqlite.Statement {
    let statement = this.prepared.get(text);
    if (!statement) this.prepared.set(text, (statement = this.handle.prepare(text)));
    return statement;
  }
}

type Row = Record<string, unknown>;

const blankRows = new WeakMap<BetterSqlite.Statement, { readonly names: string[]; readonly blank: Row }>();

/** The statement's rows as objects. Building them here from arrays is twice as fast as letting the driver do it. */
export function rowsOf(statement: BetterSqlite.Statement, values: readonly unknown[]): Row[] {
  const lists = statement.raw().all(values) as unknown[][];
  if (lists.length === 0) return [];
  let shape = blankRows.get(statement);
  // After a change of schema, `*` may stand for other columns.
  if (shape?.names.length !== lists[0]!.length) {
    const names = statement.columns().map(({ name }) => name);
    blankRows.set(
      statement,
      (shape = { names, blank: Object.fromEntries(names.map((name) => [name, null])) }),
    );
  }
  const { names, blank } = shape;
  return lists.map((list) => {
    const row = { ...blank };
    for (let at = 0; at < names.length; at++) row[names[at]!] = list[at];
    return row;
  });
}
