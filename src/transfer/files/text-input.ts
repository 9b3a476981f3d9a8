/** An input as text with plain line feeds, whose start can be looked at before it is read. */
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { badInput, quoted } from "../../domain/errors.js";

const HEAD_LENGTH = 64 * 1024;

/** The longest row. Without a limit, a file that is not what it seems would be read into memory whole. */
export const MAX_ROW_LENGTH = 16 * 1024 * 1024;

export interface TextOptions {
  /** Default: UTF-8. */
  readonly encoding?: string;
  readonly gzip?: boolean;
}

export interface TextInput {
  /** The first part of the text: all of it, or enough to find the header. */
  readonly head: string;
  /** What follows the head. */
  readonly rest: AsyncIterable<string>;
}

function notText(encoding = "UTF-8"): Error {
  return badInput(
    `The input is not ${encoding} text. Name its encoding, as in --encoding windows-1252 (Excel's CSV) or ` +
      "--encoding utf-16le (Excel's Unicode text). Save a workbook as CSV. Unpack a compressed file, unless it is " +
      "gzip and its name ends in .gz.",
  );
}

async function* decode(
  bytes: AsyncIterable<Buffer>,
  { encoding, gzip }: TextOptions,
): AsyncGenerator<string> {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // The callback has nothing to do, because the loop below gets the failure of either stream.
    const unpacked: AsyncIterable<Buffer> = gzip ? pipeline(bytes, createGunzip(), () => undefined) : bytes;
    for await (const chunk of unpacked) yield decoder.decode(chunk, { stream: true });
    yield decoder.decode();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ERR_ENCODING_INVALID_ENCODED_DATA") throw notText(encoding);
    if (code === "ERR_ENCODING_NOT_SUPPORTED") {
      throw badInput(`There is no encoding ${quoted(encoding ?? "")}. Give one such as windows-1251 or gbk.`);
    }
    if (!code?.startsWith("Z_")) throw error;
    throw badInput(
      `The file is not gzip, or is damaged or cut short (${message}). Copy or compress it again.`,
    );
  }
}

async function* withLineFeeds(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  let endedInReturn = false;
  for await (const text of chunks) {
    yield text.slice(endedInReturn && text.startsWith("\n") ? 1 : 0).replace(/\r\n?/g, "\n");
    if (text !== "") endedInReturn = text.endsWith("\r");
  }
}

export async function openText(bytes: AsyncIterable<Buffer>, options: TextOptions): Promise<TextInput> {
  const rest = withLineFeeds(decode(bytes, options));
  let head = "";
  for (let next; head.length < HEAD_LENGTH && !(next = await rest.next()).done;) head += next.value;
  if (head.trim() === "") throw badInput("The input is empty. Check the file, or the command that made it.");
  // UTF-16 and tar archives can be valid UTF-8, but are full of zero bytes.
  if (/^.*\0/.test(head)) throw notText(options.encoding);
  return { head, rest };
}

/** The whole text, less its first `skipped` characters. */
export async function* chunksFrom({ head, rest }: TextInput, skipped = 0): AsyncGenerator<string> {
  yield head.slice(skipped);
  yield* rest;
}
