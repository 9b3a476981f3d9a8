/** Doubles from a quarter of a second to eight, spread so that a restarted server is not met by everyone at once. */
export function retryDelayMs(failures: number): number {
  return 250 * 2 ** Math.min(failures, 5) * (0.5 + Math.random() / 2);
}
