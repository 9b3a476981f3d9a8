import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MS = 30_000;
const LONGEST_PAUSE_MS = 50;

type DriverError = { code?: unknown; errno?: unknown };

function hasCause(error: unknown, matches: (error: DriverError) => boolean): boolean {
  if (typeof error !== "object" || error === null) return false;
  return matches(error) || hasCause((error as Error).cause, matches);
}

/** Runs a change of schema again when it has lost to the votes that go on beside it. It resumes where it was. */
export async function repeatAfterDeadlocks<Result>(
  change: () => Promise<Result>,
  isDeadlock: (error: DriverError) => boolean,
): Promise<Result> {
  for (let deadline: number | undefined; ;) {
    try {
      return await change();
    } catch (error) {
      deadline ??= performance.now() + PATIENCE_MS;
      if (!hasCause(error, isDeadlock) || performance.now() > deadline) throw error;
      await sleep(Math.random() * LONGEST_PAUSE_MS);
    }
  }
}
