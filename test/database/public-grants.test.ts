import { beforeAll, expect, test } from "@jest/globals";
import { shared } from "../support/backends.js";
import { describeWithPostgres } from "../support/daemons.js";
import { deployment } from "../support/deployment.js";
import { startPostgres } from "../support/own-postgres.js";

describeWithPostgres("on a PostgreSQL that grants every table to anon and authenticated", () => {
  let server;
  beforeAll(
    shared(async () => {
      server = await startPostgres();
      await server.query("CREATE ROLE anon; CREATE ROLE authenticated");
    }),
  );

  async function application() {
    const database = await server.create();
    await database.query(`ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO anon, authenticated;
      CREATE TABLE orders (id INT)`);
    const granted = async () => {
      const rows = await database.query(`SELECT DISTINCT table_name FROM information_schema.table_privileges
        WHERE grantee IN ('anon', 'authenticated')`);
      return rows.map(({ table_name }) => table_name);
    };
    return { ...deployment(database, { tenants: { shop: {} } }), query: database.query, granted };
  }

  test("they lose their grants on a new store and on one that exists, and keep the application's", async () => {
    const { run, query, granted } = await application();
    await run("migrate", "--all-tenants");
    expect(await granted()).toEqual(["orders"]);

    await query("GRANT SELECT ON ALL TABLES IN SCHEMA public TO anon");
    expect(await granted()).toContain("plaudit_shop_store");
    expect((await run("migrate", "--all-tenants")).stdout).toContain("revoke the grants to anon");
    expect(await granted()).toEqual(["orders"]);
    expect((await run("migrate")).stdout).toContain("is up to date");
  });

  test("the script of migrate --sql revokes them too", async () => {
    const { run, query, granted } = await application();
    await query((await run("migrate", "--sql")).stdout);
    expect((await run("stats")).status).toBe(0);
    expect(await granted()).toEqual(["orders"]);
  });
});
