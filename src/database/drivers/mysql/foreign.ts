import { promisify } from "node:util";
import { badInput, PlauditError, quoted } from "../../../domain/errors.js";
import type { Driver, ForeignDatabase } from "../../driver.js";
import { quoteName } from "../../sql.js";
import { withTlsAdvice } from "../networked/tls-files.js";
import type { MysqlAddress } from "./address.js";
import { connectionOptions, createPool } from "./options.js";
import { NO_SUCH_TABLE } from "./wire.js";

const UNKNOWN_TIME_ZONE = 1298;

type OpenDatabase = ForeignDatabase & { close(): void };

/**
 * MySQL shows a TIMESTAMP in the connection's zone, so dates look as the application sees them only in the zone that
 * it connects with. That is the server's own, unless `timeZone` says that the application sets another.
 */
async function open(address: MysqlAddress, timeZone: string | undefined): Promise<OpenDatabase> {
  const pool = createPool(address, { ...connectionOptions(address), dateStrings: true });
  const close = (): void => pool.end(() => undefined);
  const connection = await promisify(pool.getConnection.bind(pool))();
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
    close();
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
    close,
  };
}

export function foreignReader(address: MysqlAddress): Driver["readAsForeign"] {
  return async ({ timeZone, onFailure }, work) => {
    let database: OpenDatabase | undefined;
    try {
      database = await open(address, timeZone);
      return await work(database);
    } catch (error) {
      const { sqlState, fatal } = error as Record<string, unknown>;
      if (error instanceof PlauditError || (database && !sqlState && !fatal)) throw error;
      throw onFailure(withTlsAdvice(address, error as Error));
    } finally {
      database?.close();
    }
  };
}
