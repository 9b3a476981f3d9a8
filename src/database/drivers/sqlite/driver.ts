import { existsSync } from "node:fs";
import type { Driver } from "../../driver.js";
import type { SqliteAddress } from "./address.js";
import { IN_MEMORY, sqliteOptions } from "./connection.js";
import { SqliteDatabase } from "./database.js";
import { sqliteType } from "./ddl.js";
import { sqliteDialect } from "./dialect.js";
import { foreignReader } from "./foreign.js";
import { restoreFile } from "./restore.js";
import { MAIN_SCHEMA } from "./schema.js";

export function sqliteDriver(address: SqliteAddress): Driver {
  const { path } = address;
  return {
    label: path,
    server: path,
    homeSchema: MAIN_SCHEMA,
    hasSchemas: false,
    replication: undefined,
    dialect: sqliteDialect,
    exists: () => existsSync(path),
    open: () => new SqliteDatabase(address),
    openStandIn: () => new SqliteDatabase({ ...address, path: IN_MEMORY }),
    ormOptions: () => sqliteOptions(address),
    sqlType: sqliteType,
    readAsForeign: foreignReader(address),
    restoreFile: (backup, prepare) => restoreFile(path, backup, prepare),
  };
}
