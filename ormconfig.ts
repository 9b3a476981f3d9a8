// The configured store as a TypeORM DataSource: `npm run typeorm -- migration:show`.
// PLAUDIT_TENANT chooses another tenant than the default one.
import { loadSettings } from "./dist/config/load.js";
import { tenantSettings } from "./dist/config/settings.js";
import { StoreDataSource } from "./dist/migrations/user/data-source.js";

const settings = await loadSettings();

export default new StoreDataSource(settings, tenantSettings(settings, process.env.PLAUDIT_TENANT || null));
