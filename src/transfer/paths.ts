/** The files that an import reads and an export writes. `-` is standard input or output. */
import { randomBytes } from "node:crypto";
import { fstatSync } from "node:fs";
import { open, realpath, rename, rm, stat } from "node:fs/promises";
import type { Readable, Writable } from "node:stream";
import { explainFileError } from "../database/file-errors.js";
import { badInput } from "../domain/errors.js";

/** The mode of every file that holds an export, which names private reacters. */
export const OWNER_ONLY = 0o600;

/** Endings that would pass an export off as a database, a workbook or an archive. */
const MISLEADING_NAME = /\.((sqlite3?|db)(-wal|-shm|-journal)?|xlsx?|zip|tar|tgz|bz2|xz|zst)$/i;

export function isGzipName(path: string): boolean {
  return /\.gz$/i.test(path);
}

/** Refuses a path that an export must not be written to. `inUse` are the files that the stores need. */
export async function checkExportPath(path: string, inUse: readonly string[]): Promise<void> {
  const [target, ...others] = await Promise.all([path, ...inUse].map((it) => realpath(it).catch(() => null)));
  const advice = "Name a file that ends in .jsonl or .csv, with .gz after it to compress it.";
  if (target && others.includes(target))
    throw badInput(`${path} belongs to a store, and an export would destroy it. ${advice}`);
  if (MISLEADING_NAME.test(path))
    throw badInput(`An export is text, and not what the name ${path} says. ${advice}`);
}

export async function withInput<Result>(
  path: string,
  read: (bytes: Readable, size: number | undefined) => Promise<Result>,
): Promise<Result> {
  if (path === "-") return read(process.stdin, undefined);
  const file = await open(path).catch(explainFileError("read", path));
  try {
    const stats = await file.stat();
    if (stats.isDirectory()) throw badInput(`${path} is a folder. Name a file in it.`);
    return await read(file.createReadStream(), stats.isFile() ? stats.size : undefined);
  } finally {
    await file.close();
  }
}

/**
 * A file is replaced only once `write` has succeeded, so a failed export leaves the previous one whole.
 * `isFile` is false for a pipe, a terminal or a device.
 */
export async function withOutput<Result>(
  path: string,
  write: (output: Writable, isFile: boolean) => Promise<Result>,
): Promise<Result> {
  if (path === "-") {
    return write(process.stdout, fstatSync(process.stdout.fd).isFile()).catch(
      explainFileError("write to", "standard output"),
    );
  }
  const failed = explainFileError("write", path);
  const writeTo = async (name: string): Promise<Result> => {
    const file = await open(name, "w", OWNER_ONLY);
    const isFile = (await file.stat()).isFile();
    return write(file.createWriteStream(), isFile).finally(() => file.close());
  };
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile()) return writeTo(path).catch(failed);

  const target = existing ? await realpath(path) : path;
  const partial = `${target}.${randomBytes(4).toString("hex")}.partial`;
  try {
    const result = await writeTo(partial);
    await rename(partial, target);
    return result;
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    return failed(error);
  }
}
