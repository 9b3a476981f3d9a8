import type { Settings, TenantSettings } from "../../config/settings.js";
import type { Databases } from "../databases.js";
import { Layout } from "../layout.js";
import { Ddl } from "./ddl.js";
import { FIRST_TYPES, firstStoreRow } from "./first-rows.js";
import { tableShapes } from "./table-shapes.js";

/** Creates the stores that are not there yet. */
export async function prepareStores(
  settings: Settings,
  databases: Databases,
  tenants: readonly TenantSettings[] = settings.tenants,
): Promise<void> {
  for (const tenant of tenants) {
    await databases.at(tenant.database).withRunner(async (runner) => {
      if (await runner.hasTable(tenant.tables.store)) return;
      const ddl = new Ddl(tenant.database.kind === "sqlite" ? "sqlite" : "mariadb");
      const layout = new Layout(tenant);
      for (const statement of [
        ...tableShapes(layout).flatMap((shape) => ddl.createTable(layout, shape)),
        ddl.insert(tenant.tables.store, [firstStoreRow("{}")]),
        ddl.insert(tenant.tables.reaction_types, FIRST_TYPES),
      ]) {
        await runner.query(statement);
      }
    });
  }
}
