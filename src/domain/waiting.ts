/** The one timeout and the one retry loop of the server. */

/** Gives the result of `work` or, once `timeoutMs` have passed, what `onTimeout` returns or throws. `work` goes on. */
export async function withTimeout<Result, Fallback = never>(
  work: Promise<Result>,
  timeoutMs: number,
  onTimeout: () => Fallback,
): Promise<Result | Fallback> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise((resolve) => (timer = setTimeout(resolve, timeoutMs))).then(onTimeout);
  return Promise.race([work, timeout]).finally(() => clearTimeout(timer));
}

/**
 * Runs `attempt` until it succeeds. After each failure `pauseAfter` is given the error and the time since the first
 * failure. It returns the milliseconds to wait before the next attempt, or false to give up with that error.
 */
export async function withRetries<Result>(
  attempt: () => Result | Promise<Result>,
  pauseAfter: (error: unknown, failingForMs: number) => number | false,
): Promise<Result> {
  let firstFailure: number | undefined;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      firstFailure ??= performance.now();
      const pauseMs = pauseAfter(error, performance.now() - firstFailure);
      if (pauseMs === false) throw error;
      if (pauseMs > 0) await new Promise((resolve) => setTimeout(resolve, pauseMs));
    }
  }
}
