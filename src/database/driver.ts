/** A driver is everything that one kind of database does in its own way, for one address. */
import type { DataSourceOptions } from "typeorm";
import type { Logger } from "../domain/logger.js";
import type { Database, Dialect } from "./database.js";
import type { DatabaseAddress } from "./drivers/address.js";
import type { SqlType, StoredType } from "./shapes.js";

/** An application's database, as one snapshot that cannot be written to. */
export interface ForeignDatabase {
  /** The rows, as they arrive. */
  rows<Row>(select: string): AsyncIterable<Row> | Iterable<Row>;
  /** In lower case. Undefined when there is no such table. */
  columns(table: string): Promise<string[] | undefined>;
}

export interface Driver {
  /** Names the database without its credentials. */
  readonly label: string;
  /** Identifies the server. Two addresses have the same one if a connection to either reaches the tables of both. */
  readonly server: string;
  /** Where a table with a bare name lives. A schema is what MySQL calls a database. */
  readonly homeSchema: string;
  /** Whether a table may be named `schema.table`. */
  readonly hasSchemas: boolean;
  /** The kind of replication. A replica must have its primary's. Undefined for a database that can have no replicas. */
  readonly replication: string | undefined;
  readonly dialect: Dialect;
  /** The most stores whose tables one transaction may change. Default: any number. */
  readonly storesPerChange?: number;
  /** False for a database that opening would create. */
  exists(): boolean;
  /** It connects when it is first used. */
  open(logger?: Logger): Database;
  /** Opens an empty stand-in for a database that does not exist yet, so that planning a migration creates no file. */
  openStandIn?(): Database;
  /** How TypeORM connects by itself, as its own command line does. */
  ormOptions(): DataSourceOptions;
  sqlType(type: StoredType): SqlType;
  /**
   * Reads it as another application's database, without creating or changing anything. `timeZone` is the one that its
   * application connects with. A failure of the database reaches `onFailure`, and any other error is left as it is.
   */
  readAsForeign<Result>(
    options: { timeZone: string | undefined; onFailure: (error: Error) => Error },
    work: (database: ForeignDatabase) => Promise<Result>,
  ): Promise<Result>;
  /**
   * For a database that is a file. It copies the backup, lets `prepare` work on the copy, and then puts that in
   * place. It gives the name under which the replaced file is kept, if there was one.
   */
  restoreFile?(backup: string, prepare: (copy: DatabaseAddress) => Promise<void>): Promise<string | null>;
}
