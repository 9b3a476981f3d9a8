/**
 * Gives stores the names in the settings. The manifest notes the whole intention first, so that an
 * interrupted run on MySQL can be finished, and nothing serves the store meanwhile.
 */
import { TABLE_NAMES } from "../../config/config.js";
import { tenantSettings } from "../../config/settings.js";
import { splitTableName } from "../../config/table-names.js";
import { Layout } from "../../storage/layout.js";
import type { Catalog } from "../plan/inventory.js";
import { FreeNames } from "../plan/free-names.js";
import { renameKeys } from "./key-renames.js";
import { namesOf, type KeyRename } from "../manifest.js";
import { strayStores } from "../plan/ownership.js";
import { findSource, planRename, type RenameOptions, type RenamePlan } from "./rename-plan.js";
import { sitesOf, type Scope, type Site } from "../run/target.js";
import { runAll, updateManifest } from "../run/steps.js";

export interface Rename {
  readonly tenant: string | null;
  readonly kind: "table" | KeyRename["kind"];
  readonly from: string;
  readonly to: string;
}

function renamesOf({ tenant, manifest, renaming, tables }: RenamePlan): Rename[] {
  return [
    ...tables.map((table): Rename => ({
      tenant,
      kind: "table",
      from: manifest.tables[table],
      to: renaming.to.tables[table],
    })),
    ...renaming.keys.map(({ kind, from, to }) => ({ tenant, kind, from, to })),
  ];
}

async function moveTables(
  { runner, ddl }: Catalog,
  { manifest, renaming, tables }: RenamePlan,
): Promise<void> {
  const pairs = tables.map((table) => [
    ddl.name(manifest.tables[table]),
    ddl.name(renaming.to.tables[table]),
  ]);
  if (ddl.sqlite)
    return runAll(
      runner,
      pairs.map(([from, to]) => `ALTER TABLE ${from} RENAME TO ${to}`),
    );
  await runAll(runner, [updateManifest(ddl, { ...manifest, renaming }), "COMMIT"]);
  try {
    await runner.query(`RENAME TABLE ${pairs.map((pair) => pair.join(" TO ")).join(", ")}`);
  } catch (error) {
    // Refused as a whole, so the store can be served as it was. On a lost connection the note stays.
    const restore = updateManifest(ddl, { ...manifest, renaming: undefined });
    await runAll(runner, [restore, "COMMIT"]).catch(() => undefined);
    throw error;
  }
}

async function carryOut(catalog: Catalog, plan: RenamePlan): Promise<void> {
  const { runner, ddl } = catalog;
  const { manifest, renaming } = plan;
  const commit = ddl.sqlite ? [] : ["COMMIT"];
  if (plan.tables.length > 0) await moveTables(catalog, plan);
  else
    await runAll(runner, [
      updateManifest(ddl, { ...manifest, renaming }, renaming.to.tables.store),
      ...commit,
    ]);
  for (const table of TABLE_NAMES) {
    const keys = renaming.keys.filter((key) => key.table === table);
    await renameKeys(catalog, renaming.to.tables[table], keys);
  }
  await runAll(runner, [
    updateManifest(ddl, { ...manifest, ...renaming.to, renaming: undefined }),
    ...commit,
  ]);
}

/** Gives what was renamed, or with `dryRun` what would be. Every database is checked before any is changed. */
export async function renameTables(scope: Scope, options: RenameOptions = {}): Promise<Rename[]> {
  const plan = async (site: Site, catalog: Catalog): Promise<RenamePlan[]> => {
    const strays = strayStores(catalog, scope.settings);
    const freeNames = new FreeNames(catalog);
    const plans: RenamePlan[] = [];
    for (const tenant of site.tenants) {
      const source = findSource(catalog, strays, tenant, options, scope.tenants.length === 1);
      if (source) plans.push(await planRename(catalog, freeNames, tenant, source));
    }
    return plans;
  };

  const surveyed = [];
  for (const site of sitesOf(scope, options.fromDatabase ? [options.fromDatabase] : [])) {
    surveyed.push({ site, expected: await site.check((catalog) => plan(site, catalog)) });
  }
  if (options.dryRun) return surveyed.flatMap(({ expected }) => expected.flatMap(renamesOf));

  const done: RenamePlan[] = [];
  for (const { site } of surveyed.filter(({ expected }) => expected.length > 0)) {
    await site.change(async (catalog) => {
      for (const each of await plan(site, catalog)) {
        await carryOut(catalog, each);
        done.push(each);
      }
    });
  }
  const renames = done.flatMap(renamesOf);
  // An interrupted run is finished as it was begun, and the settings may have changed again since.
  for (const { tenant: name, renaming } of done) {
    const tenant = tenantSettings(scope.settings, name);
    if (JSON.stringify(renaming.to) === JSON.stringify(namesOf(new Layout(tenant)))) continue;
    const from = {
      fromPrefix: renaming.to.tablePrefix,
      fromDatabase: splitTableName(renaming.to.tables.store).database,
    };
    renames.push(...(await renameTables({ ...scope, tenants: [tenant] }, from)));
  }
  return renames;
}
