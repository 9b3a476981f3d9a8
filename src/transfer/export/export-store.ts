/** Writes a store out as it stood at one instant, a page at a time. */
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type { Ref } from "../../domain/refs.js";
import type { Store } from "../../storage/store.js";
import { linesAbout } from "./one-reacter.js";
import { Snapshot, type ExportCounts } from "./snapshot.js";
import { Spool } from "./spool.js";
import { csvOf, linesOf } from "./whole-store.js";

const NO_SPOOL =
  "The temporary folder cannot be written, so the database's log grows until the export has been read. " +
  "Set TMPDIR, or export to a file.";

async function* asJsonLines(pages: AsyncIterable<readonly object[]>): AsyncGenerator<string> {
  for await (const lines of pages) yield lines.map((line) => `${JSON.stringify(line)}\n`).join("");
}

export interface ExportOptions {
  /** The output is a file on a disk, which never keeps the export waiting for long. */
  readonly toFile?: boolean;
  /** For JSON Lines: only what is stored about this one person. */
  readonly reacter?: Ref | undefined;
  readonly gzip?: boolean;
  readonly onWarning?: (text: string) => void;
}

/**
 * CSV holds the reactions that count, and JSON Lines the whole store. `output` is ended. While a snapshot is open the database
 * has to keep every old row, so an output that may stall is fed from a temporary file, after the snapshot has ended.
 */
export async function exportStore(
  store: Store,
  format: "csv" | "jsonl",
  output: Writable,
  { toFile = false, gzip = false, onWarning, reacter }: ExportOptions = {},
): Promise<ExportCounts> {
  const readInto = (write: (texts: AsyncIterable<string>) => Promise<void>): Promise<ExportCounts> =>
    store.database.snapshot(async (from) => {
      const snapshot = new Snapshot(store, from, await store.catalog(from));
      const lines = reacter
        ? linesAbout(snapshot, store.layout.reacterKey.canonical(reacter))
        : linesOf(snapshot);
      await write(format === "csv" ? csvOf(snapshot) : asJsonLines(lines));
      return snapshot.counts;
    });

  const send = (texts: AsyncIterable<string>): Promise<void> =>
    gzip ? pipeline(texts, createGzip(), output) : pipeline(texts, output);

  const spool = toFile ? undefined : await Spool.open();
  if (!spool) {
    if (!toFile) onWarning?.(NO_SPOOL);
    return readInto(send);
  }
  try {
    const counts = await readInto((texts) => spool.fill(texts));
    await send(spool.read());
    return counts;
  } finally {
    await spool.close();
  }
}
