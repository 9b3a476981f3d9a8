/** Copies a SQLite backup and checks the copy. The backup itself is only read, so it may be on a read-only disk. */
import { chmod, copyFile, open, realpath, stat } from "node:fs/promises";
import { badInput } from "../../../domain/errors.js";
import { sqliteLibrary } from "./library.js";
import { explainFileError } from "../../file-errors.js";

const SQLITE_HEADER = "SQLite format 3\0";

/** The files in which SQLite keeps what belongs to a database and is not yet, or no longer, in its main file. */
export const JOURNAL_SUFFIXES = ["-wal", "-journal"];

/** Refuses what is no SQLite file, and the live file itself. */
export async function checkBackup(path: string, livePath: string): Promise<void> {
  const stats = await stat(path).catch(explainFileError("read", path));
  if (!stats.isFile()) throw badInput(`${path} is a folder or a pipe. Name the backup's file.`);
  const live = await stat(livePath).catch(() => undefined);
  if (live?.ino === stats.ino && live.dev === stats.dev) {
    throw badInput(
      `${path} is the live database. To only move its counters, run plaudit restore with no file.`,
    );
  }
  const file = await open(path).catch(explainFileError("read", path));
  const { buffer } = await file.read(Buffer.alloc(SQLITE_HEADER.length)).finally(() => file.close());
  if (buffer.toString("latin1") === SQLITE_HEADER) return;
  throw badInput(
    `${path} is not a SQLite database. If it is compressed, unpack it. If it is an export, load it with plaudit import.`,
  );
}

/** Gives the first thing that is wrong with the file, if anything is. */
function findDamage(path: string): string | undefined {
  const handle = new (sqliteLibrary())(path);
  try {
    const verdict = String(handle.pragma("integrity_check(1)", { simple: true }));
    return verdict === "ok" ? undefined : verdict.split("\n").at(-1);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (/^SQLITE_(CORRUPT|NOTADB|ERROR)/.test(code ?? "")) return message;
    throw error;
  } finally {
    handle.close();
  }
}

export async function copyBackup(path: string, copyPath: string): Promise<void> {
  const source = await realpath(path);
  for (const suffix of ["", ...JOURNAL_SUFFIXES]) {
    if (!(await stat(source + suffix).catch(() => undefined))) continue;
    await copyFile(source + suffix, copyPath + suffix);
    await chmod(copyPath + suffix, 0o600);
  }
  const damage = findDamage(copyPath);
  if (damage) throw badInput(`${path} is damaged (${damage}). Restore another backup.`);
}
