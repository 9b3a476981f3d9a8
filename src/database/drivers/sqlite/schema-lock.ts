import { setTimeout as sleep } from "node:timers/promises";
import type { QueryRunner } from "typeorm";
import { inLockedTransaction, LOCK_WAIT_MINUTES, stillLocked } from "../../schema-access.js";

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

export async function withSchemaLock<Result>(
  runner: QueryRunner,
  path: string,
  work: () => Promise<Result>,
): Promise<Result> {
  // Rebuilding a table drops it for a moment. The setting cannot change inside a transaction.
  await runner.beforeMigration();
  return inLockedTransaction(runner, () => beginImmediate(runner, path), work).finally(() =>
    runner.afterMigration(),
  );
}
