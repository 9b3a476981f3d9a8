/** The databases that Plaudit runs on. Nothing outside this folder knows which one it is talking to. */
import type { Driver } from "../driver.js";
import { badUrl } from "../url-parameters.js";
import type { DatabaseAddress, HostAddress } from "./address.js";
import { parseMysqlUrl } from "./mysql/address.js";
import { mysqlDriver } from "./mysql/driver.js";
import { parsePostgresUrl } from "./postgres/address.js";
import { postgresDriver } from "./postgres/driver.js";
import { badHostList, urlPerHost } from "./networked/address.js";
import { clusterDriver, type HostDriver } from "./networked/cluster-driver.js";
import { parseSqliteUrl } from "./sqlite/address.js";
import { sqliteDriver } from "./sqlite/driver.js";

export type { DatabaseAddress };

function parseHostUrl(url: string, setting: string): HostAddress {
  const address = parsePostgresUrl(url, setting) ?? parseMysqlUrl(url, setting);
  if (address) return address;
  throw badUrl(
    setting,
    "must be postgres://USER:PASSWORD@HOST:PORT/DATABASE, the same with mysql:// or mariadb://, or sqlite:PATH",
  );
}

/** Reads a database URL. `setting` names it in errors, which never repeat the URL: it may hold a password. */
export function parseDatabaseUrl(url: string, setting: string): DatabaseAddress {
  const file = parseSqliteUrl(url, setting);
  if (file) return file;
  const hosts = urlPerHost(url, setting).map((own) => parseHostUrl(own, setting));
  if (hosts.length === 1) return hosts[0]!;
  if (new Set(hosts.map(describeAddress)).size < hosts.length) throw badHostList(setting);
  return { kind: "cluster", hosts };
}

function hostDriverOf(address: HostAddress): HostDriver {
  return address.kind === "mysql" ? mysqlDriver(address) : postgresDriver(address);
}

export function driverOf(address: DatabaseAddress): Driver {
  if (address.kind === "sqlite") return sqliteDriver(address);
  if (address.kind === "cluster") return clusterDriver(address, address.hosts.map(hostDriverOf));
  return hostDriverOf(address);
}

/** Names the database without its credentials. Two addresses of one database give the same text. */
export function describeAddress(address: DatabaseAddress): string {
  return driverOf(address).label;
}

/** A replica must be a single host. Given a list of hosts, the driver would choose the primary among them. */
export function canBeReplicaOf(replica: DatabaseAddress, primary: DatabaseAddress): boolean {
  const { replication } = driverOf(replica);
  return (
    replica.kind !== "cluster" && replication !== undefined && replication === driverOf(primary).replication
  );
}
