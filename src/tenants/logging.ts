import { destination, pino } from "pino";
import type { Settings } from "../config/settings.js";
import type { Logger } from "../domain/logger.js";

/** Only these are logged of an error: a driver's also carries the statement, with users' keys in it. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { code } = error as { code?: unknown };
  const cause = error.cause === undefined ? undefined : describeError(error.cause);
  return { type: error.name, code, message: error.message, stack: error.stack, cause };
}

/** One line of JSON per entry, on standard error. */
export function createLogger({ logLevel }: Pick<Settings, "logLevel">): Logger {
  return pino(
    {
      level: logLevel,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: describeError },
    },
    destination({ dest: process.stderr.fd, sync: true }),
  );
}
