import { resolve } from "node:path";
import { SetupError } from "../domain/errors.js";

export interface SqliteAddress {
  readonly kind: "sqlite";
  readonly path: string;
}

export interface MysqlAddress {
  readonly kind: "mysql";
  readonly host: string;
  readonly port: number;
  readonly username: string;
  readonly password: string;
  readonly database: string;
  readonly socketPath?: string;
  readonly ssl: boolean;
  /** The most connections that one process opens. */
  readonly poolSize: number;
}

export type DatabaseAddress = SqliteAddress | MysqlAddress;

const DEFAULT_POOL_SIZE = 10;
const PARAMETERS = ["socketPath", "ssl", "poolSize"];

/** Reads a database URL. `setting` names it in errors, which never repeat the URL: it may hold a password. */
export function parseDatabaseUrl(url: string, setting: string): DatabaseAddress {
  const bad = (problem: string): SetupError => new SetupError(`Bad setting ${setting}: ${problem}.`);

  if (url.startsWith("sqlite:")) {
    const path = url.slice("sqlite:".length).replace(/^\/\//, "");
    if (path === "" || path === ":memory:")
      throw bad("SQLite needs a file, as in sqlite:./data/plaudit.sqlite");
    return { kind: "sqlite", path: resolve(path) };
  }
  if (!/^(mysql|mariadb):\/\//.test(url) || !URL.canParse(url)) {
    throw bad("must be mysql://USER:PASSWORD@HOST:PORT/DATABASE, the same with mariadb://, or sqlite:PATH");
  }

  const { hostname, port, username, password, pathname, searchParams } = new URL(url);
  const decode = (part: string): string => {
    try {
      return decodeURIComponent(part);
    } catch {
      throw bad("a % in it must be written as %25");
    }
  };
  const unknown = [...searchParams.keys()].find((name) => !PARAMETERS.includes(name));
  if (unknown) throw bad(`it takes the parameters ${PARAMETERS.join(", ")}, and not ${unknown}`);
  if (pathname.length < 2) throw bad("it must end with the database's name");
  const poolSize = Number(searchParams.get("poolSize") ?? DEFAULT_POOL_SIZE);
  if (!Number.isInteger(poolSize) || poolSize < 2) throw bad("poolSize must be a whole number from 2");
  const ssl = searchParams.get("ssl") ?? "false";
  if (ssl !== "true" && ssl !== "false") throw bad("ssl must be true or false");

  return {
    kind: "mysql",
    host: hostname.replace(/^\[|\]$/g, ""),
    port: Number(port || 3306),
    username: decode(username),
    password: decode(password),
    database: decode(pathname.slice(1)),
    socketPath: searchParams.get("socketPath") ?? undefined,
    ssl: ssl === "true",
    poolSize,
  };
}

/** Names the database without its credentials. Two addresses of one database give the same text. */
export function describeAddress(address: DatabaseAddress): string {
  if (address.kind === "sqlite") return address.path;
  return `${address.socketPath ?? `${address.host}:${address.port}`}/${address.database}`;
}
