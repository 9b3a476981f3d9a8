/** Where a database is, and how to connect to it: a database URL, parsed. */
import type { MysqlAddress } from "./mysql/address.js";
import type { PostgresAddress } from "./postgres/address.js";
import type { SqliteAddress } from "./sqlite/address.js";

/** A database on one server. */
export type HostAddress = MysqlAddress | PostgresAddress;

export interface ClusterAddress {
  readonly kind: "cluster";
  readonly hosts: readonly HostAddress[];
}

export type DatabaseAddress = SqliteAddress | HostAddress | ClusterAddress;
