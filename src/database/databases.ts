import type { Logger } from "../domain/logger.js";
import { driverOf, type DatabaseAddress } from "./drivers/index.js";
import type { Database } from "./database.js";

/** One set of connections per database, however many tenants live there. Each connects when first used. */
export class Databases {
  private readonly open = new Map<string, Database>();

  constructor(private readonly logger?: Logger) {}

  /** Lends a set of connections, and closes them when `work` has ended. */
  static use<Result>(work: (databases: Databases) => Promise<Result>): Promise<Result> {
    const databases = new Databases();
    return work(databases).finally(() => databases.close());
  }

  get roundTrips(): number {
    return [...this.open.values()].reduce((sum, database) => sum + database.roundTrips, 0);
  }

  at(address: DatabaseAddress): Database {
    const key = JSON.stringify(address);
    let database = this.open.get(key);
    if (!database) {
      database = driverOf(address).open(this.logger);
      this.open.set(key, database);
    }
    return database;
  }

  async close(): Promise<void> {
    await Promise.all([...this.open.values()].map((database) => database.close()));
  }
}
