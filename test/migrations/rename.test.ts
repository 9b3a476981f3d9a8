import { describe, expect, test } from "@jest/globals";
import { backends, describeEach, postgres, servers } from "../support/backends.js";
import { installation, POSTS_FOREIGN_KEY, postsTable } from "./installation.js";

describe.each(backends)("rename-tables on $name", (backend) => {
  async function likedStore(config = {}) {
    const site = await installation(backend);
    await site.start(config);
    await site.addLike();
    return site;
  }

  test("a new prefix gives the schema of a store made with it, keeps the rows and frees the old one", async () => {
    const [site, twin] = [await likedStore(), await installation(backend)];
    const config = { tablePrefix: "plaudit_v2_" };
    await site.rename(config, { fromPrefix: "plaudit_" });
    await twin.start(config);
    expect(await site.schema()).toBe(await twin.schema());
    await site.start({ ...config, autoMigrate: false });
    expect(await site.column("SELECT id FROM plaudit_v2_reactions")).toEqual([3]);
    expect(await site.rename(config, { fromPrefix: "plaudit_" })).toEqual([]);
    await site.migrate();
  });

  test("a dry run lists the changes and makes none", async () => {
    const site = await likedStore();
    const before = await site.schema();
    const config = { tables: { reactions: "likes" } };
    const listed = await site.rename(config, { dryRun: true });
    expect(listed).toContainEqual({ tenant: null, kind: "table", from: "plaudit_reactions", to: "likes" });
    expect(listed).toContainEqual({
      tenant: null,
      kind: "index",
      from: "plaudit_reactions_once",
      to: "likes_once",
    });
    expect(await site.schema()).toBe(before);
    expect(await site.rename(config)).toEqual(listed);
  });

  test("the store and migrations tables can be remapped, there and back", async () => {
    const site = await likedStore();
    site.writeMigration(1, "Once", "await run('CREATE TABLE once (id INT)');");
    await site.start();
    const [tables, history] = [await site.tables(), await site.query("SELECT * FROM plaudit_migrations")];
    const others = tables.filter((table) => !["plaudit_store", "plaudit_migrations"].includes(table));
    const config = { tables: { store: "state", migrations: "history" } };
    await site.rename(config);
    await site.start({ ...config, autoMigrate: false });
    expect(await site.tables()).toEqual([...others, "history", "state"].sort());
    expect(await site.query("SELECT * FROM history")).toEqual(history);
    await site.rename({});
    await site.start({ autoMigrate: false });
    expect(await site.tables()).toEqual(tables);
    expect(await site.query("SELECT * FROM plaudit_migrations")).toEqual(history);
  });

  test("a changed indexName is refused at start, and renamed", async () => {
    const site = await likedStore();
    const config = { customize: { reactants: { keyType: { type: "string", indexName: "by_post" } } } };
    await expect(site.start(config)).rejects.toThrow("index plaudit_reactants_key is now by_post");
    await site.rename(config);
    await site.start(config);
    expect(await site.schema()).toContain("by_post");
  });

  test("the application's foreign key follows its table's name, and still holds", async () => {
    const site = await installation(backend);
    await site.query(postsTable(backend));
    await site.query("INSERT INTO posts VALUES (7)");
    const customize = { reactants: POSTS_FOREIGN_KEY };
    await site.start({ customize });
    await site.addLike();
    await site.rename({ customize, tablePrefix: "new_" }, { fromPrefix: "plaudit_" });
    expect(await site.schema()).not.toMatch(/plaudit_(?!manifest)/);
    await expect(site.query("DELETE FROM posts")).rejects.toMatchObject({
      message: expect.stringMatching(/foreign key/i),
    });
  });

  test("every tenant follows a new base prefix, and one without a store is passed over", async () => {
    const site = await likedStore({ tenants: { shop: {}, own: { tablePrefix: "own_" } } });
    const config = { tablePrefix: "new_", tenants: { shop: {}, own: { tablePrefix: "own_" }, fresh: {} } };
    await site.rename(config, { fromPrefix: "plaudit_" });
    expect((await site.tables()).filter((table) => table.endsWith("store"))).toEqual([
      "new_shop_store",
      "new_store",
      "own_store",
    ]);
    await site.start(config);
  });

  test("a tenant can take over the default tenant's store", async () => {
    const site = await likedStore();
    const config = { tablePrefix: "base_", tenants: { shop: { tablePrefix: "plaudit_" } } };
    await expect(site.start(config)).rejects.toThrow("plaudit rename-tables --tenant shop");
    await site.rename(config, { tenant: "shop" });
    await site.start(config);
    expect(await site.column("SELECT id FROM plaudit_reactions")).toEqual([3]);
    expect(await site.column("SELECT id FROM base_reactions")).toEqual([]);
  });

  test("a name that is taken, a wrong prefix and an existing store are refused with nothing changed", async () => {
    const site = await likedStore();
    await site.query("CREATE TABLE new_events (id INT)");
    await site.migrate({ tablePrefix: "second_" });
    const before = await site.schema();
    const from = { fromPrefix: "plaudit_" };
    await expect(site.rename({ tablePrefix: "new_" }, from)).rejects.toThrow("events table new_events");
    await expect(site.rename({ tablePrefix: "x_" })).rejects.toThrow(/--from-prefix:.*prefix "plaudit_"/);
    await expect(site.rename({ tablePrefix: "x_" }, { fromPrefix: "plod_" })).rejects.toThrow(
      'prefix "plod_"',
    );
    await expect(site.rename({ tablePrefix: "second_" }, from)).rejects.toThrow("which another store has");
    expect(await site.schema()).toBe(before);
  });
});

describeEach(servers, "rename-tables across the schemas of $name", (backend) => {
  test("moves tables to another database and back", async () => {
    const [site, other] = [await installation(backend), await installation(backend)];
    await site.start();
    await site.addLike();
    const before = await site.schema();
    const config = { tables: { store: `${other.name}.state`, reactions: `${other.name}.likes` } };
    await site.rename(config);
    await site.start(config);
    expect(await other.column("SELECT id FROM likes")).toEqual([3]);
    await expect(other.query("UPDATE likes SET reacter_id = 9")).rejects.toThrow("likes_reacter_fk");
    await expect(site.start()).rejects.toThrow("cannot name its migrations table plaudit_migrations");
    await site.rename({}, { fromDatabase: other.name });
    expect(await site.schema()).toBe(before);
  });

  test("a move that the server refuses leaves the store as it was", async () => {
    const [site, other] = [await installation(backend), await installation(backend)];
    await site.start();
    // MariaDB moves no table that has a trigger, and PostgreSQL none whose index's name is taken there.
    if (backend === postgres) await other.query("CREATE TABLE plaudit_events_pkey (id INT)");
    else await site.query("CREATE TRIGGER stay BEFORE INSERT ON plaudit_events FOR EACH ROW SET @seen = 1");
    const before = await site.schema();
    await expect(site.rename({ tables: { events: `${other.name}.log` } })).rejects.toThrow(
      /trigger|already exists/i,
    );
    expect(await site.schema()).toBe(before);
    await site.start();
  });
});
