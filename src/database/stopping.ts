/** Most statements end by themselves within this time, which is cheaper than stopping them. */
const GRACE_MS = 100;

/**
 * Waits for a statement, and calls `interrupt` if it goes on for long after the signal has aborted. It settles only
 * when the statement has ended, so that a caller cannot pile statements up by aborting them.
 */
export async function stoppable<Result>(
  run: () => Promise<Result>,
  signal: AbortSignal | undefined,
  interrupt: () => void,
): Promise<Result> {
  if (!signal) return run();
  signal.throwIfAborted();
  let timer: NodeJS.Timeout | undefined;
  const onAbort = (): void => void (timer = setTimeout(interrupt, GRACE_MS));
  signal.addEventListener("abort", onAbort);
  try {
    return await run();
  } catch (error) {
    throw signal.aborted ? signal.reason : error;
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", onAbort);
  }
}
