/** The databases that Plaudit runs on. Nothing outside this folder knows which one it is talking to. */
import type { Driver } from "../driver.js";
import { badUrl } from "../url-parameters.js";
import { parseMysqlUrl, type MysqlAddress } from "./mysql/address.js";
import { mysqlDriver } from "./mysql/driver.js";
import { parseSqliteUrl, type SqliteAddress } from "./sqlite/address.js";
import { sqliteDriver } from "./sqlite/driver.js";

export type DatabaseAddress = SqliteAddress | MysqlAddress;

/** Reads a database URL. `setting` names it in errors, which never repeat the URL: it may hold a password. */
export function parseDatabaseUrl(url: string, setting: string): DatabaseAddress {
  const address = parseSqliteUrl(url, setting) ?? parseMysqlUrl(url, setting);
  if (address) return address;
  throw badUrl(
    setting,
    "must be mysql://USER:PASSWORD@HOST:PORT/DATABASE, the same with mariadb://, or sqlite:PATH",
  );
}

export function driverOf(address: DatabaseAddress): Driver {
  switch (address.kind) {
    case "sqlite":
      return sqliteDriver(address);
    case "mysql":
      return mysqlDriver(address);
  }
}

/** Names the database without its credentials. Two addresses of one database give the same text. */
export function describeAddress(address: DatabaseAddress): string {
  return driverOf(address).label;
}
