import type { SetupError } from "../../../domain/errors.js";
import { readTlsSettings, type TlsSettings } from "./tls-settings.js";
import { badUrl, UrlParameters } from "../../url-parameters.js";

export interface MysqlAddress extends TlsSettings {
  readonly kind: "mysql";
  readonly host: string;
  readonly port: number;
  readonly username: string;
  readonly password: string;
  readonly database: string;
  readonly socketPath?: string;
  /** Whether to ask the server for the key that encrypts the password, which MySQL 8 needs without TLS. */
  readonly allowPublicKeyRetrieval: boolean;
  /** The most connections that one process opens. */
  readonly poolSize: number;
}

const DEFAULT_POOL_SIZE = 10;
const MIN_POOL_SIZE = 2;

/** `mysql:` or `mariadb:`, also as Rails (`mysql2:`) and SQLAlchemy (`mysql+pymysql:`) write it. */
const MYSQL_SCHEME = /^(mysql2?|mariadb)(\+[a-z]+)?:\/\//;

/** These tune another program's driver. Plaudit has its own timeouts, keeps time in UTC, and always reconnects. */
const IGNORED_PARAMETERS = `
  connect_timeout socket_timeout pool_timeout timeout readTimeout writeTimeout statement_cache_size prefer_socket
  max_connection_lifetime max_idle_connection_lifetime pool reconnect autoReconnect tcpKeepAlive serverVersion
  timezone serverTimezone connectionTimeZone useLegacyDatetimeCode useJDBCCompliantTimezoneShift parseTime loc
  zeroDateTimeBehavior useUnicode collation connectionCollation interpolateParams multipleStatements
  multiStatements allowMultiQueries rewriteBatchedStatements cachePrepStmts useServerPrepStmts prepStmtCacheSize
  prepStmtCacheSqlLimit tinyInt1isBit permitMysqlScheme`
  .trim()
  .split(/\s+/);

function readPoolSize(parameters: UrlParameters): number {
  const [own] = parameters.take("poolSize");
  const [foreign] = parameters.take("connection_limit", "maxPoolSize");
  const given = own ?? foreign;
  if (!given) return DEFAULT_POOL_SIZE;
  // A URL for a serverless host often allows one connection, and Plaudit cannot work with fewer than two.
  const lowest = own ? MIN_POOL_SIZE : 1;
  const size = Number(given.value);
  if (Number.isInteger(size) && size >= lowest) return Math.max(size, MIN_POOL_SIZE);
  throw parameters.refusal(`${given.name} must be a whole number from ${lowest}`);
}

/** Every kind of UTF-8 is taken as utf8mb4, since reaction types and keys may hold emoji. */
function checkCharset(parameters: UrlParameters): void {
  for (const { name, value } of parameters.take("charset", "characterEncoding", "encoding")) {
    if (!/^utf-?8/i.test(value))
      throw parameters.refusal(`Plaudit talks to the database in utf8mb4. Set ${name} to that, or remove it`);
  }
}

/** An unknown parameter may be a misspelt request for TLS, so it is never passed over. */
function refuseUnknown(parameters: UrlParameters): void {
  parameters.take(...IGNORED_PARAMETERS);
  const { remaining } = parameters;
  const [unknown] = remaining;
  if (!unknown) return;
  // A ? or an & in a password turns the rest of it into parameters.
  if (!/^[\w.-]+$/.test(unknown.name) || remaining.some(({ name, value }) => `${name}${value}`.includes("@")))
    throw parameters.refusal(
      "it has an unknown parameter. Percent-encode special characters in the password",
    );
  throw parameters.refusal(
    `it takes no parameter ${unknown.name}. Remove it, or use poolSize, socketPath, ssl, ssl-mode or ssl-ca`,
  );
}

/** Undefined for a URL that is not MySQL's. */
export function parseMysqlUrl(url: string, setting: string): MysqlAddress | undefined {
  const bad = (problem: string): SetupError => badUrl(setting, problem);
  const mysqlUrl = url.replace(/^jdbc:/, "");
  if (!MYSQL_SCHEME.test(mysqlUrl) || !URL.canParse(mysqlUrl)) return undefined;

  const { hostname, port, username, password, pathname, searchParams } = new URL(mysqlUrl);
  const decode = (part: string): string => {
    try {
      return decodeURIComponent(part);
    } catch {
      throw bad("a % in it must be written as %25");
    }
  };
  if (pathname.length < 2) throw bad("it must end with the database's name");

  const parameters = new UrlParameters(searchParams, setting);
  const valueOf = (...names: string[]): string | undefined => parameters.take(...names)[0]?.value;
  const [keyRetrieval] = parameters.take("allowPublicKeyRetrieval");
  const address: MysqlAddress = {
    kind: "mysql",
    host: hostname.replace(/^\[|\]$/g, ""),
    port: Number(port || 3306),
    username: valueOf("user") ?? decode(username),
    password: valueOf("password") ?? decode(password),
    database: decode(pathname.slice(1)),
    // Prisma allows brackets around the path.
    socketPath: valueOf("socketPath", "socket", "unix_socket")?.replace(/^\((.*)\)$/, "$1"),
    allowPublicKeyRetrieval: keyRetrieval
      ? parameters.meaningOf(keyRetrieval, { true: true, false: false })
      : false,
    poolSize: readPoolSize(parameters),
    ...readTlsSettings(parameters),
  };
  checkCharset(parameters);
  refuseUnknown(parameters);
  return address;
}

export function describeServer({ socketPath, host, port }: MysqlAddress): string {
  return socketPath ?? `${host}:${port}`;
}

export function describeMysql(address: MysqlAddress): string {
  return `${describeServer(address)}/${address.database}`;
}
