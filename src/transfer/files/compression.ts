/** Unpacks gzip as it is read, and refuses the other containers with the command that opens them. */
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { badInput } from "../../domain/errors.js";

const TAR_MARK_OFFSET = 257;

/** How many of an input's first bytes are needed to tell what it is. */
export const SIGNATURE_LENGTH = TAR_MARK_OFFSET + "ustar".length;

const unpackWith = (command: string): string => `Unpack it, as in: ${command} FILE | plaudit import -`;

/** Each with its first bytes, in hexadecimal. */
const CONTAINERS = [
  [/^504b0304/, "an Excel workbook or a ZIP archive. Save the sheet as CSV, or unpack the archive."],
  [/^d0cf11e0/, "an Excel workbook. Save the sheet as CSV."],
  [/^1f8b/, `compressed twice. ${unpackWith("gunzip -c")}`],
  [/^425a683\d314159/, `compressed with bzip2. ${unpackWith("bzip2 -dc")}`],
  [/^fd377a585a/, `compressed with xz. ${unpackWith("xz -dc")}`],
  [/^28b52ffd/, `compressed with Zstandard. ${unpackWith("zstd -dc")}`],
  [new RegExp(`^(..){${TAR_MARK_OFFSET - 1}}007573746172`), `a tar archive. ${unpackWith("tar -xOf")}`],
] as const;

export function isGzip(firstBytes: Buffer): boolean {
  return firstBytes.toString("hex", 0, 2) === "1f8b";
}

export function checkNotContainer(firstBytes: Buffer): void {
  const hex = firstBytes.toString("hex", 0, SIGNATURE_LENGTH);
  const container = CONTAINERS.find(([signature]) => signature.test(hex));
  if (container) throw badInput(`The file is ${container[1]}`);
}

export async function* gunzip(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    // The callback has nothing to do, because a failure of either stream is thrown by the last one.
    yield* pipeline(Readable.from(bytes, { objectMode: false }), createGunzip(), () => undefined);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code?.startsWith("Z_")) throw error;
    throw badInput(`The gzip file is damaged or cut short (${message}). Copy or compress it again.`);
  }
}
