import { setTimeout as sleep } from "node:timers/promises";
import type { QueryRunner } from "typeorm";
import { LOCK_WAIT_MINUTES, stillLocked } from "../../schema-access.js";

const RETRY_MS = 20;

async function beginImmediate(runner: QueryRunner, path: string): Promise<void> {
  // The driver's own wait would block the event loop, and with it a holder of the lock in this process.
  await runner.query("PRAGMA busy_timeout = 0");
  const deadline = performance.now() + LOCK_WAIT_MINUTES * 60_000;
  while (performance.now() < deadline) {
    try {
      await runner.query("BEGIN IMMEDIATE");
      return;
    } catch (error) {
      if (!String((error as { code?: unknown }).code).startsWith("SQLITE_BUSY")) throw error;
      await sleep(RETRY_MS);
    }
  }
  throw stillLocked(path);
}

/** The lock is a transaction, so the whole of `work` takes effect or none of it. */
export async function withSchemaLock<Result>(
  runner: QueryRunner,
  path: string,
  work: () => Promise<Result>,
): Promise<Result> {
  // Rebuilding a table drops it for a moment. The setting cannot change inside a transaction.
  await runner.beforeMigration();
  try {
    await beginImmediate(runner, path);
    // TypeORM has no way to begin IMMEDIATE. Told of it, it makes savepoints of the transactions inside.
    Object.assign(runner, { isTransactionActive: true, transactionDepth: 1 });
    const result = await work();
    await runner.query("COMMIT");
    return result;
  } catch (error) {
    // This fails when no transaction is open, and the first error is the one that matters.
    await runner.query("ROLLBACK").catch(() => undefined);
    throw error;
  } finally {
    Object.assign(runner, { isTransactionActive: false, transactionDepth: 0 });
    await runner.afterMigration();
  }
}
