import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { badUrl, UrlParameters } from "../../url-parameters.js";

export interface SqliteAddress {
  readonly kind: "sqlite";
  readonly path: string;
}

/** Undefined for a URL that is not SQLite's. */
export function parseSqliteUrl(url: string, setting: string): SqliteAddress | undefined {
  // A ? with a slash after it is part of a folder's name.
  const [, path, query] = /^sqlite:(?:\/\/)?(.*?)(\?[^/\\]*)?$/s.exec(url) ?? [];
  if (path === undefined) return undefined;
  if (path === "" || path === ":memory:")
    throw badUrl(setting, "SQLite needs a file, as in sqlite:./data/plaudit.sqlite");
  if (query && existsSync(path + query))
    throw badUrl(setting, `there is a file named ${path}${query}. Rename it, and its -wal file, to ${path}`);

  const parameters = new UrlParameters(new URLSearchParams(query), setting);
  const [mode] = parameters.take("mode");
  if (mode && parameters.meaningOf(mode, { rwc: false, rw: true }) && !existsSync(path))
    throw badUrl(setting, `mode=rw needs the file ${path} to exist`);
  parameters.refuseUnknown("cache connection_limit timeout socket_timeout busy_timeout", "mode=rwc");
  return { kind: "sqlite", path: resolve(path) };
}
