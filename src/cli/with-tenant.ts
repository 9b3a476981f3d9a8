import { loadSettings } from "../config/load.js";
import { tenantSettings } from "../config/settings.js";
import { createLogger } from "../tenants/logging.js";
import type { Tenant } from "../tenants/tenant.js";
import { Tenants } from "../tenants/tenants.js";
import type { CommonFlags } from "./command.js";

/** Opens the tenant that the flags name, for as long as `work` takes. With `readOnly` it never migrates. */
export async function withTenant<Result>(
  flags: CommonFlags,
  work: (tenant: Tenant) => Promise<Result>,
  { readOnly = false } = {},
): Promise<Result> {
  const loaded = await loadSettings(flags);
  const settings = { ...loaded, autoMigrate: loaded.autoMigrate && !readOnly };
  const only = [tenantSettings(settings, flags.tenant)];
  const tenants = await Tenants.open(settings, { logger: createLogger(settings), only });
  try {
    return await work(tenants.get(flags.tenant));
  } finally {
    await tenants.close();
  }
}
