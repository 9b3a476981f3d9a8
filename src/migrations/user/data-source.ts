/**
 * One tenant's store as a TypeORM DataSource, which is what TypeORM's CLI takes. TypeORM's own executor
 * has no lock and checks no names, so the three migration commands go through Plaudit's instead.
 */
import { DataSource, Migration } from "typeorm";
import type { Settings, TenantSettings } from "../../config/settings.js";
import { SetupError } from "../../domain/errors.js";
import { Databases } from "../../database/databases.js";
import { driverOf } from "../../database/drivers/index.js";
import { entitySchemas, type EntitySchemas } from "../../storage/entity-schemas.js";
import { Layout } from "../../storage/layout.js";
import { FORMATS, isFormat, recordOf } from "../formats/index.js";
import { migrationFiles } from "./migration-files.js";
import { Migrator } from "../run/migrator.js";
import { appliedMigrations, type MigrateOptions } from "../plan/planner.js";
import { TargetDatabase } from "../run/target.js";
import { command } from "../wording.js";

function refuseFake(options: { fake?: boolean } | undefined): void {
  if (options?.fake) {
    throw new SetupError(
      "Plaudit does not fake migrations. Add or delete the row in its migrations table instead.",
    );
  }
}

export class StoreDataSource extends DataSource {
  readonly entities: EntitySchemas;

  constructor(
    private readonly settings: Settings,
    private readonly tenant: TenantSettings,
  ) {
    const driver = driverOf(tenant.database);
    const entities = entitySchemas(new Layout(tenant), driver);
    super({
      ...driver.ormOptions(),
      entities: Object.values(entities),
      migrationsTableName: tenant.tables.migrations,
    });
    this.entities = entities;
  }

  override async showMigrations(): Promise<boolean> {
    const applied = await this.applied();
    const pending = this.known().filter(({ name }) => !applied.includes(name));
    for (const name of applied) this.logger.logSchemaBuild(`[X] ${name}`);
    for (const { name } of pending) this.logger.logSchemaBuild(`[ ] ${name}`);
    return pending.length > 0;
  }

  override async runMigrations(options?: { fake?: boolean }): Promise<Migration[]> {
    refuseFake(options);
    const before = await this.applied();
    await this.migrate({ explicit: true });
    return this.known()
      .filter(({ name }) => !before.includes(name))
      .map(({ name, timestamp }) => new Migration(undefined, timestamp, name));
  }

  /** Reverts the application's newest migration. It never drops the store, as there is no `--force` to ask for. */
  override async undoLastMigration(options?: { fake?: boolean }): Promise<void> {
    refuseFake(options);
    if ((await this.applied()).every(isFormat)) {
      throw new SetupError(
        "The application has no migration left to revert. To drop the store with every reaction in it, " +
          `run ${command("migrate --down --force", this.tenant.name)}.`,
      );
    }
    await this.migrate({ down: true, force: true });
  }

  private known(): { name: string; timestamp: number }[] {
    return [...FORMATS.map(recordOf), ...migrationFiles(this.settings.migrationsDir)];
  }

  private async applied(): Promise<string[]> {
    const { tenant } = this;
    const [names = []] = await Databases.use((databases) =>
      new TargetDatabase(databases.at(tenant.database), [tenant], []).check((inventory) =>
        appliedMigrations(inventory, [tenant]),
      ),
    );
    return names;
  }

  private async migrate(options: MigrateOptions): Promise<void> {
    const { settings, tenant } = this;
    const tell = (text: string): void => void this.logger.logSchemaBuild(text);
    const [outcome] = await Databases.use((databases) =>
      new Migrator({ settings, databases, tenants: [tenant] }, options).run({
        onUpgradeStep: tell,
        onBackup: tell,
      }),
    );
    for (const step of outcome?.steps ?? []) this.logger.logSchemaBuild(`Done: ${step}`);
    if (!outcome?.steps.length) this.logger.logSchemaBuild("No migrations are pending");
  }
}
