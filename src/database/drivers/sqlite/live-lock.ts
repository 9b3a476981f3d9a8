/** Makes sure that no other process has the live SQLite file open, and that none opens it during the swap. */
import { access, constants, readFile, stat } from "node:fs/promises";
import { PlauditError } from "../../../domain/errors.js";
import { sqliteLibrary } from "./library.js";

function inUse(path: string): PlauditError {
  return new PlauditError(
    "CONFLICT",
    `Another process has ${path} open. Stop every Plaudit process, and whatever else uses the file, then restore again.`,
  );
}

/**
 * A server whose file was deleted or overwritten still has a lock on the -shm file beside it. Node cannot ask for
 * that lock, but Linux lists it. Elsewhere such a server goes unnoticed, and cannot write to the restored file.
 */
async function isSharedMemoryLocked(path: string): Promise<boolean> {
  const stats = await stat(`${path}-shm`, { bigint: true }).catch(() => undefined);
  if (!stats) return false;
  const { dev, ino } = stats;
  const [major, minor] = [(dev >> 8n) & 0xfffn, (dev & 0xffn) | ((dev >> 12n) & 0xfff00n)];
  const device = [major, minor].map((part) => part.toString(16).padStart(2, "0")).join(":");
  const locks = await readFile("/proc/locks", "utf8").catch(() => "");
  return locks.includes(` ${device}:${ino} `);
}

/**
 * Gives the function that releases the lock. Call it after the file has been moved: SQLite then leaves the file as
 * it is, where it would otherwise write a -wal file into it that may belong to another database.
 */
export async function lockLiveFile(path: string): Promise<() => void> {
  if (await isSharedMemoryLocked(path)) throw inUse(path);
  const stats = await stat(path).catch(() => undefined);
  // On opening an empty file, SQLite would delete the -wal file, which may be all that is left of the last writes.
  if (!stats || stats.size === 0) return () => undefined;

  // SQLite would open a file that this user may not write as read-only, and could then not tell who else has it open.
  await access(path, constants.R_OK | constants.W_OK);
  const handle = new (sqliteLibrary())(path, { timeout: 0, fileMustExist: true });
  try {
    // Every open connection to a file in WAL mode holds a shared lock, even while it is idle.
    handle.exec("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE");
  } catch (error) {
    // Any other failure means that the file is damaged, which is why it is being replaced.
    if (/^SQLITE_(BUSY|LOCKED)/.test((error as NodeJS.ErrnoException).code ?? "")) {
      handle.close();
      throw inUse(path);
    }
  }
  // Windows renames no file that is open, which also protects one that another process opens meanwhile.
  if (process.platform === "win32") handle.close();
  return () => void handle.close();
}
