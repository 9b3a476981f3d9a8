/** The steps that make a store, and those that drop it. The store table comes first and goes last, to say how far they got. */
import type { QueryRunner } from "typeorm";
import { TABLE_NAMES, type Customize } from "../../config/config.js";
import { SetupError } from "../../domain/errors.js";
import type { Layout } from "../../storage/layout.js";
import { hooksOf, runCallback } from "../user/callbacks.js";
import type { Catalog } from "./inventory.js";
import { FIRST_TYPES, FORMAT_1 } from "../formats/001.js";
import { FORMATS, recordOf } from "../formats/index.js";
import { firstManifest, recordedLayout, type Manifest } from "../manifest.js";
import { runAll, type Step } from "../run/steps.js";
import { tableShape, tableShapes } from "../formats/table-shapes.js";
import { upgradeSteps } from "./upgrade.js";
import { storeOf } from "../wording.js";

function hookSteps(
  { ddl }: Catalog,
  layout: Layout,
  hooks: ReturnType<typeof hooksOf>,
  manifest: Manifest,
): Step[] {
  return hooks
    .map(({ setting, callback }, at) => ({
      title: `run ${setting}`,
      run: (runner: QueryRunner) => runCallback(runner, ddl, layout, callback),
      manifest: { ...manifest, callbacksDone: at + 1 },
    }))
    .slice(manifest.callbacksDone);
}

/** What remains to be done, given the manifest of an unfinished store. `hasStoreTable`: it is there, but empty. */
export function creationSteps(
  catalog: Catalog,
  layout: Layout,
  begun: Manifest | undefined,
  hasStoreTable: boolean,
): Step[] {
  const { ddl } = catalog;
  const { tables } = layout.names;
  const manifest = begun ?? firstManifest(layout);
  const made: Manifest = { ...manifest, stage: "afterUp" };
  const begin: Step = {
    title: `create ${tables.store}`,
    run: (runner) =>
      runAll(runner, hasStoreTable ? [] : ddl.createTable(layout, tableShape(layout, FORMAT_1, "store"))),
    manifest,
  };
  const createTables: Step = {
    title: "create the tables",
    run: (runner) =>
      runAll(runner, [
        ddl.createMigrationsTable(tables.migrations),
        ...tableShapes(layout, FORMAT_1).flatMap((shape) =>
          shape.table === "store" ? [] : ddl.createTable(layout, shape),
        ),
        ddl.insert(tables.reaction_types, FIRST_TYPES),
      ]),
    manifest: made,
  };
  const upgrades = upgradeSteps(ddl, layout, made);
  const upgraded = upgrades.at(-1)?.manifest ?? made;
  return [
    ...(begun ? [] : [begin]),
    ...(manifest.stage === "tables" ? [createTables] : []),
    ...upgrades,
    ...hookSteps(catalog, layout, hooksOf(layout.tenant.customize, "afterUp"), upgraded),
    {
      title: "open the store",
      run: (runner) => runner.query(ddl.insert(tables.migrations, FORMATS.map(recordOf))),
      manifest: { ...upgraded, stage: "ready", callbacksDone: 0 },
    },
  ];
}

/** MySQL would refuse halfway through the drop, and SQLite would leave the application's rows dangling. */
async function checkUnreferenced(runner: QueryRunner, catalog: Catalog, manifest: Manifest): Promise<void> {
  const ours = new Set(Object.values(manifest.tables).map((table) => catalog.place(table)));
  const databases = [...new Set(Object.values(manifest.tables).map((table) => catalog.databaseOf(table)))];
  const references = (await runner.query(
    catalog.ddl.sqlite
      ? `SELECT child.name AS child, reference."table" AS parent
         FROM sqlite_master AS child, pragma_foreign_key_list(child.name) AS reference WHERE child.type = 'table'`
      : `SELECT CONCAT(constraint_schema, '.', table_name) AS child,
           CONCAT(unique_constraint_schema, '.', referenced_table_name) AS parent
         FROM information_schema.referential_constraints
         WHERE constraint_schema IN (${[catalog.databaseOf(""), ...databases].map((name) => catalog.ddl.literal(name)).join()})`,
  )) as { child: string; parent: string }[];
  const outside = references.find(
    ({ child, parent }) => ours.has(catalog.place(parent)) && !ours.has(catalog.place(child)),
  );
  if (outside) {
    throw new SetupError(
      `${storeOf(manifest.tenant)} cannot be dropped while ${outside.child} has a foreign key to ` +
        `${outside.parent}. Drop that key first, by hand or in a beforeDown callback.`,
    );
  }
}

/** Drops the tables that the manifest names. beforeDown runs only if afterUp ran to its end. */
export function removalSteps(catalog: Catalog, manifest: Manifest, customize: Customize): Step[] {
  const { ddl } = catalog;
  const hooks = manifest.stage === "ready" ? hooksOf(customize, "beforeDown") : [];
  const order = [...TABLE_NAMES.filter((table) => table !== "store").reverse(), "store" as const];
  return [
    ...hookSteps(catalog, recordedLayout(manifest), hooks, manifest),
    {
      title: "close the store",
      run: (runner) => checkUnreferenced(runner, catalog, manifest),
      manifest: { ...manifest, stage: "dropping" },
    },
    {
      title: "drop the tables",
      run: (runner) =>
        runAll(
          runner,
          order.map((table) => `DROP TABLE IF EXISTS ${ddl.name(manifest.tables[table])}`),
        ),
      manifest: undefined,
    },
  ];
}
