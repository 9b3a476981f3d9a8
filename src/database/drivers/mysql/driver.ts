import type { HostDriver } from "../networked/cluster-driver.js";
import { describeMysql, describeServer, type MysqlAddress } from "./address.js";
import { MysqlDatabase } from "./database.js";
import { mysqlType } from "./ddl.js";
import { mysqlDialect } from "./dialect.js";
import { foreignReader } from "./foreign.js";
import { mysqlOptions } from "./options.js";

export function mysqlDriver(address: MysqlAddress): HostDriver {
  return {
    label: describeMysql(address),
    server: describeServer(address),
    homeSchema: address.database,
    hasSchemas: true,
    replication: "mysql",
    dialect: mysqlDialect,
    exists: () => true,
    open: () => new MysqlDatabase(address),
    openAsPrimary: () => new MysqlDatabase(address, true),
    // TypeORM would read a DATETIME that arrives as text in the machine's time zone.
    ormOptions: () => ({ ...mysqlOptions(address), dateStrings: false }),
    sqlType: mysqlType,
    readAsForeign: foreignReader(address),
  };
}
