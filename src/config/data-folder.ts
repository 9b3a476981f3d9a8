import { chmodSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { describeAddress } from "../database/drivers/index.js";
import type { Settings, TenantSettings } from "./settings.js";

/** The names of the SQLite files that are in the data folder, and so are Plaudit's own. */
export function ownDatabaseNames({
  dataDir,
  tenants,
}: Pick<Settings, "dataDir"> & { tenants: readonly TenantSettings[] }): string[] {
  return tenants
    .map(({ database }) => describeAddress(database))
    .filter((path) => dirname(path) === dataDir)
    .map((path) => basename(path));
}

/** Versions before 0.3 left their SQLite files at mode 644. Any other mode is somebody's choice, and stays. */
export function makeDatabasesPrivate(settings: Settings): void {
  const prefixes = ownDatabaseNames(settings);
  if (prefixes.length === 0) return;
  for (const name of readdirSync(settings.dataDir)) {
    const path = join(settings.dataDir, name);
    try {
      if (prefixes.some((it) => name.startsWith(it)) && (statSync(path).mode & 0o777) === 0o644)
        chmodSync(path, 0o600);
    } catch {
      // It is another user's, or the file system has no modes.
    }
  }
}

/**
 * Gives the data folder a .gitignore, unless it has one, so that `git add -A` stages no secret and no database. In a
 * folder that also holds the application's files, only Plaudit's own are listed.
 */
export function keepDataOutOfGit(settings: Settings): void {
  const { dataDir } = settings;
  const prefixes = [...new Set(["admin-key", "jwt-secret", "demo.sqlite", ...ownDatabaseNames(settings)])];
  const isOwn = (name: string): boolean => prefixes.some((prefix) => name.startsWith(prefix));
  try {
    const names = readdirSync(dataDir);
    if (!names.some(isOwn)) return;
    const lines = names.every(isOwn) ? ["*"] : ["/.gitignore", ...prefixes.map((prefix) => `/${prefix}*`)];
    writeFileSync(join(dataDir, ".gitignore"), `${lines.join("\n")}\n`, { flag: "wx" });
  } catch {
    // There is no such folder, it is read-only, or it has a .gitignore.
  }
}
