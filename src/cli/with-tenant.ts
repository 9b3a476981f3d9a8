import { ownDatabaseNames } from "../config/data-folder.js";
import { loadSettings } from "../config/load.js";
import { tenantSettings } from "../config/settings.js";
import type { Tenant } from "../tenants/tenant.js";
import { Tenants } from "../tenants/tenants.js";
import type { CommonFlags } from "./command.js";

/**
 * Opens the tenant that the flags name, for as long as `work` takes. It never upgrades a store, and makes one only with
 * `create`: in the wrong folder, a command would otherwise succeed on a new, empty store. A dry run makes one only in
 * the data folder, as any other database may be the application's.
 */
export async function withTenant<Result>(
  flags: CommonFlags & { dryRun?: boolean },
  work: (tenant: Tenant) => Promise<Result>,
  { create = false } = {},
): Promise<Result> {
  const settings = await loadSettings(flags);
  const only = [tenantSettings(settings, flags.tenant)];
  const isOwn = ownDatabaseNames({ dataDir: settings.dataDir, tenants: only }).length > 0;
  const mayOnly = create && (isOwn || !flags.dryRun) ? "create" : "open";
  return Tenants.use(settings, { only, mayOnly }, (tenants) => work(tenants.get(flags.tenant)));
}
