import { tenantSettings } from "../../config/settings.js";
import { describeAddress } from "../../database/drivers/index.js";
import { SetupError } from "../../domain/errors.js";
import type { Logger } from "../../domain/logger.js";
import { command, storeOf, whose } from "../wording.js";
import { Migrator } from "./migrator.js";
import type { MigrationScope } from "./target.js";

export interface PrepareOptions {
  readonly logger: Logger;
  /** Migrates as the `migrate` command does, whatever `autoMigrate` says. */
  readonly migrate?: boolean;
  /** False skips the backup before an upgrade. */
  readonly backup?: boolean;
  /** Limits what `autoMigrate` allows. Default: creating stores, and changing those that exist. */
  readonly mayOnly?: "open" | "create";
}

const MAX_STEPS_LISTED = 3;

function summaryOf(steps: readonly { title: string }[]): string {
  const titles = steps.map(({ title }) => title);
  return titles.length > MAX_STEPS_LISTED
    ? `${titles[0]}, and ${titles.length - 1} more steps`
    : titles.join(", ");
}

/**
 * Makes sure that the tenants' stores can be served, or throws a SetupError that names the fix. All are
 * checked before any is changed. When all are up to date it takes no lock and writes nothing.
 */
export async function prepareStores(scope: MigrationScope, options: PrepareOptions): Promise<void> {
  const { logger, migrate = false, backup, mayOnly } = options;
  const { autoMigrate } = scope.settings;
  const migrator = new Migrator(scope, { explicit: migrate, backup });
  if (!migrate && (mayOnly || !autoMigrate)) {
    const pending = await migrator.pending();
    const mayCreate = autoMigrate && mayOnly === "create";
    const [refused, ...others] = pending.filter(({ manifest }) => manifest?.stage === "ready" || !mayCreate);
    if (refused) {
      const { tenant, manifest, steps } = refused;
      const fix = others.length > 0 ? command("migrate --all-tenants", null) : command("migrate", tenant);
      const where = describeAddress(tenantSettings(scope.settings, tenant).database);
      throw new SetupError(
        manifest
          ? `${storeOf(tenant)} is not up to date (to do: ${summaryOf(steps)}). Run ${fix}.`
          : `There is no store for ${whose(tenant)} in ${where}. Check the working folder and the settings. To make a new store, run ${fix}.`,
      );
    }
    if (pending.length === 0) return;
  }
  await migrator.run({
    onUpgradeStep: (text) => logger.info({}, text),
    onBackup: (text) => logger.warn({}, text),
  });
}
