import { queryUnion, type Database } from "../database/database.js";
import { sql } from "../database/sql.js";
import { checkFormat, type Store } from "../storage/store.js";

/** Throws unless every store has this program's format, and its database can be read and written. */
export async function checkReady(tenants: readonly { store: Store }[]): Promise<void> {
  const stores = tenants.map(({ store }) => store);
  const onePerDatabase = new Map<Database, Store>(stores.map((store) => [store.database, store]));
  const checks = Array.from(onePerDatabase, async ([database, { layout }]) => {
    const selects = stores
      .filter((store) => store.database === database)
      .map((store) => sql`SELECT format FROM ${store.layout.tables.store}`);
    (await queryUnion<{ format: number }>(database, selects)).forEach(checkFormat);
    await database.checkWritable(layout.tables.reaction_types);
  });
  await Promise.all(checks);
}
