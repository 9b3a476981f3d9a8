import type { UrlParameters } from "../../url-parameters.js";
import { readServerUrl, type ServerAddress } from "../networked/address.js";
import { readTlsSettings } from "../networked/tls.js";

export interface MysqlAddress extends ServerAddress {
  readonly kind: "mysql";
  readonly socketPath?: string;
  /** Whether to ask the server for the key that encrypts the password, which MySQL 8 needs without TLS. */
  readonly allowPublicKeyRetrieval: boolean;
}

/** `mysql:` or `mariadb:`, also as Rails (`mysql2:`) and SQLAlchemy (`mysql+pymysql:`) write it. */
const MYSQL_SCHEME = /^(jdbc:)?(mysql2?|mariadb)(\+[a-z]+)?:\/\//;

/** These tune another program's driver. Plaudit has its own timeouts, keeps time in UTC, and always reconnects. */
const IGNORED_PARAMETERS = `
  socket_timeout pool_timeout timeout readTimeout writeTimeout statement_cache_size prefer_socket
  max_connection_lifetime max_idle_connection_lifetime pool reconnect autoReconnect tcpKeepAlive serverVersion
  timezone serverTimezone connectionTimeZone useLegacyDatetimeCode useJDBCCompliantTimezoneShift parseTime loc
  zeroDateTimeBehavior useUnicode collation connectionCollation interpolateParams multipleStatements
  multiStatements allowMultiQueries rewriteBatchedStatements cachePrepStmts useServerPrepStmts prepStmtCacheSize
  prepStmtCacheSqlLimit tinyInt1isBit permitMysqlScheme`;

/** Every kind of UTF-8 is taken as utf8mb4, since reaction types and keys may hold emoji. */
function checkCharset(parameters: UrlParameters): void {
  for (const { name, value } of parameters.take("charset", "characterEncoding", "encoding")) {
    if (!/^utf-?8/i.test(value))
      throw parameters.refusal(`Plaudit talks to the database in utf8mb4. Set ${name} to that, or remove it`);
  }
}

/** Undefined for a URL that is not MySQL's. */
export function parseMysqlUrl(url: string, setting: string): MysqlAddress | undefined {
  if (!MYSQL_SCHEME.test(url)) return undefined;
  const { parameters, ...common } = readServerUrl(url, setting, { port: 3306, connectTimeoutUnitMs: 1 });
  // Prisma allows brackets around the path.
  const socketPath = parameters.takeValue("socketPath", "socket", "unix_socket")?.replace(/^\((.*)\)$/, "$1");
  const [keyRetrieval] = parameters.take("allowPublicKeyRetrieval");
  const address: MysqlAddress = {
    kind: "mysql",
    ...common,
    socketPath,
    allowPublicKeyRetrieval: keyRetrieval
      ? parameters.meaningOf(keyRetrieval, { true: true, false: false })
      : false,
    ...readTlsSettings(parameters, socketPath ? "/" : common.host, { privateMode: "disable" }),
  };
  checkCharset(parameters);
  parameters.refuseUnknown(IGNORED_PARAMETERS, "poolSize, socketPath, ssl, ssl-mode or ssl-ca");
  return address;
}

export function describeServer({ socketPath, host, port }: MysqlAddress): string {
  return socketPath ?? `${host}:${port}`;
}

export function describeMysql(address: MysqlAddress): string {
  return `${describeServer(address)}/${address.database}`;
}
