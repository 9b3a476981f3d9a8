/** A database and the tenants in it that a schema command works on. */
import { existsSync } from "node:fs";
import type { QueryRunner } from "typeorm";
import { describeAddress, type DatabaseAddress } from "../../database/address.js";
import type { Settings, TenantSettings } from "../../config/settings.js";
import { splitTableName } from "../../config/table-names.js";
import { SetupError } from "../../domain/errors.js";
import type { Database } from "../../database/database.js";
import type { Databases } from "../../database/databases.js";
import { SqliteDatabase } from "../../database/drivers/sqlite/database.js";
import { Catalog } from "../plan/inventory.js";
import { withSchemaLock } from "./schema-lock.js";

type Work<Result> = (catalog: Catalog) => Promise<Result>;

/** A refused connection to a name with several addresses has a code, and no message. */
export function causeOf(error: unknown): string {
  const { message, code } = Object(error) as { message?: string; code?: string };
  return message || code || String(error);
}

async function lend<Result>(
  database: Database,
  work: (runner: QueryRunner) => Promise<Result>,
): Promise<Result> {
  const where = describeAddress(database.address);
  await database.connect().catch((cause: unknown) => {
    if (cause instanceof SetupError) throw cause;
    throw new SetupError(
      `Cannot open the database ${where}: ${causeOf(cause)}. Check that it is there, and the database setting.`,
      { cause },
    );
  });
  return database.withRunner(work).catch((cause: unknown) => {
    if (cause instanceof SetupError) throw cause;
    throw new SetupError(`Cannot work on the tables in ${where}: ${causeOf(cause)}`, { cause });
  });
}

export class Site {
  readonly address: DatabaseAddress;

  constructor(
    private readonly database: Database,
    readonly tenants: readonly TenantSettings[],
    private readonly alsoSearched: readonly string[],
  ) {
    this.address = database.address;
  }

  /** Takes no lock and creates nothing, not even a SQLite file. */
  async read<Result>(work: Work<Result>): Promise<Result> {
    const read = async (runner: QueryRunner): Promise<Result> => work(await this.catalog(runner));
    if (this.exists()) return lend(this.database, read);
    const empty = new SqliteDatabase({ kind: "sqlite", path: ":memory:" });
    return lend(empty, read).finally(() => empty.close());
  }

  /** Like `read`, but believes a failure only under the lock: another process may be halfway through a change. */
  async check<Result>(work: Work<Result>): Promise<Result> {
    if (!this.exists()) return this.read(work);
    return lend(this.database, (runner) => {
      const attempt = async (): Promise<Result> => work(await this.catalog(runner));
      return attempt().catch(() => withSchemaLock(runner, this.address, attempt));
    });
  }

  /** The catalog is read after the lock is taken. */
  change<Result>(work: Work<Result>): Promise<Result> {
    return lend(this.database, (runner) =>
      withSchemaLock(runner, this.address, async () => work(await this.catalog(runner))),
    );
  }

  private exists(): boolean {
    return this.address.kind !== "sqlite" || existsSync(this.address.path);
  }

  private catalog(runner: QueryRunner): Promise<Catalog> {
    const named = this.tenants
      .flatMap(({ tables }) => Object.values(tables))
      .flatMap((table) => splitTableName(table).database ?? []);
    return Catalog.read(
      runner,
      this.address,
      this.address.kind === "mysql" ? [...named, ...this.alsoSearched] : [],
    );
  }
}

/** What every schema command is given. */
export interface Scope {
  readonly settings: Settings;
  readonly databases: Databases;
  readonly tenants: readonly TenantSettings[];
}

/** `alsoSearched` are MySQL databases that may hold a store, though no setting names them any more. */
export function sitesOf({ databases, tenants }: Scope, alsoSearched: readonly string[] = []): Site[] {
  const groups = new Map<Database, TenantSettings[]>();
  for (const tenant of tenants) {
    const database = databases.at(tenant.database);
    groups.set(database, [...(groups.get(database) ?? []), tenant]);
  }
  return [...groups].map(([database, members]) => new Site(database, members, alsoSearched));
}
