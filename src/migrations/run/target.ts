/** A database and the tenants in it that a schema command works on. */
import type { SchemaAccess } from "../../database/schema-access.js";
import { describeAddress, driverOf, type DatabaseAddress } from "../../database/drivers/index.js";
import type { Settings, TenantSettings } from "../../config/settings.js";
import { splitTableName } from "../../database/shapes.js";
import { chunksOf } from "../../domain/chunks.js";
import { SetupError } from "../../domain/errors.js";
import type { Database } from "../../database/database.js";
import type { Databases } from "../../database/databases.js";
import { Inventory } from "../plan/inventory.js";
import { causeOf } from "../wording.js";

type Work<Result> = (inventory: Inventory) => Promise<Result>;

async function lend<Result>(
  database: Database,
  work: (access: SchemaAccess) => Promise<Result>,
): Promise<Result> {
  const where = describeAddress(database.address);
  await database.connect().catch((cause: unknown) => {
    if (cause instanceof SetupError) throw cause;
    throw new SetupError(
      `Cannot open the database ${where}: ${causeOf(cause)}. Check that it is there, and the database setting.`,
      { cause },
    );
  });
  return database.withSchema(work).catch((cause: unknown) => {
    if (cause instanceof SetupError) throw cause;
    throw new SetupError(`Cannot work on the tables in ${where}: ${causeOf(cause)}`, { cause });
  });
}

export class TargetDatabase {
  readonly address: DatabaseAddress;

  constructor(
    private readonly database: Database,
    readonly tenants: readonly TenantSettings[],
    private readonly alsoSearched: readonly string[],
  ) {
    this.address = database.address;
  }

  /** Takes no lock and creates nothing, not even a database that is a file. */
  async read<Result>(work: Work<Result>): Promise<Result> {
    const driver = driverOf(this.address);
    const standIn = driver.exists() ? undefined : driver.openStandIn?.();
    return lend(standIn ?? this.database, (access) => this.inventory(access).then(work)).finally(() =>
      standIn?.close(),
    );
  }

  /**
   * Like `read`, but after a failure it tries again under the lock, as another process may have been halfway through
   * a change.
   */
  async check<Result>(work: Work<Result>): Promise<Result> {
    if (!driverOf(this.address).exists()) return this.read(work);
    return lend(this.database, (access) => {
      const attempt = (): Promise<Result> => this.inventory(access).then(work);
      return attempt().catch(() => access.withLock(attempt));
    });
  }

  /** Splits the tenants into groups that are small enough for one `change`, and gives a target for each group. */
  parts(): TargetDatabase[] {
    const { storesPerChange = this.tenants.length } = driverOf(this.address);
    return Array.from(
      chunksOf(this.tenants, storesPerChange),
      (tenants) => new TargetDatabase(this.database, tenants, this.alsoSearched),
    );
  }

  /** The inventory is read after the lock is taken. */
  change<Result>(work: Work<Result>): Promise<Result> {
    return lend(this.database, (access) => access.withLock(() => this.inventory(access).then(work)));
  }

  private inventory(access: SchemaAccess): Promise<Inventory> {
    const named = this.tenants
      .flatMap(({ tables }) => Object.values(tables))
      .flatMap((table) => splitTableName(table).schema ?? []);
    return Inventory.read(
      access,
      this.address,
      driverOf(this.address).hasSchemas ? [...named, ...this.alsoSearched] : [],
    );
  }
}

/** What every schema command is given. */
export interface MigrationScope {
  readonly settings: Settings;
  readonly databases: Databases;
  readonly tenants: readonly TenantSettings[];
}

/** `alsoSearched` are schemas that may hold a store, though no setting names them any more. */
export function targetsOf(
  { databases, tenants }: MigrationScope,
  alsoSearched: readonly string[] = [],
): TargetDatabase[] {
  const groups = new Map<Database, TenantSettings[]>();
  for (const tenant of tenants) {
    const database = databases.at(tenant.database);
    groups.set(database, [...(groups.get(database) ?? []), tenant]);
  }
  return [...groups].map(([database, members]) => new TargetDatabase(database, members, alsoSearched));
}
