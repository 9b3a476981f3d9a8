import { withRetries } from "../../../domain/waiting.js";

const TIMEOUT_MS = 30_000;
const LONGEST_PAUSE_MS = 50;

type DriverError = { code?: unknown; errno?: unknown };

function hasCause(error: unknown, matches: (error: DriverError) => boolean): boolean {
  if (typeof error !== "object" || error === null) return false;
  return matches(error) || hasCause((error as Error).cause, matches);
}

/** Repeats a schema change that the server aborted in a deadlock with a vote. The change resumes where it stopped. */
export function repeatAfterDeadlocks<Result>(
  change: () => Promise<Result>,
  isDeadlock: (error: DriverError) => boolean,
): Promise<Result> {
  return withRetries(
    change,
    (error, ms) => hasCause(error, isDeadlock) && ms < TIMEOUT_MS && Math.random() * LONGEST_PAUSE_MS,
  );
}
