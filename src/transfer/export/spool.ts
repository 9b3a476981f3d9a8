/** A temporary file that buffers an export, so that a slow reader does not hold the database's snapshot open. */
import { randomUUID } from "node:crypto";
import { open, rm, type FileHandle } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { PlauditError } from "../../domain/errors.js";
import { OWNER_ONLY } from "../paths.js";

export class Spool {
  private constructor(private readonly file: FileHandle) {}

  /**
   * Gives undefined when the temporary folder cannot be written. The file will name private reacters, so it is
   * unlinked at once: nobody else can open it, and it is gone even when the process is killed.
   */
  static async open(): Promise<Spool | undefined> {
    const path = join(tmpdir(), `plaudit-export-${randomUUID()}`);
    const file = await open(path, "wx+", OWNER_ONLY).catch(() => undefined);
    if (file) await rm(path);
    return file && new Spool(file);
  }

  async fill(texts: AsyncIterable<string>): Promise<void> {
    for await (const text of texts) {
      await this.file.appendFile(text).catch((cause: unknown) => {
        throw new PlauditError(
          "UNAVAILABLE",
          "The temporary folder is full. Point TMPDIR at one with room for the export, or export to a file.",
          { cause },
        );
      });
    }
  }

  read(): Readable {
    return this.file.createReadStream({ start: 0, encoding: "utf8" });
  }

  close(): Promise<void> {
    return this.file.close();
  }
}
