import { chmodSync, copyFileSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { FORMATS } from "../../src/migrations/formats/index.js";
import { FORMAT } from "../../src/storage/store.js";
import { backends, sqlite } from "../support/backends.js";
import { deployment } from "../support/deployment.js";
import { REACT } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { expectOldAnswers } from "./dumps.js";
import { FIRST_CONFIG, firstFormatBackends, firstFormatStore } from "./format-1/store.js";
import { installation } from "./installation.js";

const NEW_VOTE = {
  input: {
    reacter: { key: "00000000-0000-4000-8000-000000000099" },
    reactant: { type: "Post", key: 1 },
    type: "Like",
  },
};

/** What the stored rows get in the columns that later formats add. */
const addedTo = (row) => ({
  ranking_tags: null,
  owning_reacter_id: null,
  reactions_close_at: null,
  had_uncounted: 0,
  merged_into_reactant_id: null,
  reactions_reveal_at: null,
  version_while_sealed: null,
  is_uncounted: 0,
  applied_influence: 1,
  writes_banned: 0,
  reactions_discounted: 0,
  reacter_since: null,
  reacter_influence: 1,
  allow_own: 1,
  budget_hundredths: null,
  rate_step_hundredths: null,
  weighted_count: row.count,
  weighted_rates_hundredths: row.rates_hundredths,
  influence: row.reaction_id ? 1 : null,
  previous_influence: null,
});

/** Every row of every table, less what an upgrade is there to change. */
async function rowsOf(site) {
  const tables = (await site.tables()).filter(
    (name) =>
      !/_(store|migrations|reaction_rates|moderation_log|webhooks|jobs|tombstones|registration_counts|scoped_discounts|used_rankings)$/.test(
        name,
      ),
  );
  const rowsIn = async (name) => {
    const rows = await site.query(`SELECT * FROM ${name}`);
    const dropped = name.endsWith("_counters") ? /^(ranked_type|\w+_key|created_at)$/ : /^hot_unvoted$/;
    const kept = (column, value) => (dropped.test(column) ? undefined : value);
    return rows.map((row) => JSON.stringify({ ...addedTo(row), ...row }, kept)).sort();
  };
  return Promise.all(tables.map(async (name) => [name, await rowsIn(name)]));
}

/** The application's migration added a column and an index before the upgrade, and to a new store after it. Only their places may differ. */
async function schemaOf(site) {
  return (await site.schema())
    .replace(/(\S*reviewed_at[^,]*,)(\s+)(\S*is_uncounted[^,]*,\s+\S*applied_influence[^,]*,)/g, "$3$2$1")
    .replace(/(KEY \S*by_title[^,]*)(,\s+)(KEY \S*by_owning_reacter.*)/g, "$3$2$1");
}

async function newStoreSchema(backend) {
  const site = await installation(backend);
  await site.migrate(FIRST_CONFIG);
  return site.schema();
}

test("the newest format is the one that the program reads", () => {
  expect(FORMATS.map(({ number }) => number)).toEqual(Array.from({ length: FORMAT }, (_, at) => at + 1));
});

describe.each(firstFormatBackends)("a store of format 1 on $name", (backend) => {
  const serveHere = (database, config) => startServer(backend, config, { database });

  test("is upgraded by a start, answers as it did, and goes on", async () => {
    const site = await firstFormatStore(backend);
    const { serve, run } = deployment(site, FIRST_CONFIG);
    const server = await serve();
    await expectOldAnswers(site, server);

    const [newestId] = await site.column("SELECT MAX(id) FROM likes");
    const [version] = site.answers[0].questions[1].data.reactants.map((it) => it.version);
    const result = await server.admin.get(
      "mutation ($input: ReactInput!) { react(input: $input) { reaction { id } reactant { version } } }",
      NEW_VOTE,
    );
    expect(Number(result.reaction.id)).toBeGreaterThan(Number(newestId));
    expect(result.reactant.version).toBeGreaterThan(version);
    expect((await run("recount", "--check")).status).toBe(0);
  });

  test("with the default names and keys answers as it did, and ends with the schema of a new store", async () => {
    const [site, fresh] = [await firstFormatStore(backend, { plain: true }), await installation(backend)];
    await expectOldAnswers(site, await serveHere(site, { limits: FIRST_CONFIG.limits }));
    await fresh.migrate();
    expect(await site.schema()).toBe(await fresh.schema());
  });

  test("keeps every row, and ends with the schema of a new store, the application's part included", async () => {
    const site = await firstFormatStore(backend);
    await site.query("INSERT INTO love_reviews SELECT id FROM love_reactants");
    const [rows, history] = [await rowsOf(site), await site.query("SELECT * FROM love_migrations")];
    await site.migrate(FIRST_CONFIG);
    expect(await rowsOf(site)).toEqual(rows);
    expect(await site.query("SELECT * FROM love_migrations")).toEqual([
      ...history,
      expect.anything(),
      expect.anything(),
    ]);
    expect(await schemaOf(site)).toBe(await newStoreSchema(backend));
    expect(await site.schema()).toMatch(/love_shop_by_title/);
    expect((await site.migrate(FIRST_CONFIG)).flatMap(({ steps }) => steps)).toEqual([]);
  });

  test("is upgraded whole by the next run, after whichever statement one is cut off", async () => {
    const schema = await newStoreSchema(backend);
    const site = await firstFormatStore(backend);
    const rows = await rowsOf(site);
    // Each run takes up what the one before left, and is cut off after the first statement that none has got to yet.
    const reached = new Set();
    for (let cut = true; cut;) {
      // A statement that writes rows is known by its place after a change of the schema, as its values may be random.
      let place = "";
      const afterStatement = (text) => {
        if (/^(CREATE|ALTER|DROP|RENAME) /.test(text)) place = text;
        else if (/^(UPDATE|INSERT) /.test(text)) place += "+";
        else return false;
        return reached.size < reached.add(place).size;
      };
      cut = await site.migrate(FIRST_CONFIG, { tenant: "shop", afterStatement }).then(
        () => false,
        (error) => (expect(error.message).toContain("cut off"), true),
      );
    }
    await site.migrate(FIRST_CONFIG);
    expect(reached.size).toBeGreaterThan(20);
    expect([await schemaOf(site), await rowsOf(site)]).toEqual([schema, rows]);
    expect(await site.query("SELECT format, LENGTH(secret) AS length FROM love_shop_store")).toEqual([
      { format: FORMAT, length: 43 },
    ]);
    expect(await site.column("SELECT name FROM love_shop_migrations")).toHaveLength(FORMAT + 1);
  });

  test("is upgraded by the script that --sql prints, which itself changes nothing", async () => {
    const site = await firstFormatStore(backend);
    const config = { ...FIRST_CONFIG, autoMigrate: false };
    const { run, serve } = deployment(site, config);
    const before = await site.schema();
    await expect(serve()).rejects.toThrow(/plaudit migrate/);
    const { stdout } = await run("migrate", "--all-tenants", "--sql");
    expect(await site.schema()).toBe(before);
    expect(/VACUUM INTO/.test(stdout)).toBe(backend === sqlite);
    await site.runScript(stdout);
    expect(await schemaOf(site)).toBe(await newStoreSchema(backend));
    await expectOldAnswers(site, await serveHere(site, config));
  });

  test("is left as it was if the application has a column that the upgrade would add", async () => {
    const site = await firstFormatStore(backend);
    await site.query("ALTER TABLE love_store ADD COLUMN secret TEXT");
    const stored = () => site.query("SELECT * FROM love_store");
    const before = await stored();
    await expect(site.migrate(FIRST_CONFIG)).rejects.toThrow("adds the column secret to love_store");
    expect(await stored()).toEqual(before);
  });

  test("is left as it was if the application has a table that the upgrade would add, until that gets another name", async () => {
    const site = await firstFormatStore(backend);
    await site.query("CREATE TABLE love_moderation_log (id INT)");
    const before = await site.schema();
    await expect(site.migrate(FIRST_CONFIG)).rejects.toThrow("tables.moderation_log");
    expect(await site.schema()).toBe(before);
    const config = { ...FIRST_CONFIG, tables: { ...FIRST_CONFIG.tables, moderation_log: "our_log" } };
    await expectOldAnswers(site, await serveHere(site, config));
  });

  test("can be dropped without an upgrade, which leaves such a table alone", async () => {
    const site = await firstFormatStore(backend);
    await site.query("CREATE TABLE love_shop_moderation_log (id INT)");
    await site.query("DROP TABLE love_shop_reviews");
    await site.query("DELETE FROM love_shop_migrations WHERE name LIKE 'Reviews%'");

    await site.migrate(FIRST_CONFIG, { tenant: "shop", down: true, force: true });
    expect((await site.tables()).filter((name) => name.startsWith("love_shop_"))).toEqual([
      "love_shop_moderation_log",
    ]);
  });

  test("can be renamed before or after its upgrade", async () => {
    const site = await firstFormatStore(backend);
    const renamed = { ...FIRST_CONFIG, tablePrefix: "new_" };
    await site.migrate(FIRST_CONFIG, { tenant: "shop" });
    await site.rename(renamed, { fromPrefix: "love_" });
    await expectOldAnswers(site, await serveHere(site, renamed));
  });

  test("shuts out a server of format 1, whose every write begins by reading this column", async () => {
    const site = await firstFormatStore(backend);
    const lock = () => site.query("SELECT reweigh_after FROM love_store WHERE id = 1");
    expect(await lock()).toHaveLength(1);
    const { stderr } = await deployment(site, FIRST_CONFIG).run("migrate");
    expect(stderr).toMatch(/step 1 of[^]*step 2 of/);
    await expect(lock()).rejects.toMatchObject({ message: expect.stringContaining("reweigh_after") });
  });
});

test.each(backends)(
  "on $name, a running server stops writing and fails /readyz once the format is newer",
  async (backend) => {
    const site = await installation(backend);
    const server = await deployment(site).serve();
    expect(await server.status("/readyz")).toBe(200);
    await site.query(`UPDATE plaudit_store SET format = ${FORMAT + 1}`);
    expect(await server.status("/readyz")).toBe(503);
    expect(await server.admin.code(REACT, NEW_VOTE)).toBe("UNAVAILABLE");
    expect(await site.column("SELECT id FROM plaudit_reactions")).toEqual([]);
  },
);

describe("the backup of a SQLite file", () => {
  async function begin() {
    const site = await firstFormatStore(sqlite);
    const path = site.url.slice("sqlite:".length);
    const backups = () => readdirSync(dirname(path)).filter((name) => name.includes("before-format"));
    return { ...deployment(site, FIRST_CONFIG), site, path, backups };
  }

  test("is made once, is named, is as private as the file, and is the store as it was", async () => {
    const { site, path, run, backups } = await begin();
    const before = [await site.schema(), await rowsOf(site)];
    chmodSync(path, 0o600);
    const [, backup] = /backup from before the upgrade is (\S+)/.exec(
      (await run("migrate", "--all-tenants")).stderr,
    );
    await run("migrate", "--all-tenants");
    expect(backups()).toHaveLength(1);
    expect(statSync(backup).mode & 0o777).toBe(0o600);
    for (const suffix of ["-wal", "-shm"]) rmSync(path + suffix, { force: true });
    copyFileSync(backup, path);
    expect([await site.schema(), await rowsOf(site)]).toEqual(before);
  });

  test("and the store are closed to other users, if an older version left it open in the data folder", async () => {
    const { site, path, backups } = await begin();
    chmodSync(path, 0o644);
    await deployment(site, { ...FIRST_CONFIG, dataDir: dirname(path) }).run("migrate", "--all-tenants");
    const files = [path, `${dirname(path)}/${backups()[0]}`];
    expect(files.map((file) => statSync(file).mode & 0o777)).toEqual([0o600, 0o600]);
  });

  test("of an upgrade that failed gives way to the next, and that of one that ended stays", async () => {
    const { site, run, backups } = await begin();
    await site.query("ALTER TABLE love_shop_store ADD COLUMN secret TEXT");
    await run("migrate");
    const [kept] = backups();
    for (let attempt = 0; attempt < 2; attempt++)
      expect((await run("migrate", "--all-tenants")).status).toBe(1);
    expect(backups()).toEqual([kept, expect.anything()]);
  });

  test("stops the upgrade if it cannot be made, unless --no-backup is given", async () => {
    const { site, path, run, backups } = await begin();
    const before = await site.schema();
    mkdirSync(`${path}.partial-backup`);
    expect(await run("migrate")).toMatchObject({ status: 1, stderr: expect.stringContaining("--no-backup") });
    expect(await site.schema()).toBe(before);
    expect((await run("migrate", "--no-backup")).status).toBe(0);
    expect([await site.column("SELECT format FROM love_store"), backups()]).toEqual([[FORMAT], []]);
  });
});
