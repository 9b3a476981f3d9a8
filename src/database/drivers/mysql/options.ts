/** How TypeORM and mysql2 are told to connect to a MySQL address. */
import { connect, isIP, type Socket } from "node:net";
import type { ConnectionOptions, Pool, PoolOptions } from "mysql2";
import { mysqlLibrary } from "../networked/libraries.js";
import { nodeTlsOptions } from "../networked/tls-files.js";
import { describeMysql, type MysqlAddress } from "./address.js";

const MAX_WAITING_FOR_CONNECTION = 5000;

/** Each connection's socket, by its `config`. mysql2 itself has no way to hang up on a server that is silent. */
export const sockets = new WeakMap<ConnectionOptions, Socket>();

/** The options of mysql2 that say where and how to connect. */
export function connectionOptions(address: MysqlAddress) {
  const { host, port, socketPath, username, password, database, ssl, verify } = address;
  return {
    // With `stream`, this is only the name that the certificate must have. For a bare IP address mysql2 would have it
    // checked against "localhost". With a final dot the address is passed on as a name, and Node drops the dot.
    host: verify === "identity" && isIP(host) ? `${host}.` : host,
    stream: ({ config }: { config: ConnectionOptions }): Socket => {
      const socket = socketPath
        ? connect(socketPath)
        : connect({ host, port, noDelay: true, keepAlive: true });
      sockets.set(config, socket);
      return socket;
    },
    socketPath,
    user: username,
    password,
    database,
    ssl: ssl
      ? { ...nodeTlsOptions(address, describeMysql(address)), verifyIdentity: verify === "identity" }
      : undefined,
    connectTimeout: address.connectTimeoutMs,
    allowPublicKeyRetrieval: address.allowPublicKeyRetrieval,
    decimalNumbers: true,
  };
}

/** mysql2 either insists on TLS or never asks for it, so "preferred" takes a second pool, which is without. */
export function createPool({ ssl }: MysqlAddress, options: PoolOptions): Pick<Pool, "getConnection" | "end"> {
  const first = mysqlLibrary().createPool(options);
  if (ssl !== "preferred") return first;
  const plain = mysqlLibrary().createPool({ ...options, ssl: undefined });
  let pool = first;
  return {
    getConnection: (callback) =>
      pool.getConnection((error, connection) => {
        const goesPlain = error?.code === "HANDSHAKE_NO_SSL_SUPPORT";
        if (error) pool = goesPlain ? plain : first;
        if (goesPlain) plain.getConnection(callback);
        else callback(error, connection);
      }),
    end: (callback) => first.end(() => plain.end(callback)),
  };
}

export function mysqlOptions(address: MysqlAddress) {
  return {
    type: "mysql",
    driver: { createPool: (options: PoolOptions) => createPool(address, options) },
    database: address.database,
    poolSize: address.poolSize,
    charset: "utf8mb4",
    timezone: "Z",
    dateStrings: true,
    bigNumberStrings: false,
    multipleStatements: true,
    trace: false,
    // TypeORM hands these to mysql2 as they are.
    extra: { ...connectionOptions(address), queueLimit: MAX_WAITING_FOR_CONNECTION },
  } as const;
}
