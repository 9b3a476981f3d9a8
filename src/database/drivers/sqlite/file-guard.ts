import { statSync } from "node:fs";
import { DatabaseFailure } from "../../database.js";

function identityOf(path: string): string | undefined {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.dev} ${stats.ino}`;
}

/**
 * Notices that an open database's files were deleted or replaced. SQLite itself would go on writing to the old ones,
 * which nobody will ever open again.
 */
export class SqliteFileGuard {
  private readonly opened: (readonly [path: string, identity: string])[];

  /** `path` is the database's real one, beside which SQLite keeps its other files. */
  constructor(path: string) {
    this.opened = ["", "-wal", "-shm"].flatMap((suffix) => {
      const identity = path === "" ? undefined : identityOf(path + suffix);
      return identity ? [[path + suffix, identity] as const] : [];
    });
  }

  check(): void {
    const [path] = this.opened.find(([file, identity]) => identityOf(file) !== identity) ?? [];
    if (path === undefined) return;
    const advice = "Stop every Plaudit process, put a backup in place with plaudit restore, and start again.";
    throw new DatabaseFailure(
      "fileGone",
      new Error(`${path} was deleted or replaced while in use. ${advice}`),
    );
  }
}
