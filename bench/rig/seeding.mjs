/** Fills a store with rows directly, which is many times quicker than voting them in. */
import { resolveSettings } from "../../dist/config/settings.js";
import { Tenants } from "../../dist/tenants/tenants.js";
import { scratchFolder, withCleanUp } from "./databases.mjs";

const ROWS_PER_TRANSACTION = 10_000;
/** Above every id that seeding uses. */
const FIRST_FREE_ID = 100_000_000;

export const REACTANT_COLUMNS = [
  "id",
  "type",
  "reactant_key",
  "group_key",
  "hidden",
  "automatic",
  "created_at",
];

/** `fill` gets the tenant, and `insert(table, columns, count, rowsOf)`, where `rowsOf(n)` gives any number of rows. */
export function seed(database, fill) {
  return withCleanUp(async (defer) => {
    const settings = resolveSettings({ dataDir: scratchFolder(defer), database: database.url });
    const tenants = await Tenants.open(settings, { logger: console });
    defer(() => tenants.close());
    const tenant = tenants.get();
    const { layout, database: connections } = tenant.store;
    const reserveIds = {
      kind: "each",
      text: "UPDATE plaudit_store SET last_id = ?",
      rows: [[FIRST_FREE_ID]],
    };
    await connections.transaction((transaction) => transaction.commit([reserveIds]));
    async function insert(name, columns, count, rowsOf) {
      for (let from = 0; from < count; from += ROWS_PER_TRANSACTION) {
        const length = Math.min(ROWS_PER_TRANSACTION, count - from);
        const rows = Array.from({ length }, (_, at) => rowsOf(from + at)).flat();
        const write = { kind: "insert", table: layout.tables[name], columns, rows };
        await connections.transaction((transaction) => transaction.commit([write]));
      }
    }
    return Promise.resolve(fill(tenant, insert)).finally(database.settle);
  });
}

/**
 * Posts "0" and up, and users "u0" and up, with `reactions` reactions of type `typeId` spread evenly over both.
 * `createdAt(n)` dates the nth reaction. A recount makes the aggregates.
 */
export async function seedReactions(
  tenant,
  insert,
  { posts, users, reactions, typeId, createdAt, groupOf = () => null },
) {
  await insert("reactants", REACTANT_COLUMNS, posts, (n) => [
    [n + 1, "Post", String(n), groupOf(n), 0, 0, createdAt(0) + n],
  ]);
  await insert("reacters", ["id", "type", "reacter_key", "retired"], users, (n) => [
    [n + 1, "User", `u${n}`, 0],
  ]);
  const columns = ["id", "reacter_id", "reactant_id", "type_id", "rate_hundredths", "created_at"];
  await insert("reactions", columns, reactions, (n) => {
    const [user, turn] = [n % users, Math.floor(n / users)];
    return [[n + 1, user + 1, ((user * 7 + turn) % posts) + 1, typeId, 100, createdAt(n)]];
  });
  await tenant.writes.recount();
}
