import type { UrlParameters } from "../../url-parameters.js";
import { readServerUrl, type ServerAddress } from "../networked/address.js";
import { readTlsSettings } from "../networked/tls.js";

/** A `host` that starts with a slash is the folder of a Unix socket. */
export interface PostgresAddress extends ServerAddress {
  readonly kind: "postgres";
  /** Where the tables with bare names are. */
  readonly schema: string;
  /** Whether signing in must prove that no third party stands in the encrypted connection. */
  readonly channelBinding: boolean | "preferred";
  readonly applicationName: string;
  /** What the server is sent as its command line. Some hosts route by it. */
  readonly options: string | undefined;
}

const DEFAULT_SCHEMA = "public";

/** `postgres:` or `postgresql:`, also as SQLAlchemy writes it (`postgresql+psycopg2:`). */
const POSTGRES_SCHEME = /^(jdbc:)?postgres(ql)?(\+[a-z0-9]+)?:\/\//;
const SEARCH_PATH_OPTION = /(?:-c\s*|--)search[_-]path=(\S+)/;

/** These tune another program's driver. Plaudit has its own timeouts, prepares nothing, and seeks the primary itself. */
const IGNORED_PARAMETERS = `
  socket_timeout pool_timeout timeout loginTimeout statement_cache_size prepareThreshold
  prepared_statements pgbouncer supa workaround uselibpqcompat sslnegotiation sslsni sslcompression gssencmode keepalives
  keepalives_idle keepalives_interval keepalives_count tcpKeepAlive tcp_user_timeout target_session_attrs
  targetServerType load_balance_hosts fallback_application_name client_encoding encoding charset timezone pool
  serverVersion reWriteBatchedInserts max_connection_lifetime max_idle_connection_lifetime`;

function readChannelBinding(parameters: UrlParameters): PostgresAddress["channelBinding"] {
  const inherited = { name: "PGCHANNELBINDING", value: process.env.PGCHANNELBINDING || "prefer" };
  const [given = inherited] = parameters.take("channel_binding");
  const meanings = { disable: false, prefer: "preferred", require: true } as const;
  return parameters.meaningOf(given, meanings);
}

function readPort(parameters: UrlParameters, byDefault: number): number {
  const port = Number(parameters.takeValue("port") ?? byDefault);
  if (Number.isInteger(port) && port > 0 && port < 65_536) return port;
  throw parameters.refusal("port must be one port's number. List several hosts as HOST:PORT,HOST:PORT");
}

/** Puts the names that are not in quotes into lower case, as PostgreSQL does. */
const foldUnquoted = (names: string | undefined): string | undefined =>
  names?.replace(/"[^"]*"|[^"]+/g, (part) => (part.startsWith('"') ? part : part.toLowerCase()));

/** A pooler refuses a search path among the options, so it is taken out of them. Its first schema counts. */
function readSchemaAndOptions(parameters: UrlParameters): Pick<PostgresAddress, "schema" | "options"> {
  const options = parameters.takeValue("options") ?? "";
  const path = parameters.takeValue("schema", "currentSchema", "search_path");
  const named = (path ?? foldUnquoted(SEARCH_PATH_OPTION.exec(options)?.[1]) ?? "").split(",");
  const schemas = named.map((name) => name.trim().replace(/^"(.*)"$/, "$1"));
  const schema = schemas.find((name) => name !== "$user") || DEFAULT_SCHEMA;
  if (!/^[\w-]{1,63}$/.test(schema))
    throw parameters.refusal("its schema must be up to 63 letters, digits, underscores and hyphens");
  return { schema, options: options.replace(SEARCH_PATH_OPTION, "").trim() || undefined };
}

/** Undefined for a URL that is not PostgreSQL's. */
export function parsePostgresUrl(url: string, setting: string): PostgresAddress | undefined {
  if (!POSTGRES_SCHEME.test(url)) return undefined;
  const server = { port: 5432, connectTimeoutUnitMs: 1000, namesDatabaseAfterUser: true };
  const { parameters, ...common } = readServerUrl(url, setting, server);
  const host = parameters.takeValue("host") ?? common.host;
  if (host.includes(","))
    throw parameters.refusal("list several hosts before the database, as HOST:PORT,HOST:PORT");
  const tls = readTlsSettings(parameters, host, {
    privateMode: "prefer",
    mode: process.env.PGSSLMODE,
    ca: process.env.PGSSLROOTCERT,
  });
  const address: PostgresAddress = {
    kind: "postgres",
    ...common,
    host,
    port: readPort(parameters, common.port),
    ...readSchemaAndOptions(parameters),
    channelBinding: readChannelBinding(parameters),
    applicationName: parameters.takeValue("application_name") ?? "plaudit",
    ...tls,
    // A Unix socket has no TLS.
    ssl: !host.startsWith("/") && tls.ssl,
  };
  parameters.refuseUnknown(IGNORED_PARAMETERS, "schema, poolSize, sslmode, sslrootcert or channel_binding");
  return address;
}

/** Includes the database, because a connection to PostgreSQL reaches only the one that it was opened on. */
export function describeServer({ host, port, database }: PostgresAddress): string {
  return `${host}:${port}/${database}`;
}

export function describePostgres(address: PostgresAddress): string {
  return describeServer(address) + (address.schema === DEFAULT_SCHEMA ? "" : `?schema=${address.schema}`);
}
