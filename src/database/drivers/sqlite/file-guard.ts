import { statSync, type BigIntStats } from "node:fs";
import type BetterSqlite from "better-sqlite3";
import { DatabaseFailure } from "../../database.js";
import { isDamage } from "./connection.js";

const statsOf = (path: string): BigIntStats | undefined =>
  statSync(path, { bigint: true, throwIfNoEntry: false });
const identityOf = (stats: BigIntStats | undefined): string | undefined =>
  stats && `${stats.dev} ${stats.ino}`;

/**
 * Notices that an open database's files were deleted or replaced. SQLite itself would go on writing to the old ones,
 * which nobody will ever open again.
 */
export class SqliteFileGuard {
  private readonly opened: (readonly [path: string, identity: string])[];
  /** As of the file's last change in size: that size, the size below which it cannot shrink, and the schema's version. */
  private seen = { size: 0, least: 0, schema: 0 };
  private lost: string | undefined;

  /** `path` is the database's real one, beside which SQLite keeps its other files. */
  constructor(
    private readonly path: string,
    private readonly handle: BetterSqlite.Database,
  ) {
    this.opened = ["", "-wal", "-shm"].flatMap((suffix) => {
      const identity = path === "" ? undefined : identityOf(statsOf(path + suffix));
      return identity ? [[path + suffix, identity] as const] : [];
    });
    this.check();
  }

  check(): void {
    this.lost ??= this.opened.find(([file, identity]) => {
      const stats = statsOf(file);
      return (
        identityOf(stats) !== identity || (file === this.path && this.wasOverwritten(Number(stats?.size)))
      );
    })?.[0];
    if (this.lost === undefined) return;
    const advice = "Stop every Plaudit process, put a backup in place with plaudit restore, and start again.";
    throw new DatabaseFailure(
      "fileGone",
      new Error(`${this.lost} was deleted or replaced while in use. ${advice}`),
    );
  }

  /**
   * Whether another file was copied over this one, which keeps its inode. The sign is that it has shrunk while the
   * schema's version has not risen: only a vacuum shrinks a database, and VACUUM raises that version.
   */
  private wasOverwritten(size: number): boolean {
    if (size === this.seen.size || !this.handle.open) return false;
    const read = (pragma: string): number => this.handle.pragma(pragma, { simple: true }) as number;
    try {
      const schema = read("schema_version");
      if (size < this.seen.least && schema <= this.seen.schema && read("auto_vacuum") === 0) return true;
      this.seen = { size, least: Math.min(size, read("page_count") * read("page_size")), schema };
      return false;
    } catch (error) {
      return isDamage(error);
    }
  }
}
