/** Works out what a command has to do for each tenant of a database, or refuses. It changes nothing. */
import { TABLE_NAMES } from "../../config/config.js";
import type { Settings, TenantSettings } from "../../config/settings.js";
import { SetupError } from "../../domain/errors.js";
import { Layout } from "../../storage/layout.js";
import { FORMAT } from "../../storage/store.js";
import { runCallback } from "../user/callbacks.js";
import type { Inventory, FoundStore } from "./inventory.js";
import { checkColumnNames, columnSteps } from "./column-changes.js";
import { creationSteps, removalSteps } from "./creation.js";
import { isFormat } from "../formats/index.js";
import { FreeNames } from "./free-names.js";
import { firstManifest, recordedLayout, type Manifest } from "../manifest.js";
import { appliedMigrationFile, type MigrationFile } from "../user/migration-files.js";
import { checkNoStrayMeant, checkSameStore, manifestOf, strayStores } from "./ownership.js";
import type { Plan, Step } from "../run/steps.js";
import { upgradeSteps } from "./upgrade.js";
import { command, storeOf } from "../wording.js";

export interface MigrateOptions {
  /**
   * An operator asked for the migration, and it is not merely part of a start. A new store may then be made even
   * though the database holds stores that no tenant owns.
   */
  readonly explicit?: boolean;
  /** Reverts the newest migration, instead of running the pending ones. */
  readonly down?: boolean;
  /** Allows what drops data. */
  readonly force?: boolean;
  /** False skips the copy that is made of a database that is a file, before a store in it is upgraded. */
  readonly backup?: boolean;
}

function madeAlike(begun: Manifest, layout: Layout): boolean {
  const essence = ({ tenant, tablePrefix, tables, indexNames, keyTypes, columns }: Manifest): string =>
    JSON.stringify([tenant, tablePrefix, tables, indexNames, keyTypes, columns]);
  return essence(begun) === essence(firstManifest(layout));
}

/** Each tenant's applied migrations, oldest first. */
export async function appliedMigrations(
  inventory: Inventory,
  tenants: readonly TenantSettings[],
): Promise<string[][]> {
  const tables = tenants.map((tenant) => {
    const manifest = manifestOf(inventory, tenant);
    const table = manifest?.stage === "ready" ? manifest.tables.migrations : undefined;
    return table && inventory.hasTable(table) ? table : undefined;
  });
  return inventory.migrationsIn(tables);
}

export class Planner {
  private readonly freeNames: FreeNames;
  private readonly strays: readonly FoundStore[];

  constructor(
    private readonly inventory: Inventory,
    private readonly settings: Settings,
    private readonly files: readonly MigrationFile[],
    private readonly options: MigrateOptions,
  ) {
    this.freeNames = new FreeNames(inventory);
    this.strays = strayStores(inventory, settings);
  }

  async plan(tenants: readonly TenantSettings[]): Promise<Plan[]> {
    const applied = await appliedMigrations(this.inventory, tenants);
    const plans: Plan[] = [];
    for (const [at, tenant] of tenants.entries()) {
      const manifest = manifestOf(this.inventory, tenant);
      const done = applied[at]!;
      const steps = await (this.options.down
        ? this.down(tenant, manifest, done)
        : this.up(tenant, manifest, done));
      plans.push({ tenant: tenant.name, manifest, steps });
    }
    return plans;
  }

  private async up(
    tenant: TenantSettings,
    manifest: Manifest | undefined,
    applied: string[],
  ): Promise<Step[]> {
    const { ddl, access } = this.inventory;
    const layout = new Layout(tenant);
    checkColumnNames(layout);
    const steps = await this.ownSteps(tenant, layout, manifest);
    const reached = steps.at(-1)?.manifest ?? manifest;
    for (const file of this.files.filter(({ name }) => !applied.includes(name))) {
      const up = await file.load("up");
      const record = ddl.insert(tenant.tables.migrations, [{ timestamp: file.timestamp, name: file.name }]);
      steps.push({
        title: `run ${file.name}`,
        run: (runner) => runCallback(access, runner, layout, up).then(() => runner.query(record)),
        manifest: reached,
      });
    }
    return steps;
  }

  private async ownSteps(
    tenant: TenantSettings,
    layout: Layout,
    found: Manifest | undefined,
  ): Promise<Step[]> {
    const { inventory } = this;
    if (!found) return this.newStore(tenant, layout);
    // The tables that newer formats bring take their names from the settings.
    const manifest = { ...found, tables: { ...tenant.tables, ...found.tables } };
    if (manifest.stage === "dropping") {
      throw new SetupError(
        `${storeOf(tenant.name)} is half dropped. Finish that with ${command("migrate --down --force", tenant.name)}.`,
      );
    }
    if (manifest.stage === "ready") {
      checkSameStore(inventory, this.settings, layout, manifest);
      if (manifest.format < FORMAT) await this.freeNames.claimAddedSince(manifest.format, layout);
      const upgrades = upgradeSteps(inventory.ddl, recordedLayout(manifest, tenant.database), manifest);
      const upgraded = upgrades.at(-1)?.manifest ?? manifest;
      return [...upgrades, ...columnSteps(inventory.ddl, layout, upgraded, this.options.force ?? false)];
    }
    if (madeAlike(manifest, layout)) return creationSteps(inventory, layout, manifest, true);
    // The settings were corrected after a failure. An unfinished store was never served, so it starts afresh.
    this.freeNames.release(recordedLayout(manifest, tenant.database));
    await this.freeNames.claim(layout);
    return [...removalSteps(inventory, found, {}), ...creationSteps(inventory, layout, undefined, false)];
  }

  private async newStore(tenant: TenantSettings, layout: Layout): Promise<Step[]> {
    const { inventory } = this;
    const hasStoreTable = inventory.storeAt(tenant.tables.store) !== undefined;
    if (hasStoreTable && inventory.hasTable(tenant.tables.reactions)) {
      throw new SetupError(
        `${storeOf(tenant.name)} has lost the one row of ${tenant.tables.store}. Restore it from a backup.`,
      );
    }
    checkNoStrayMeant(inventory, this.strays, tenant, this.options.explicit ?? false);
    await this.freeNames.claim(
      layout,
      TABLE_NAMES.filter((table) => table !== "store" || !hasStoreTable),
    );
    return creationSteps(inventory, layout, undefined, hasStoreTable);
  }

  /** Goes by the manifest, so that a store can be dropped whatever its settings have become. */
  private async down(
    tenant: TenantSettings,
    manifest: Manifest | undefined,
    applied: string[],
  ): Promise<Step[]> {
    if (!manifest) return [];
    const { ddl, access } = this.inventory;
    const confirm = (loss: string): void => {
      if (this.options.force) return;
      throw new SetupError(`${loss} To go ahead, run ${command("migrate --down --force", tenant.name)}.`);
    };
    const newest = applied.findLast((name) => !isFormat(name));
    if (!newest) {
      confirm(
        `${storeOf(tenant.name)} (${tenant.tables.store}) would be dropped, with every reaction in it.`,
      );
      return removalSteps(this.inventory, manifest, tenant.customize);
    }
    const file = appliedMigrationFile(this.settings.migrationsDir, newest);
    if (!file) {
      throw new SetupError(
        `The newest migration is ${newest}, and ${this.settings.migrationsDir} has no file for it. Put the file back.`,
      );
    }
    const down = await file.load("down");
    confirm(`Reverting ${newest} may drop data.`);
    const forget = `DELETE FROM ${ddl.name(manifest.tables.migrations)} WHERE name = ${ddl.literal(newest)}`;
    return [
      {
        title: `revert ${newest}`,
        run: (runner) =>
          runCallback(access, runner, recordedLayout(manifest, tenant.database), down).then(() =>
            runner.query(forget),
          ),
        manifest,
      },
    ];
  }
}
