/** How TypeORM and mysql2 are told to connect to a MySQL address. */
import type { MysqlAddress } from "../config/database-address.js";

const CONNECT_TIMEOUT_MS = 3000;
const MAX_WAITING_FOR_CONNECTION = 5000;

export function mysqlOptions({
  host,
  port,
  username,
  password,
  database,
  socketPath,
  ssl,
  poolSize,
}: MysqlAddress) {
  return {
    type: "mysql",
    host,
    port,
    username,
    password,
    database,
    socketPath,
    poolSize,
    ssl: ssl ? { rejectUnauthorized: true, verifyIdentity: true } : undefined,
    charset: "utf8mb4",
    timezone: "Z",
    dateStrings: true,
    bigNumberStrings: false,
    multipleStatements: true,
    trace: false,
    connectTimeout: CONNECT_TIMEOUT_MS,
    extra: { decimalNumbers: true, queueLimit: MAX_WAITING_FOR_CONNECTION },
  } as const;
}
