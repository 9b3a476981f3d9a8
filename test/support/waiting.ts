import { setTimeout as pause } from "node:timers/promises";

/** Retries until `check` neither throws nor returns false, and gives what it returned. */
export async function eventually(check, timeoutMs = 30_000, pauseMs = 10) {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    try {
      const result = await check();
      if (result !== false) return result;
      throw new Error(`Still false after ${timeoutMs} ms: ${check}`);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await pause(pauseMs);
  }
}

/** A clock that moves only when the test moves it. */
export function manualClock(start = Date.now()) {
  let time = start;
  return { now: () => time, advance: (ms) => void (time += ms) };
}
