/** Puts a prepared SQLite file in the place of the live one, which is kept beside it. */
import { existsSync } from "node:fs";
import { chmod, chown, open, readlink, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { badInput } from "../../../domain/errors.js";
import { JOURNAL_SUFFIXES } from "./backup-file.js";
import { lockLiveFile } from "./live-lock.js";

const OWNER_MAY_WRITE = 0o600;

/** The file that the path leads to, whether or not it exists. A symbolic link is followed, so that it stays a link. */
export async function followLinks(path: string): Promise<string> {
  return realpath(path).catch(async () => resolve(dirname(path), await readlink(path).catch(() => path)));
}

/** A restore that root runs must leave a file that the server's user can write. */
async function copyAccess(livePath: string, copyPath: string): Promise<void> {
  const live = await stat(livePath).catch(() => undefined);
  if (live && !live.isFile()) throw badInput(`${livePath} is not a file. Check the database setting.`);
  const { uid, gid } = live ?? (await stat(dirname(livePath)));
  await chmod(copyPath, (live?.mode ?? 0) | OWNER_MAY_WRITE);
  // Only root may give a file away. Anybody else stays its owner.
  await chown(copyPath, uid, gid).catch(() => undefined);
}

/** Makes the renames last through a power cut, on the systems that can flush a folder. */
async function flushFolder(path: string): Promise<void> {
  const folder = await open(path).catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}

/** Renames all of the files, or none. */
async function renameAll(moves: readonly (readonly [from: string, to: string])[]): Promise<void> {
  for (const [done, [from, to]] of moves.entries()) {
    await rename(from, to).catch(async (error: unknown) => {
      for (const [before, after] of moves.slice(0, done).reverse()) await rename(after, before);
      throw error;
    });
  }
}

/** Gives the name under which the replaced file is kept, or null if there was none. `copyPath` must be closed. */
export async function replaceLiveFile(livePath: string, copyPath: string): Promise<string | null> {
  const keptPath = `${livePath}.replaced-${new Date().toISOString().replace(/[-:.]/g, "")}`;
  await copyAccess(livePath, copyPath);
  const release = await lockLiveFile(livePath);
  try {
    // Taking the lock makes an empty -wal file, if there was none.
    if ((await stat(`${livePath}-wal`).catch(() => undefined))?.size === 0) await rm(`${livePath}-wal`);
    // The journals go along: they may have the old file's last commits, and would corrupt the new one.
    const present = ["", ...JOURNAL_SUFFIXES].filter((suffix) => existsSync(livePath + suffix));
    await rm(`${livePath}-shm`, { force: true });
    await renameAll([
      ...present.map((suffix) => [livePath + suffix, keptPath + suffix] as const),
      [copyPath, livePath],
    ]);
    await flushFolder(dirname(livePath));
    return present.includes("") ? keptPath : null;
  } finally {
    release();
  }
}
