/**
 * Gives stores the names in the settings. The manifest notes the whole intention first, so that an
 * interrupted run on MySQL can be finished, and nothing serves the store meanwhile.
 */
import { tenantSettings } from "../../config/settings.js";
import { splitTableName } from "../../database/shapes.js";
import { Layout } from "../../storage/layout.js";
import type { Inventory } from "../plan/inventory.js";
import { FreeNames } from "../plan/free-names.js";
import { namedTables, namesOf, type KeyRename, type Manifest } from "../manifest.js";
import { strayStores } from "../plan/ownership.js";
import { findSource, planRename, type RenameOptions, type RenamePlan } from "./rename-plan.js";
import { targetsOf, type MigrationScope, type TargetDatabase } from "../run/target.js";
import { runAll } from "../../database/schema-access.js";
import { updateManifest } from "../run/steps.js";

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

/** Passes over the keys that no longer have their old name, so it is safe to repeat. */
async function renameKeys(
  { access }: Inventory,
  table: string,
  renames: readonly KeyRename[],
): Promise<void> {
  if (renames.length === 0) return;
  const present = await access.keysOf(table);
  const pending = renames.flatMap(({ kind, from, to }) => {
    const key = present.find((it) => it.kind === kind && it.name === from);
    return key ? [{ ...key, to }] : [];
  });
  await access.renameKeys(table, pending);
}

/** Where a schema statement commits by itself, the manifest is committed at once too. */
function saveManifest({ runner, ddl, access }: Inventory, manifest: Manifest, table?: string): Promise<void> {
  return runAll(runner, [updateManifest(ddl, manifest, table), ...(access.transactional ? [] : ["COMMIT"])]);
}

async function moveTables(inventory: Inventory, { manifest, renaming, tables }: RenamePlan): Promise<void> {
  const { runner, ddl, access } = inventory;
  const moves = ddl.renameTables(tables.map((table) => [manifest.tables[table], renaming.to.tables[table]]));
  if (access.transactional) return runAll(runner, moves);
  await saveManifest(inventory, { ...manifest, renaming });
  try {
    await runAll(runner, moves);
  } catch (error) {
    // No table has moved, so `renaming` is taken out of the manifest, and the store can be served as before. If the
    // connection was lost, this fails too, and the next run finds out whether the tables moved.
    await saveManifest(inventory, { ...manifest, renaming: undefined }).catch(() => undefined);
    throw error;
  }
}

async function carryOut(inventory: Inventory, plan: RenamePlan): Promise<void> {
  const { manifest, renaming } = plan;
  if (plan.tables.length > 0) await moveTables(inventory, plan);
  else await saveManifest(inventory, { ...manifest, renaming }, renaming.to.tables.store);
  for (const table of namedTables(manifest)) {
    const keys = renaming.keys.filter((key) => key.table === table);
    await renameKeys(inventory, renaming.to.tables[table], keys);
  }
  await saveManifest(inventory, { ...manifest, ...renaming.to, renaming: undefined });
}

/** Gives what was renamed, or with `dryRun` what would be. Every database is checked before any is changed. */
export async function renameTables(scope: MigrationScope, options: RenameOptions = {}): Promise<Rename[]> {
  const plan = async (target: TargetDatabase, inventory: Inventory): Promise<RenamePlan[]> => {
    const strays = strayStores(inventory, scope.settings);
    const freeNames = new FreeNames(inventory);
    const plans: RenamePlan[] = [];
    for (const tenant of target.tenants) {
      const source = findSource(inventory, strays, tenant, options, scope.tenants.length === 1);
      if (source) plans.push(await planRename(inventory, freeNames, tenant, source));
    }
    return plans;
  };

  const surveyed = [];
  for (const target of targetsOf(scope, options.fromDatabase ? [options.fromDatabase] : [])) {
    surveyed.push({ target, expected: await target.check((inventory) => plan(target, inventory)) });
  }
  if (options.dryRun) return surveyed.flatMap(({ expected }) => expected.flatMap(renamesOf));

  const done: RenamePlan[] = [];
  for (const target of surveyed.flatMap(({ target, expected }) =>
    expected.length > 0 ? target.parts() : [],
  )) {
    const carried = await target.change(async (inventory) => {
      const plans = await plan(target, inventory);
      for (const each of plans) await carryOut(inventory, each);
      return plans;
    });
    done.push(...carried);
  }
  const renames = done.flatMap(renamesOf);
  // An interrupted run is finished as it was begun, and the settings may have changed again since.
  for (const { tenant: name, renaming } of done) {
    const tenant = tenantSettings(scope.settings, name);
    if (JSON.stringify(renaming.to) === JSON.stringify(namesOf(new Layout(tenant), namedTables(renaming.to))))
      continue;
    const from = {
      fromPrefix: renaming.to.tablePrefix,
      fromDatabase: splitTableName(renaming.to.tables.store).schema,
    };
    renames.push(...(await renameTables({ ...scope, tenants: [tenant] }, from)));
  }
  return renames;
}
