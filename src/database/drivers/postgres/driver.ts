import type { HostDriver } from "../networked/cluster-driver.js";
import { describePostgres, describeServer, type PostgresAddress } from "./address.js";
import { PostgresDatabase } from "./database.js";
import { postgresType } from "./ddl.js";
import { postgresDialect } from "./dialect.js";
import { foreignReader } from "./foreign.js";
import { postgresOptions } from "./options.js";

export function postgresDriver(address: PostgresAddress): HostDriver {
  return {
    label: describePostgres(address),
    server: describeServer(address),
    homeSchema: address.schema,
    hasSchemas: true,
    replication: "postgres",
    dialect: postgresDialect,
    // It locks each table and index until it commits, and the server has room for some thousands of locks.
    storesPerChange: 20,
    exists: () => true,
    open: () => new PostgresDatabase(address),
    openAsPrimary: () => new PostgresDatabase(address, true),
    ormOptions: () => postgresOptions(address),
    sqlType: postgresType,
    readAsForeign: foreignReader(address),
  };
}
