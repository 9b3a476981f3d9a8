import type BetterSqlite from "better-sqlite3";
import { sqliteLibrary } from "./library.js";
import { PlauditError, SetupError } from "../../../domain/errors.js";

export type Scratch = BetterSqlite.Database;
export type ScratchStatement<Values extends unknown[] = unknown[], Row = unknown> = BetterSqlite.Statement<
  Values,
  Row
>;

function openScratch(): Scratch {
  try {
    return new (sqliteLibrary())("");
  } catch (cause) {
    if (!(cause instanceof SetupError)) throw cause;
    const reason = "An import sorts its rows in a temporary SQLite file, whichever database the store is in.";
    throw new SetupError(`${reason} ${cause.message}`, { cause });
  }
}

/**
 * Lends a SQLite database in a temporary file, where rows can be sorted without filling the memory.
 * The file has no name, so it is gone even when the process is killed.
 */
export async function withScratch<Result>(work: (scratch: Scratch) => Promise<Result>): Promise<Result> {
  const scratch = openScratch();
  try {
    // Nothing is ever rolled back. The unsafe mode permits that, and writing to one table while reading another.
    scratch.unsafeMode().exec("PRAGMA journal_mode = OFF; PRAGMA temp_store = FILE; BEGIN");
    return await work(scratch);
  } catch (error) {
    if (!(error instanceof sqliteLibrary().SqliteError && /^SQLITE_(FULL|IOERR|CANTOPEN)/.test(error.code))) {
      throw error;
    }
    throw new PlauditError(
      "UNAVAILABLE",
      "The temporary folder is full or cannot be written. Point TMPDIR at one with room for three times the input.",
      { cause: error },
    );
  } finally {
    scratch.close();
  }
}
