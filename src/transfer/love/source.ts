import type { Driver, ForeignDatabase } from "../../database/driver.js";
import { driverOf, type DatabaseAddress } from "../../database/drivers/index.js";
import { PlauditError } from "../../domain/errors.js";

export type LoveSource = ForeignDatabase & Pick<Driver, "dialect">;

/** Lends the application's database, as one snapshot that cannot be written to. */
export function withSource<Result>(
  address: DatabaseAddress,
  connectionTimeZone: string | undefined,
  work: (source: LoveSource) => Promise<Result>,
): Promise<Result> {
  const driver = driverOf(address);
  const onFailure = (cause: NodeJS.ErrnoException): Error =>
    new PlauditError(
      "UNAVAILABLE",
      `Cannot read the Laravel Love database ${driver.label}: ${cause.message || cause.code}. Check the URL.`,
      { cause },
    );
  return driver.readAsForeign({ timeZone: connectionTimeZone, onFailure }, (source) =>
    work({ ...source, dialect: driver.dialect }),
  );
}
