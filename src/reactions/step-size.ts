/** Votes wait for a step of a long job, and on SQLite so does every other request. */
const TARGET_MS = 30;
const FIRST_SIZE = 100;
const MIN_SIZE = 10;
const MAX_SIZE = 2000;

/** How many rows the next step of a long job takes. It follows the time that the last one held the write lock. */
export class StepSize {
  rows = FIRST_SIZE;

  note(heldMs: number): void {
    const fitting = (this.rows * TARGET_MS) / Math.max(heldMs, 1);
    this.rows = Math.round(Math.max(MIN_SIZE, Math.min(fitting, 2 * this.rows, MAX_SIZE)));
  }
}
