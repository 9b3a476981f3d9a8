import { createServer } from "node:net";
import { once } from "node:events";
import { describe, expect, test } from "@jest/globals";
import { TABLE_NAMES } from "../../src/config/config.js";
import { MysqlDdl } from "../../src/database/drivers/mysql/ddl.js";
import {
  backends,
  cleanUp,
  describeEach,
  mariadb,
  MARIADB_URL,
  servers,
  sqlite,
} from "../support/backends.js";
import { installation } from "./installation.js";

const named = (prefix) => TABLE_NAMES.map((name) => prefix + name).sort();

describe.each(backends)("starting on $name", (backend) => {
  test("an empty database gets the tables, the store row, Like and Dislike", async () => {
    const site = await installation(backend);
    await site.start();
    expect(await site.tables()).toEqual(named("plaudit_"));
    expect(await site.query("SELECT * FROM plaudit_store")).toMatchObject([
      { id: 1, store_id: expect.stringMatching(/^[\w-]{12}$/), sequence: 0, last_id: 0, format: 3 },
    ]);
    expect(await site.query("SELECT * FROM plaudit_reaction_types ORDER BY id")).toMatchObject([
      { name: "Like", match_name: "like", mass: 1, exclusive_group: "vote", max_rate_hundredths: 100 },
      { name: "Dislike", match_name: "dislike", mass: -1, exclusive_group: "vote", reactant_types: null },
    ]);
  });

  test("keys compare byte for byte, and the unique index and foreign keys hold", async () => {
    const site = await installation(backend);
    await site.start();
    await site.addLike();
    const add = (id, key) =>
      site.query("INSERT INTO plaudit_reacters (id, type, reacter_key, retired) VALUES (?, 'User', ?, 0)", [
        id,
        key,
      ]);
    for (const [at, key] of ["12", "012", "12ab", "12AB", "12 ", "👍", "🎉"].entries())
      await add(10 + at, key);
    await expect(add(30, "12 ")).rejects.toMatchObject({
      message: expect.stringMatching(/unique|duplicate/i),
    });
    await expect(site.query("DELETE FROM plaudit_reactants")).rejects.toMatchObject({
      message: expect.stringMatching(/foreign key/i),
    });
  });

  if (backend.dialect === "SQLite") {
    test("a new store alters no table in the shared file, as each ALTER parses every tenant's schema", async () => {
      const site = await installation(backend);
      const statements = [];
      await site.start({ tenants: { a: {} } }, { afterStatement: (text) => statements.push(text) });
      expect(statements.join()).toContain('CREATE TABLE "plaudit_a_reactions"');
      expect(statements.filter((text) => text.startsWith("ALTER"))).toEqual([]);
    });
  }

  test("an up-to-date start only reads, in as many statements for six tenants as for one", async () => {
    const site = await installation(backend);
    const config = { tenants: { a: {}, b: {}, c: {}, d: {}, e: {} } };
    await site.start(config);
    const [all, one] = [[], []];
    await site.start(config, { afterStatement: (text) => all.push(text) });
    await site.start(config, { tenant: "a", afterStatement: (text) => one.push(text) });
    expect(all).toHaveLength(one.length);
    expect(all.filter((text) => !text.startsWith("SELECT") || text.includes("GET_LOCK"))).toEqual([]);
  });

  test("with autoMigrate off a pending migration stops the start, until migrate has run", async () => {
    const site = await installation(backend);
    await expect(site.start({ autoMigrate: false })).rejects.toThrow("run `plaudit migrate`");
    expect(await site.tables()).toEqual([]);
    await site.migrate();
    await site.start({ autoMigrate: false });
  });

  test("somebody else's table stops the start before any tenant gets anything, in any database", async () => {
    const [site, other] = [await installation(backend), await installation(backend)];
    await other.query("CREATE TABLE Likes (id INT)");
    const config = { tenants: { shop: { database: other.url, tables: { reactions: "likes" } } } };
    await expect(site.start(config)).rejects.toThrow(
      /reactions table likes.*tenants\.shop\.tables\.reactions/,
    );
    expect([await site.tables(), await other.tables()]).toEqual([[], [expect.stringMatching(/^likes$/i)]]);
  });

  test.each(["store", "migrations"])("somebody else's table is not taken for the %s table", async (table) => {
    const site = await installation(backend);
    await site.query("CREATE TABLE theirs (id INT, timestamp BIGINT, name TEXT)");
    await expect(site.migrate({ tables: { [table]: "theirs" } })).rejects.toThrow(`${table} table theirs`);
  });

  test("somebody else's key name stops the start", async () => {
    const site = await installation(backend);
    const name = backend.dialect === "MariaDB" ? "plaudit_reactions_type_fk" : "plaudit_reactions_once";
    await site.query(
      `CREATE TABLE theirs (id INT PRIMARY KEY, up INT, CONSTRAINT ${name} FOREIGN KEY (up) REFERENCES theirs (id))`,
    );
    if (backend.dialect !== "MariaDB") await site.query(`CREATE INDEX ${name} ON theirs (up)`);
    await expect(site.start()).rejects.toThrow(name);
    expect(await site.tables()).toEqual(["theirs"]);
  });

  test("an indexName that another of Plaudit's indexes has is refused", async () => {
    const site = await installation(backend);
    const reacters = { keyType: { type: "string", indexName: "plaudit_reacters_alias" } };
    await expect(site.start({ customize: { reacters } })).rejects.toThrow(
      "customize.reacters.keyType.indexName",
    );
  });

  test("a mistyped prefix is refused and the real one named; only migrate makes a second store", async () => {
    const site = await installation(backend);
    await site.start({ tablePrefix: "a_" });
    await expect(site.start({ tablePrefix: "b_" })).rejects.toThrow("plaudit rename-tables --from-prefix a_");
    expect(await site.tables()).toEqual(named("a_"));
    await site.migrate({ tablePrefix: "b_" });
    await site.start({ tablePrefix: "b_" });
    expect(await site.tables()).toEqual([...named("a_"), ...named("b_")]);
  });

  test("a new tenant gets its store at start, when the others are configured too", async () => {
    const site = await installation(backend);
    await site.start({ tenants: { a: {} } });
    await site.start({ tenants: { a: {}, b: {} } }, { tenant: "b" });
    expect(await site.tables()).toContain("plaudit_b_reactions");
  });

  test("two tenants whose prefixes were swapped do not get each other's rows", async () => {
    const site = await installation(backend);
    await site.start({ tenants: { a: { tablePrefix: "x_" }, b: { tablePrefix: "y_" } } });
    await expect(
      site.start({ tenants: { a: { tablePrefix: "y_" }, b: { tablePrefix: "x_" } } }),
    ).rejects.toThrow("give tenant a the store of tenant b");
  });

  test("changed settings and a damaged store are each refused with their fix", async () => {
    const site = await installation(backend);
    await site.start();
    await expect(site.start({ tables: { reactions: "likes" } })).rejects.toThrow(
      /plaudit_reactions is now likes.*`plaudit rename-tables`/,
    );
    await expect(site.migrate({ tables: { store: "state" } })).rejects.toThrow(
      "rename-tables --from-prefix plaudit_",
    );
    await expect(site.start({ customize: { reacters: { keyType: "uuid" } } })).rejects.toThrow(
      "customize.reacters.keyType string, and the settings say uuid",
    );
    await site.query("DROP TABLE plaudit_events");
    await expect(site.start()).rejects.toThrow("lacks plaudit_events");
    await site.query("UPDATE plaudit_store SET plaudit_manifest = 'null'");
    await expect(site.start()).rejects.toThrow("damaged plaudit_manifest");
    await site.query("DELETE FROM plaudit_store");
    await expect(site.start()).rejects.toThrow("lost the one row");
  });

  test("an older program refuses a newer store, whatever the command", async () => {
    const site = await installation(backend);
    await site.start();
    await site.query(`UPDATE plaudit_store SET plaudit_manifest = '{"format":99}'`);
    for (const attempt of [site.start, site.rename, () => site.migrate({}, { down: true, force: true })]) {
      await expect(attempt()).rejects.toThrow(/has format 99.*Upgrade Plaudit/);
    }
  });

  test("starts at the same moment migrate once", async () => {
    const site = await installation(backend);
    site.writeMigration(1, "Once", "await run('CREATE TABLE once (id INT)');");
    await Promise.all([site.start(), site.start(), site.start()]);
    expect(await site.column("SELECT COUNT(*) FROM plaudit_migrations")).toEqual([4]);
  });
});

test("a server that does not answer is named with the cause, and without the password", async () => {
  const server = createServer((socket) => socket.end()).listen(0, "127.0.0.1");
  await once(server, "listening");
  cleanUp(() => server.close());
  const { port } = server.address() as { port: number };
  const site = await installation(sqlite);
  const error = await site
    .start({ database: `mysql://me:hunter2@127.0.0.1:${port}/shop` })
    .catch((thrown) => thrown);
  expect(error).toMatchObject({
    name: "SetupError",
    message: expect.stringContaining(`${port}/shop: Connection lost`),
  });
  expect(error.message).not.toContain("hunter2");
});

test("MySQL 8 gets its own name for the exact collation", () => {
  expect(new MysqlDdl("mysql", "").columnType({ exact: 191 })).toBe(
    "VARCHAR(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_0900_bin",
  );
});

describeEach(servers, "with several schemas of $name", (backend) => {
  test("a table in another database has foreign keys to the home one, and is dropped with the store", async () => {
    const [site, other] = [await installation(backend), await installation(backend)];
    const config = { tables: { reactions: `${other.name}.likes`, migrations: `${other.name}.history` } };
    await site.start(config);
    await site.start(config);
    expect((await other.schema()).replaceAll("`", "")).toContain(`REFERENCES ${site.name}.plaudit_reacters`);
    await site.migrate(config, { down: true, force: true });
    expect([await site.tables(), await other.tables()]).toEqual([[], []]);
  });

  test("a database that is not there stops the start before anything is created", async () => {
    const site = await installation(backend);
    await expect(site.start({ tables: { events: `${site.name}_none.log` } })).rejects.toThrow(
      "_none does not exist",
    );
    expect(await site.tables()).toEqual([]);
  });
});

(MARIADB_URL ? describe : describe.skip)("on MariaDB", () => {
  test("in a latin1 database text holds emoji, and a UUID key matches the application's column", async () => {
    const site = await installation(mariadb);
    await site.query(`ALTER DATABASE ${site.name} CHARACTER SET latin1`);
    await site.query("CREATE TABLE posts (id CHAR(36) PRIMARY KEY)");
    const columns = { mood: { type: "string", default: "🎉" } };
    await site.start({ customize: { reactants: { keyType: "uuid", columns } } });
    await site.query("ALTER TABLE plaudit_reactants ADD FOREIGN KEY (reactant_key) REFERENCES posts (id)");
    await site.query("INSERT INTO posts VALUES ('7')");
    await site.addLike();
    expect(await site.column("SELECT mood FROM plaudit_reactants")).toEqual(["🎉"]);
  });
});
