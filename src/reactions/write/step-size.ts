const FIRST_ROWS = 100;
const MIN_ROWS = 10;

/**
 * How many rows the next step of a long job takes. Votes wait for a step, and no fixed number suits every store,
 * because the disk, the network, added columns and triggers all change what a row costs. So it starts small, and
 * follows the time that it measures.
 */
export class StepSize {
  rows = FIRST_ROWS;

  /** The default target is short, since in a server on SQLite every other request waits for the step too. */
  constructor(
    private readonly targetMs = 30,
    private readonly maxRows = 2000,
  ) {}

  /** Takes note of a finished step. The size falls at once, and at most doubles. */
  adjust(rowsDone: number, elapsedMs: number): void {
    const affordable = Math.floor((rowsDone * this.targetMs) / elapsedMs);
    this.rows = Math.max(MIN_ROWS, Math.min(affordable, this.rows * 2, this.maxRows));
  }
}
