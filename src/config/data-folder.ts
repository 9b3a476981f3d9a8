import { readdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { describeAddress } from "../database/drivers/index.js";
import type { Settings } from "./settings.js";

/**
 * Gives the data folder a .gitignore, unless it has one, so that `git add -A` stages no secret and no database. In a
 * folder that also holds the application's files, only Plaudit's own are listed.
 */
export function keepDataOutOfGit({ dataDir, tenants }: Settings): void {
  const databases = tenants
    .map(({ database }) => describeAddress(database))
    .filter((path) => dirname(path) === dataDir);
  const prefixes = [
    ...new Set(["admin-key", "jwt-secret", "demo.sqlite", ...databases.map((path) => basename(path))]),
  ];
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
