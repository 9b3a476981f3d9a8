/** One process changes a database's schema at a time. Both locks end with their connection, so none goes stale. */
import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { QueryRunner } from "typeorm";
import { describeAddress, type DatabaseAddress } from "../../database/address.js";
import { SetupError } from "../../domain/errors.js";

const WAIT_MINUTES = 60;
const RETRY_MS = 20;

function stillLocked(address: DatabaseAddress): SetupError {
  return new SetupError(
    `Another process has been changing ${describeAddress(address)} for ${WAIT_MINUTES} minutes. ` +
      "Let it finish or stop it, then try again.",
  );
}

async function beginImmediate(runner: QueryRunner, address: DatabaseAddress): Promise<void> {
  // The driver's own wait would block the event loop, and with it a holder of the lock in this process.
  await runner.query("PRAGMA busy_timeout = 0");
  const deadline = performance.now() + WAIT_MINUTES * 60_000;
  while (performance.now() < deadline) {
    try {
      await runner.query("BEGIN IMMEDIATE");
      return;
    } catch (error) {
      if (!String((error as { code?: unknown }).code).startsWith("SQLITE_BUSY")) throw error;
      await sleep(RETRY_MS);
    }
  }
  throw stillLocked(address);
}

/** The lock is a transaction, so the whole of `work` takes effect or none of it. */
async function withSqliteLock<Result>(
  runner: QueryRunner,
  address: DatabaseAddress,
  work: () => Promise<Result>,
): Promise<Result> {
  // Rebuilding a table drops it for a moment. The setting cannot change inside a transaction.
  await runner.beforeMigration();
  try {
    await beginImmediate(runner, address);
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

export async function withSchemaLock<Result>(
  runner: QueryRunner,
  address: DatabaseAddress,
  work: () => Promise<Result>,
): Promise<Result> {
  if (address.kind === "sqlite") return withSqliteLock(runner, address, work);
  // A lock's name is shared by the whole server, and has at most 64 characters.
  const name = `plaudit_schema_${createHash("sha256").update(address.database).digest("base64url")}`;
  const [lock] = (await runner.query("SELECT GET_LOCK(?, ?) AS taken", [name, WAIT_MINUTES * 60])) as {
    taken: number | null;
  }[];
  if (lock?.taken !== 1) throw stillLocked(address);
  try {
    // Otherwise what follows a schema statement, which commits, would no longer be in a transaction.
    await runner.query("SET autocommit = 0");
    return await work();
  } finally {
    await runner.query("ROLLBACK; SET autocommit = 1; DO RELEASE_LOCK(?)", [name]).catch(() => undefined);
  }
}
