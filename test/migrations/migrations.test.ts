import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { backends, postgres, sqlite } from "../support/backends.js";
import { installation, POSTS_FOREIGN_KEY, postsTable } from "./installation.js";

const DOWN = { down: true, force: true };
const ADD_NOTE = [
  "await run(`ALTER TABLE ${table('reactions')} ADD COLUMN note TEXT`);",
  "await run(`ALTER TABLE ${table('reactions')} DROP COLUMN note`);",
] as const;
const failure = (pattern) => ({ message: expect.stringMatching(pattern) });

describe.each(backends)("on $name", (backend) => {
  const [first, second] = backend === postgres ? ["$1", "$2"] : ["?", "?"];

  describe("the application's migrations", () => {
    test("run after Plaudit's, in order, once for each tenant", async () => {
      const site = await installation(backend);
      await site.query("CREATE TABLE log (at INT, entry TEXT)");
      const log = (entry) =>
        `const [{ n }] = await run("SELECT COUNT(*) AS n FROM log"); await run("INSERT INTO log VALUES (${first}, ${second})", [n, ${entry}]);`;
      site.writeMigration(2, "Second", log("`2 ${tenant}`"));
      site.writeMigration(1, "First", ADD_NOTE[0] + log("`1 ${tables.reactions}`"));
      writeFileSync(join(site.migrationsDir, "README.md"), "not a migration");
      await site.start({ tenants: { shop: {} } });
      await site.migrate({ tenants: { shop: {} } });
      expect(await site.column("SELECT entry FROM log ORDER BY at")).toEqual([
        "1 plaudit_reactions",
        "2 null",
        "1 plaudit_shop_reactions",
        "2 shop",
      ]);
    });

    test("one that fails leaves no rows and no record, and runs again once it is corrected", async () => {
      const site = await installation(backend);
      await site.start();
      const body = `${ADD_NOTE[0]} await run("UPDATE plaudit_reaction_types SET mass = mass * 2");`;
      site.writeMigration(1, "Double", `${body} throw new Error("oops");`);
      await expect(site.start()).rejects.toThrow(
        "Could not run Double1700000000001 for the default tenant: oops",
      );
      site.writeMigration(1, "Double", body);
      await site.start();
      expect(await site.column("SELECT mass FROM plaudit_reaction_types ORDER BY id")).toEqual([2, -2]);
    });

    test("a real clash fails every time, not only the first", async () => {
      const site = await installation(backend);
      await site.query(postsTable(backend));
      site.writeMigration(1, "Clash", "await run('CREATE TABLE posts (title TEXT)');");
      await expect(site.start()).rejects.toThrow("already exists");
      await expect(site.start()).rejects.toThrow("already exists");
    });

    test("a file that cannot be used stops the start before anything is created", async () => {
      const site = await installation(backend);
      const path = site.writeMigration(1, "Broken", "(");
      await expect(site.start()).rejects.toThrow(`Cannot read the migration ${path}`);
      writeFileSync(path, "export const plauditMigration = true;");
      await expect(site.start()).rejects.toThrow("exports no function up");
      expect(await site.tables()).toEqual([]);
    });

    test("one that breaks a foreign key is undone", async () => {
      const site = await installation(backend);
      await site.start();
      await site.addLike();
      site.writeMigration(1, "Purge", "await run('DELETE FROM plaudit_reacters');");
      await expect(site.start()).rejects.toThrow(/foreign key/);
      expect(await site.column("SELECT id FROM plaudit_reacters")).toEqual([1]);
    });
  });

  describe("down", () => {
    test("asks for force, then reverts one migration at a time", async () => {
      const site = await installation(backend);
      site.writeMigration(1, "Note", ...ADD_NOTE);
      await site.start();
      await site.addLike();
      await expect(site.migrate({}, { down: true })).rejects.toThrow(/Note1700000000001.*--force/);
      await site.migrate({}, DOWN);
      expect((await site.query("SELECT * FROM plaudit_reactions"))[0]).not.toHaveProperty("note");
      await expect(site.migrate({}, { down: true })).rejects.toThrow(/would be dropped.*--force/);
      await site.migrate({}, DOWN);
      expect(await site.tables()).toEqual([]);
      expect(await site.migrate({}, DOWN)).toEqual([{ tenant: null, steps: [] }]);
    });

    test("does not skip past a migration whose file is gone, though a start does not mind", async () => {
      const site = await installation(backend);
      const path = site.writeMigration(1, "Note", ...ADD_NOTE);
      await site.start();
      rmSync(path);
      await site.start();
      await expect(site.migrate({}, DOWN)).rejects.toThrow("has no file for it");
    });

    test("for all tenants does not drop the store of one that is behind", async () => {
      const site = await installation(backend);
      const config = { tenants: { shop: {} } };
      await site.start(config);
      site.writeMigration(1, "Note", ...ADD_NOTE);
      await site.migrate(config, { tenant: null });
      await expect(site.migrate(config, DOWN)).rejects.toThrow("drop the tables for tenant shop");
    });

    test("drops nothing while the application has a foreign key to the store", async () => {
      const site = await installation(backend);
      await site.start();
      await site.query("CREATE TABLE pins (id BIGINT, FOREIGN KEY (id) REFERENCES plaudit_reactants (id))");
      await expect(site.migrate({}, DOWN)).rejects.toThrow(/pins has a foreign key/);
      await site.start({ autoMigrate: false });
    });
  });

  describe("callbacks", () => {
    test("a foreign key to the application's table is made in afterUp and dropped in beforeDown", async () => {
      const site = await installation(backend);
      await site.query(postsTable(backend));
      let keysLeft;
      const look = async (queryRunner, { tables }) =>
        (keysLeft = (await queryRunner.getTable(tables.reactants)).foreignKeys);
      const reactants = { ...POSTS_FOREIGN_KEY, beforeDown: [...POSTS_FOREIGN_KEY.beforeDown, look] };
      await site.start({ customize: { reactants } });
      await site.start({ customize: { reactants } });
      await site.query("INSERT INTO posts VALUES (7)");
      await site.addLike();
      await expect(site.query("DELETE FROM posts")).rejects.toMatchObject(failure(/foreign key/i));
      await expect(site.query("UPDATE plaudit_reactants SET reactant_key = 8")).rejects.toMatchObject(
        failure(/foreign key/i),
      );
      await site.migrate({ customize: { reactants } }, DOWN);
      expect([keysLeft, await site.tables()]).toEqual([[], ["posts"]]);
    });

    test("after a failed afterUp, corrected settings make the store as if it were the first try", async () => {
      const site = await installation(backend);
      const afterUp = [() => Promise.reject(new Error("oops"))];
      await expect(site.start({ customize: { reactants: { afterUp } } })).rejects.toThrow(
        "Could not run customize.reactants.afterUp[0]",
      );
      await site.query(postsTable(backend));
      await site.start({ customize: { reactants: POSTS_FOREIGN_KEY } });
      expect(await site.schema()).toContain("plaudit_reactants_post_fk");
    });
  });

  describe("the SQL preview", () => {
    test("creates nothing, and running it gives the store that migrate would", async () => {
      const [site, twin] = [await installation(backend), await installation(backend)];
      const config = { tenants: { shop: {} }, customize: { reacters: { columns: { a: { type: "text" } } } } };
      const rename = `await run("UPDATE " + table("reaction_types") + " SET name = ${first} WHERE id = ${second} AND name <> '${first}'", ["it's 👍", 1]);`;
      for (const each of [site, twin]) each.writeMigration(1, "Note", ADD_NOTE[0] + rename);
      const script = await site.preview(config);
      if (backend === sqlite) expect(existsSync(site.url.slice("sqlite:".length))).toBe(false);
      expect(await site.tables()).toEqual([]);

      await site.runScript(script);
      await twin.migrate(config);
      expect(await site.schema()).toBe(await twin.schema());
      expect(await site.column("SELECT name FROM plaudit_shop_reaction_types WHERE id = 1")).toEqual([
        "it's 👍",
      ]);
      expect(await site.preview(config)).toBe("");
    });

    test("holds back writes through the entity manager too", async () => {
      const site = await installation(backend);
      await site.start();
      site.writeMigration(
        1,
        "Purge",
        "await queryRunner.manager.createQueryBuilder().delete().from(tables.reaction_types).execute();",
      );
      expect(await site.preview()).toMatch(/DELETE FROM .plaudit_reaction_types.;/);
      expect(await site.column("SELECT COUNT(*) FROM plaudit_reaction_types")).toEqual([2]);
    });

    test("stops at a callback that needs the tables, and shows it once they are there", async () => {
      const site = await installation(backend);
      await site.query(postsTable(backend));
      const config = { customize: { reactants: POSTS_FOREIGN_KEY } };
      const first = await site.preview(config);
      expect(first).toContain("afterUp[0] cannot be shown yet");
      await site.runScript(first);
      await site.runScript(await site.preview(config));
      await site.start({ ...config, autoMigrate: false });
      expect(await site.schema()).toContain("plaudit_reactants_post_fk");
    });
  });
});

test("on SQLite, TypeORM's rebuild of a table keeps its rows, indexes and foreign keys", async () => {
  const site = await installation(sqlite);
  await site.start();
  await site.addLike();
  const keys = async () =>
    (await site.schema()).match(/CREATE (UNIQUE )?INDEX.*|CONSTRAINT "\w+"|WITHOUT ROWID/g).sort();
  const before = await keys();
  site.writeMigration(
    1,
    "Rebuild",
    `for (const name of ["reactants", "reactions", "reaction_counters", "reaction_totals"]) {
      const { columns } = await queryRunner.getTable(tables[name]);
      await queryRunner.addColumn(tables[name], Object.assign(columns.findLast((it) => !it.default).clone(), { name: "note", isNullable: true }));
    }`,
  );
  await site.start();
  expect(await keys()).toEqual(before);
  expect(await site.query("SELECT id, note FROM plaudit_reactions")).toEqual([{ id: 3, note: null }]);
  await expect(site.query("DELETE FROM plaudit_reactants")).rejects.toMatchObject(failure(/foreign key/i));
});
