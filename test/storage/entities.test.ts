import { describe, expect, test } from "@jest/globals";
import { getMetadataArgsStorage } from "typeorm";
import { StoreDataSource } from "../../src/migrations/user/data-source.js";
import { backends, cleanUp, describeEach, servers } from "../support/backends.js";
import { FIRST_CONFIG, firstFormatBackends, firstFormatStore } from "../migrations/format-1/store.js";
import { installation } from "../migrations/installation.js";

async function open(site, config, tenant = 0) {
  const settings = site.settingsOf(config);
  const source = await new StoreDataSource(settings, settings.tenants[tenant]).initialize();
  cleanUp(() => source.destroy());
  return source;
}

const lines = (items, line) => items.map(line).sort();

/** `isOwn` tells the application's tables, columns and indexes by their names. */
async function expectToMatchEntities(site, source, isOwn = (name) => !name) {
  const runner = source.createQueryRunner();
  cleanUp(() => runner.release());
  expect(lines(source.entityMetadatas, ({ tableName }) => tableName)).toEqual(
    (await site.tables()).filter((name) => !isOwn(name)),
  );

  const facts = (column) =>
    [
      source.driver.normalizeType(column),
      column.length,
      column.isNullable,
      column.isPrimary,
      Boolean(column.unsigned),
    ].join();
  for (const entity of source.entityMetadatas) {
    const table = await runner.getTable(entity.tablePath);
    expect(lines(entity.columns, (column) => `${column.databaseName} ${facts(column)}`)).toEqual(
      lines(
        table.columns.filter(({ name }) => !isOwn(name)),
        (column) => `${column.name} ${facts(column)}`,
      ),
    );
    expect(
      lines(entity.indices, (index) => [
        index.name,
        index.isUnique,
        lines(index.columns, (c) => c.databaseName),
      ]),
    ).toEqual(
      lines(
        table.indices.filter(({ name }) => !isOwn(name)),
        (index) => [index.name, index.isUnique, index.columnNames.toSorted()],
      ),
    );
    expect(lines(entity.foreignKeys, (key) => [key.name, key.columnNames, key.referencedTablePath])).toEqual(
      lines(table.foreignKeys, (key) => [key.name, key.columnNames, key.referencedTableName]),
    );
  }
}

describe.each(backends)("entities on $name", (backend) => {
  test("have the columns, indexes and foreign keys of the migrated tables", async () => {
    const site = await installation(backend);
    const types = ["string", "text", "integer", "float", "boolean", "datetime", "json"];
    const config = {
      tables: { reactions: "likes" },
      customize: {
        reactants: { keyType: { type: "integer", indexName: "by_post" } },
        reacters: {
          keyType: "ulid",
          columns: Object.fromEntries(types.map((type) => [`a_${type}`, { type }])),
        },
      },
    };
    await site.start(config);
    const source = await open(site, config);
    await expectToMatchEntities(site, source);
  });

  test("two layouts in one process each read their own rows, and leave no global metadata", async () => {
    const site = await installation(backend);
    const config = { tenants: { shop: {} } };
    await site.start(config);
    await site.addLike("plaudit_shop_");
    const [base, shop] = [await open(site, config), await open(site, config, 1)];
    const reactions = (source) =>
      source.getRepository(source.entities.reactions).find({ relations: { reactant: true, type: true } });
    expect(await reactions(base)).toEqual([]);
    expect(await reactions(shop)).toMatchObject([
      { id: 3, rate_hundredths: 100, reactant: { reactant_key: "7" }, type: { name: "Like" } },
    ]);
    expect(getMetadataArgsStorage().tables).toEqual([]);
  });

  test("TypeORM's schema builder leaves the tables alone", async () => {
    const site = await installation(backend);
    await site.start();
    const source = await open(site, {});
    expect((await source.driver.createSchemaBuilder().log()).upQueries).toEqual([]);
  });
});

describe.each(firstFormatBackends)("entities on $name", (backend) => {
  test("match a store that was upgraded from format 1", async () => {
    const site = await firstFormatStore(backend);
    await site.migrate(FIRST_CONFIG);
    await expectToMatchEntities(site, await open(site, FIRST_CONFIG), (name) =>
      /review|by_title|_shop_/.test(name),
    );
  });
});

describeEach(servers, "on $name", (backend) => {
  test("entities and migrations reach tables in another schema", async () => {
    const [site, other] = [await installation(backend), await installation(backend)];
    const source = await open(site, {
      tables: { reaction_types: `${other.name}.kinds`, migrations: `${other.name}.history` },
    });
    expect(await source.runMigrations()).toHaveLength(3);
    expect(await source.showMigrations()).toBe(false);
    expect(await source.getRepository(source.entities.reaction_types).count()).toBe(2);
  });
});

test("TypeORM's revert takes back the application's migration, and never the store", async () => {
  const site = await installation(backends[0]);
  site.writeMigration(
    1,
    "Notes",
    "await run('CREATE TABLE notes (id INT)');",
    "await run('DROP TABLE notes');",
  );
  const source = await open(site, {});
  await source.runMigrations();
  await source.undoLastMigration();
  expect(await site.tables()).not.toContain("notes");
  await expect(source.undoLastMigration()).rejects.toThrow("plaudit migrate --down --force");
});
