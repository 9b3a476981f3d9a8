/**
 * Restores one database, for all the tenants in it. A SQLite backup is checked, migrated and given new counters as a
 * private copy, and only then put in place. So a backup that is refused changes nothing, and no server ever sees
 * the old counters.
 */
import { describeAddress, driverOf, type DatabaseAddress } from "../../database/drivers/index.js";
import type { Settings, TenantSettings } from "../../config/settings.js";
import { badInput, SetupError } from "../../domain/errors.js";
import { findDrift } from "../../reactions/maintenance/drift.js";
import { Databases } from "../../database/databases.js";
import type { Tenant } from "../../tenants/tenant.js";
import { Tenants } from "../../tenants/tenants.js";
import { explainFileError } from "../../database/file-errors.js";
import { moveCounters } from "./counters.js";

/** The result of the drift check on one tenant, whose name is null if it is the default one. */
interface RestoredTenant {
  readonly tenant: string | null;
  readonly checked: number;
  readonly drifted: number;
}

export interface RestoreSummary {
  readonly database: string;
  /** Where the SQLite file that the backup replaced is kept. Null when no file was replaced. */
  readonly replacedFile: string | null;
  readonly tenants: readonly RestoredTenant[];
  /** The tenants that are newer than the backup, and start with an empty store. */
  readonly startedEmpty: readonly (string | null)[];
}

function tenantsIn({ tenants }: Settings, address: DatabaseAddress): TenantSettings[] {
  return tenants.filter(({ database }) => describeAddress(database) === describeAddress(address));
}

/**
 * Opens the database's tenants as a server does, which migrates those that are behind. The usual copy before an
 * upgrade is not made, because the data has just come from a backup.
 */
function forEachTenant<Result>(
  settings: Settings,
  address: DatabaseAddress,
  work: (tenant: Tenant) => Promise<Result>,
): Promise<Result[]> {
  return Tenants.use(settings, { only: tenantsIn(settings, address), backup: false }, async ({ all }) => {
    const results: Result[] = [];
    for (const tenant of all) results.push(await work(tenant));
    return results;
  });
}

/**
 * Names the tenants that have no store in the database. It refuses with `refusal` if none has one, because opening
 * would create them all, and the wrong file or setting would pass for a restore.
 */
async function findMissingStores(
  settings: Settings,
  address: DatabaseAddress,
  refusal: string,
): Promise<(string | null)[]> {
  if (!driverOf(address).exists()) throw badInput(refusal);
  const tenants = tenantsIn(settings, address);
  const missing: (string | null)[] = [];
  await Databases.use(async (databases) => {
    for (const { name, tables, database } of tenants)
      if (!(await databases.at(database).hasTable(tables.store))) missing.push(name);
  });
  if (missing.length === tenants.length) throw badInput(refusal);
  return missing;
}

/** The settings with the copy in place of the live file. No server uses the copy, so it may always be migrated. */
function settingsForCopy(settings: Settings, live: DatabaseAddress, copy: DatabaseAddress): Settings {
  const moved = tenantsIn(settings, live);
  const redirect = (tenant: TenantSettings): TenantSettings =>
    moved.includes(tenant) ? { ...tenant, database: copy, replicas: [] } : tenant;
  const [first, ...others] = settings.tenants;
  return {
    ...settings,
    autoMigrate: true,
    redis: undefined,
    tenants: [redirect(first), ...others.map(redirect)],
  };
}

type Outcome = Pick<RestoreSummary, "replacedFile" | "startedEmpty">;

async function restoreFile(settings: Settings, address: DatabaseAddress, backup: string): Promise<Outcome> {
  const driver = driverOf(address);
  if (!driver.restoreFile) {
    throw badInput(
      `${driver.label} is not SQLite. Load the dump with the database's own tool, then run plaudit restore with no file.`,
    );
  }
  let startedEmpty: Outcome["startedEmpty"] = [];
  const replacedFile = await driver.restoreFile(backup, async (copy) => {
    const onCopy = settingsForCopy(settings, address, copy);
    const refusal = `${backup} has no Plaudit store of these settings. Check the file, tablePrefix and --tenant.`;
    try {
      startedEmpty = await findMissingStores(onCopy, copy, refusal);
      await forEachTenant(onCopy, copy, moveCounters);
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      throw badInput(
        `Nothing was restored from ${backup}. ${error.message.replaceAll(describeAddress(copy), backup)}`,
      );
    }
  });
  return { replacedFile, startedEmpty };
}

async function restoreInPlace(settings: Settings, address: DatabaseAddress): Promise<Outcome> {
  const remedy = driverOf(address).restoreFile ? "Name the backup's file" : "Load the dump first";
  const refusal = `${describeAddress(address)} has no Plaudit store of these settings. ${remedy}, or check the settings.`;
  const startedEmpty = await findMissingStores(settings, address, refusal);
  await forEachTenant(settings, address, moveCounters);
  return { replacedFile: null, startedEmpty };
}

async function checkDrift({ settings, jobs, store }: Tenant): Promise<RestoredTenant> {
  // The backup may have been taken during a job.
  await jobs.finishAll();
  const { checked, corrected } = await findDrift(store, {});
  return { tenant: settings.name, checked, drifted: corrected };
}

/** Without `backup`, the database's own tools have already put the data back, and only the counters are moved. */
export async function restore(
  settings: Settings,
  address: DatabaseAddress,
  backup: string | undefined,
): Promise<RestoreSummary> {
  const database = describeAddress(address);
  const outcome =
    backup === undefined
      ? await restoreInPlace(settings, address)
      : await restoreFile(settings, address, backup).catch(explainFileError("replace", database));
  return { database, ...outcome, tenants: await forEachTenant(settings, address, checkDrift) };
}
