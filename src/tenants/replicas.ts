import { PlauditError } from "../domain/errors.js";
import type { Logger } from "../domain/logger.js";
import type { Database, Source } from "../database/database.js";

const SHUN_MS = 5000;

/**
 * Reads from the replica, and from the primary for a while after the replica failed: it cannot be reached,
 * or it lags behind a migration and lacks a table or a column.
 */
export function replicaSource(replica: Database, primary: Database, logger: Logger): Source {
  let shunnedUntil = 0;
  const read = async <Result>(from: (source: Source) => Promise<Result>): Promise<Result> => {
    if (performance.now() < shunnedUntil) return from(primary);
    try {
      return await from(replica);
    } catch (err) {
      if (err instanceof PlauditError && err.code !== "UNAVAILABLE") throw err;
      if (performance.now() >= shunnedUntil)
        logger.warn({ err }, "A replica cannot answer; reading from the primary");
      shunnedUntil = performance.now() + SHUN_MS;
      return from(primary);
    }
  };
  return {
    query: (statement, signal) => read((source) => source.query(statement, signal)),
    queryAll: (statements, signal) => read((source) => source.queryAll(statements, signal)),
    scan: (work, signal) => read((source) => source.scan(work, signal)),
    snapshot: (work, options) => read((source) => source.snapshot(work, options)),
  };
}
