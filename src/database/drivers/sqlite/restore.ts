import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { SqliteAddress } from "./address.js";
import { checkBackup, copyBackup } from "./backup-file.js";
import { followLinks, replaceLiveFile } from "./live-file.js";

/** The backup is checked and prepared as a private copy, so one that is refused changes nothing. */
export async function restoreFile(
  path: string,
  backup: string,
  prepare: (copy: SqliteAddress) => Promise<void>,
): Promise<string | null> {
  const livePath = await followLinks(path);
  await checkBackup(backup, livePath);
  await mkdir(dirname(livePath), { recursive: true, mode: 0o700 });
  // The copy is made beside the live file, because only a rename within one disk is atomic.
  const folder = await mkdtemp(`${livePath}.restoring-`);
  const copyPath = join(folder, "copy.sqlite");
  try {
    await copyBackup(backup, copyPath);
    await prepare({ kind: "sqlite", path: copyPath });
    return await replaceLiveFile(livePath, copyPath);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
