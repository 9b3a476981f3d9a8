/**
 * The application's database, as one snapshot that cannot be written to. It has connections of its own:
 * Plaudit's would create a missing SQLite file, and switch an existing one to write-ahead logging.
 */
import { sqliteLibrary } from "../../database/drivers/sqlite/library.js";
import mysql from "mysql2";
import {
  describeAddress,
  type DatabaseAddress,
  type MysqlAddress,
  type SqliteAddress,
} from "../../database/address.js";
import { badInput, PlauditError, quoted } from "../../domain/errors.js";
import { mysqlOptions } from "../../database/drivers/mysql/options.js";
import { quoteName } from "../../database/sql.js";

export interface LoveSource {
  /** The rows, as they arrive. */
  rows<Row>(select: string): AsyncIterable<Row> | Iterable<Row>;
  /** In lower case. Undefined when there is no such table. */
  columns(table: string): Promise<string[] | undefined>;
}

type Connection = LoveSource & { close(): void };

const NO_SUCH_TABLE = 1146;
const UNKNOWN_TIME_ZONE = 1298;

function openSqlite({ path }: SqliteAddress): Connection {
  const handle = new (sqliteLibrary())(path, { readonly: true, fileMustExist: true });
  const columns = handle.prepare<[string], string>("SELECT lower(name) FROM pragma_table_xinfo(?)").pluck();
  handle.exec("BEGIN");
  return {
    rows: <Row>(select: string) => handle.prepare<[], Row>(select).iterate(),
    columns: (table) => {
      const names = columns.all(table);
      return Promise.resolve(names.length > 0 ? names : undefined);
    },
    close: () => handle.close(),
  };
}

/**
 * MySQL shows a TIMESTAMP in the connection's zone, so dates look as the application sees them only in the zone that
 * it connects with. That is the server's own, unless `timeZone` says that the application sets another.
 */
async function openMysql(address: MysqlAddress, timeZone: string | undefined): Promise<Connection> {
  const {
    host,
    port,
    username: user,
    password,
    database,
    socketPath,
    ssl,
    connectTimeout,
    extra: { stream, allowPublicKeyRetrieval },
  } = mysqlOptions(address);
  const settings = {
    host,
    port,
    user,
    password,
    database,
    socketPath,
    ssl,
    connectTimeout,
    stream,
    allowPublicKeyRetrieval,
  };
  const connection = mysql.createConnection({ ...settings, dateStrings: true, decimalNumbers: true });
  const promised = connection.promise();
  let reading: { destroy(error: Error): void } | undefined;
  // The driver tells a lost connection to the connection only, and would leave the stream waiting.
  connection.on("error", (error: Error) => reading?.destroy(error));
  try {
    if (timeZone !== undefined) await promised.query("SET SESSION time_zone = ?", [timeZone]);
    await promised.query("SET SESSION net_write_timeout = 600");
    await promised.query("SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ");
    await promised.query("START TRANSACTION READ ONLY, WITH CONSISTENT SNAPSHOT");
  } catch (error) {
    connection.destroy();
    if ((error as { errno?: number }).errno !== UNKNOWN_TIME_ZONE) throw error;
    throw badInput(
      `The server knows no time zone ${quoted(timeZone ?? "")}. Give --connection-time-zone an offset such as +00:00.`,
    );
  }
  return {
    rows: (select) => (reading = connection.query(select).stream()),
    columns: (table) =>
      promised.query(`SELECT * FROM ${quoteName(table)} LIMIT 0`).then(
        ([, fields]) => fields.map(({ name }) => name.toLowerCase()),
        (error: Error & { errno?: number }) =>
          error.errno === NO_SUCH_TABLE ? undefined : Promise.reject(error),
      ),
    close: () => connection.end(() => connection.destroy()),
  };
}

export async function withSource<Result>(
  address: DatabaseAddress,
  connectionTimeZone: string | undefined,
  work: (source: LoveSource) => Promise<Result>,
): Promise<Result> {
  if (address.kind === "sqlite" && connectionTimeZone !== undefined) {
    throw badInput("--connection-time-zone does not apply to SQLite. Use --time-zone.");
  }
  let connection: Connection | undefined;
  try {
    connection =
      address.kind === "sqlite" ? openSqlite(address) : await openMysql(address, connectionTimeZone);
    return await work(connection);
  } catch (error) {
    const { message, code, sqlState, fatal } = error as Error & Record<string, string | undefined>;
    if (error instanceof PlauditError || (connection && !sqlState && !fatal)) throw error;
    throw new PlauditError(
      "UNAVAILABLE",
      `Cannot read the Laravel Love database ${describeAddress(address)}: ${message || code}. Check the URL.`,
      { cause: error },
    );
  } finally {
    connection?.close();
  }
}
