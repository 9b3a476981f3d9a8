/** Every other write waits for an import's transaction, and none should wait 250 ms. This leaves room for a slow one. */
const TARGET_MS = 80;
const FIRST_ROWS = 100;
const MIN_ROWS = 10;
/** Larger batches were no faster, and took more memory. */
const MAX_ROWS = 1000;

/**
 * How many rows an import puts in one transaction. No fixed number suits every store, because the disk, the network,
 * added columns and triggers all change what a row costs. So it starts small, and follows the time that it measures.
 */
export class BatchSize {
  rows = FIRST_ROWS;

  /** Takes note of a finished transaction. The size falls at once, and at most doubles. */
  adjust(rowsWritten: number, elapsedMs: number): void {
    const affordable = Math.floor((rowsWritten * TARGET_MS) / elapsedMs);
    this.rows = Math.max(MIN_ROWS, Math.min(affordable, this.rows * 2, MAX_ROWS));
  }
}
