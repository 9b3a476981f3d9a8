/** Counts an import's rows, and keeps the first bad ones for the report. */
import { PlauditError, type ErrorCode } from "../../domain/errors.js";

const MAX_PROBLEMS = 100;
const MAX_ALIKE = 10;

export interface FileLocation {
  readonly line: number;
  /** Its number among the items of a JSON array, from 1, since they may all be on one line. */
  readonly item?: number;
}

/** A line of a file, or a row of a table. */
export type RowLocation = FileLocation | { readonly table: string; readonly id: string };

export type Problem = RowLocation & {
  /** Null when the row as a whole is wrong. */
  readonly column: string | null;
  readonly code: ErrorCode;
  readonly cause: string;
};

/** A refusal of one value. */
export class ColumnError extends PlauditError {
  constructor(
    readonly column: string,
    { code, message }: PlauditError,
  ) {
    super(code, message);
  }
}

/** Runs `read`, and puts the column's name on its refusal. */
export function inColumn<Value>(column: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof PlauditError && !(error instanceof ColumnError)
      ? new ColumnError(column, error)
      : error;
  }
}

export class Findings {
  rows = 0;
  invalid = 0;
  /** The first ones, and only a few of each cause, so that one mistake does not hide the others. */
  readonly problems: Problem[] = [];

  /** Counts one row, unless `accept` gives false for it, and records the refusal if it throws one. */
  check(place: RowLocation, accept: () => boolean | void): void {
    try {
      if (accept() !== false) this.rows++;
    } catch (error) {
      if (!(error instanceof PlauditError)) throw error;
      this.refuse(place, error);
    }
  }

  refuse(place: RowLocation, error: PlauditError): void {
    this.rows++;
    this.invalid++;
    if (this.problems.length >= MAX_PROBLEMS) return;
    if (this.problems.filter(({ cause }) => cause === error.message).length >= MAX_ALIKE) return;
    const column = error instanceof ColumnError ? error.column : null;
    this.problems.push({ ...place, column, code: error.code, cause: error.message });
  }
}
