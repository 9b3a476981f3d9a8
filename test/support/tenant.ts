import { resolveSettings } from "../../src/config/settings.js";
import { Tenants } from "../../src/tenants/tenants.js";
import { cleanUp, scratchFolder } from "./backends.js";

/** A logger whose entries a test can look at. */
export function recordingLogger() {
  const entries = [];
  const at = (level) => (details, message) => void entries.push({ level, message, ...details });
  return { entries, info: at("info"), warn: at("warn"), error: at("error") };
}

/** Opens a store without a server, in a new database unless `database` gives one. */
export async function openTenant(backend, config = {}, { clock = undefined, database = undefined } = {}) {
  database ??= await backend.create();
  const settings = resolveSettings({ dataDir: scratchFolder(), database: database.url, ...config });
  const logger = recordingLogger();
  const tenants = await Tenants.open(settings, { logger, clock });
  cleanUp(() => tenants.close());
  const tenant = tenants.get();
  const table = (name) => tenant.store.layout.names.table(name);
  return { tenants, tenant, database, logger, table, writes: tenant.writes, ...tenant.primary };
}

export const user = (key) => ({ type: "User", key: String(key) });
export const post = (key) => ({ type: "Post", key: String(key) });
