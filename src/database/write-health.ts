import { DatabaseFailure, isFailure } from "./database.js";

/** A process that is not ready gets no writes to learn from, so it forgets a failure after this long. */
const REMEMBERED_MS = 5000;
/** Longer than any transaction waits for a lock. */
const OVERDUE_MS = 10_000;

/** Watches a database's transactions. On a full disk they fail or hang, while a probe that adds no row still passes. */
export class WriteHealth {
  private readonly running = new Set<{ readonly since: number }>();
  private lastFailure: { readonly error: unknown; readonly at: number } | undefined;

  async watch<Result>(transaction: Promise<Result>): Promise<Result> {
    const entry = { since: performance.now() };
    this.running.add(entry);
    try {
      return await transaction;
    } catch (error) {
      if (isFailure(error, "unwritable")) this.lastFailure = { error, at: performance.now() };
      throw error;
    } finally {
      this.running.delete(entry);
    }
  }

  check(): void {
    const [now, [oldest]] = [performance.now(), this.running];
    if (this.lastFailure && now - this.lastFailure.at < REMEMBERED_MS) throw this.lastFailure.error;
    if (oldest && now - oldest.since > OVERDUE_MS) throw new DatabaseFailure("stalled");
  }
}
