/** The program that runs SQLite's long reads, in a process of its own. Its one argument is the database's path. */
import type BetterSqlite from "better-sqlite3";
import type { SqlValue } from "../../sql.js";
import { withKeyedHash } from "./keyed-hash.js";
import { sqliteLibrary } from "./library.js";
import { rowsOf, StatementCache } from "./statements.js";

/** Statements to run in the open snapshot, or "end" to close it. "end" gets no reply. */
export type ScanRequest = "end" | readonly { readonly text: string; readonly values: readonly SqlValue[] }[];

export type ScanReply =
  | { readonly results: unknown[][] }
  | { readonly error: { readonly code: unknown; readonly message: string } };

const reply = (message: ScanReply): void => void process.send?.(message, undefined, {}, () => undefined);

let statements: StatementCache | undefined;

type Row = Record<string, unknown>;

function hasRoundedInteger(row: Row): boolean {
  for (const name in row)
    if (Math.abs(typeof row[name] === "number" ? row[name] : 0) > Number.MAX_SAFE_INTEGER) return true;
  return false;
}

/** An integer that a JavaScript number cannot hold comes as text, as it does from a database server. */
function exactRows(statement: BetterSqlite.Statement, values: readonly SqlValue[]): Row[] {
  const rows = rowsOf(statement.safeIntegers(false), values);
  if (!rows.some(hasRoundedInteger)) return rows;
  const exact = (value: unknown): unknown =>
    typeof value !== "bigint" ? value : Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  return rowsOf(statement.safeIntegers(), values).map((row) =>
    Object.fromEntries(Object.entries(row).map(([name, value]) => [name, exact(value)])),
  );
}

function answer(request: ScanRequest): void {
  const cache = (statements ??= new StatementCache(
    withKeyedHash(new (sqliteLibrary())(process.argv[2], { readonly: true })),
  ));
  const { handle } = cache;
  if (request === "end") {
    if (handle.inTransaction) handle.exec("ROLLBACK");
    return;
  }
  if (!handle.inTransaction) handle.exec("BEGIN");
  reply({ results: request.map(({ text, values }) => exactRows(cache.prepare(text), values)) });
}

// A terminal signals the whole group, and the server needs this process until its last request is answered.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => undefined);
process.on("disconnect", () => process.exit());
process.on("message", (request: ScanRequest) => {
  try {
    answer(request);
  } catch (error) {
    const { code, message } = error as Error & { code?: unknown };
    if (request === "end") process.exit(1);
    reply({ error: { code, message } });
  }
});
