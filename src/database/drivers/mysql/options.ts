/** How TypeORM and mysql2 are told to connect to a MySQL address. */
import { CONNECT_TIMEOUT_MS } from "../networked/address.js";
import type { MysqlAddress } from "./address.js";
import { sslOption, streamOption } from "./tls.js";

const MAX_WAITING_FOR_CONNECTION = 5000;

export function mysqlOptions(address: MysqlAddress) {
  const { host, port, username, password, database, socketPath, poolSize, allowPublicKeyRetrieval } = address;
  return {
    type: "mysql",
    host,
    port,
    username,
    password,
    database,
    socketPath,
    poolSize,
    ssl: sslOption(address),
    charset: "utf8mb4",
    timezone: "Z",
    dateStrings: true,
    bigNumberStrings: false,
    multipleStatements: true,
    trace: false,
    connectTimeout: CONNECT_TIMEOUT_MS,
    // TypeORM hands these to mysql2 as they are.
    extra: {
      decimalNumbers: true,
      queueLimit: MAX_WAITING_FOR_CONNECTION,
      allowPublicKeyRetrieval,
      stream: streamOption(address),
    },
  } as const;
}
