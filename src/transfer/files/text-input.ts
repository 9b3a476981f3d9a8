/** An input as text with plain line feeds, whose start can be looked at before it is read. */
import { badInput } from "../../domain/errors.js";
import { checkNotContainer, gunzip, isGzip, SIGNATURE_LENGTH } from "./compression.js";
import { Decoder } from "./encodings.js";

const HEAD_LENGTH = 64 * 1024;

/** The longest row. Without a limit, a file that is not what it seems would be read into memory whole. */
export const MAX_ROW_LENGTH = 16 * 1024 * 1024;

export interface TextInput {
  /** The first part of the text: all of it, or enough to find the header. */
  readonly head: string;
  /** What follows the head. */
  readonly rest: AsyncIterable<string>;
  readonly decoder: Decoder;
}

/** Takes chunks until they are `length` long together, and leaves the others to be read. */
async function take<Chunk extends { length: number }>(
  chunks: AsyncIterator<Chunk>,
  length: number,
): Promise<Chunk[]> {
  const taken: Chunk[] = [];
  for (let size = 0; size < length;) {
    const next = await chunks.next();
    if (next.done) break;
    taken.push(next.value);
    size += next.value.length;
  }
  return taken;
}

async function* rejoin(first: Buffer, rest: AsyncIterator<Buffer>): AsyncGenerator<Buffer> {
  yield first;
  for (let next = await rest.next(); !next.done; next = await rest.next()) yield next.value;
}

async function* decode(decoder: Decoder, bytes: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let endedInReturn = false;
  const plain = (text: string): string => {
    const own = endedInReturn && text.startsWith("\n") ? text.slice(1) : text;
    if (text !== "") endedInReturn = text.endsWith("\r");
    return own.replace(/\r\n?/g, "\n");
  };
  for await (const chunk of bytes) yield plain(decoder.write(chunk));
  yield plain(decoder.end());
}

export async function openText(
  bytes: AsyncIterable<Buffer>,
  encoding: string | undefined,
): Promise<TextInput> {
  let chunks = bytes[Symbol.asyncIterator]();
  let first = Buffer.concat(await take(chunks, SIGNATURE_LENGTH));
  if (isGzip(first)) {
    chunks = gunzip(rejoin(first, chunks));
    first = Buffer.concat(await take(chunks, SIGNATURE_LENGTH));
  }
  checkNotContainer(first);
  const decoder = new Decoder(first, encoding);
  const rest = decode(decoder, rejoin(first, chunks));
  const head = (await take(rest, HEAD_LENGTH)).join("").replace(/^\uFEFF/, "");
  if (head.trim() === "") throw badInput("The input is empty. Check the file, or the command that made it.");
  return { head, rest, decoder };
}

/** The whole text, less its first `skipped` characters. */
export async function* chunksFrom({ head, rest }: TextInput, skipped = 0): AsyncGenerator<string> {
  yield head.slice(skipped);
  yield* rest;
}
