import { resolve } from "node:path";
import { badUrl } from "../../url-parameters.js";

export interface SqliteAddress {
  readonly kind: "sqlite";
  readonly path: string;
}

/** Undefined for a URL that is not SQLite's. */
export function parseSqliteUrl(url: string, setting: string): SqliteAddress | undefined {
  if (!url.startsWith("sqlite:")) return undefined;
  const path = url.slice("sqlite:".length).replace(/^\/\//, "");
  if (path === "" || path === ":memory:")
    throw badUrl(setting, "SQLite needs a file, as in sqlite:./data/plaudit.sqlite");
  return { kind: "sqlite", path: resolve(path) };
}
