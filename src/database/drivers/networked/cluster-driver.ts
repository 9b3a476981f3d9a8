import type { Driver } from "../../driver.js";
import type { ClusterAddress } from "../address.js";
import { ClusterDatabase } from "./cluster.js";
import type { ServerDatabase } from "./database.js";
import { Host } from "./host.js";

/** The driver of a database on one server. */
export interface HostDriver extends Driver {
  open(): ServerDatabase;
  openAsPrimary(): ServerDatabase;
}

/** TypeORM's own command line, and reading a database as somebody else's, use the first host alone. */
export function clusterDriver(address: ClusterAddress, drivers: readonly HostDriver[]): Driver {
  return {
    ...drivers[0]!,
    label: drivers.map(({ label }) => label).join(","),
    // In any order, the same hosts hold the same tables.
    server: String(drivers.map(({ server }) => server).sort()),
    open: (logger) =>
      new ClusterDatabase(
        address,
        drivers.map((driver) => new Host(driver.label, driver.openAsPrimary(), driver.open())),
        logger,
      ),
  };
}
