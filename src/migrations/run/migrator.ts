/** Plans for every database first, and only then changes any. */
import { keepDataOutOfGit, makeDatabasesPrivate } from "../../config/data-folder.js";
import { describeAddress } from "../../database/drivers/index.js";
import type { FileBackup } from "../../database/schema-access.js";
import { FORMAT } from "../../storage/store.js";
import { SetupError } from "../../domain/errors.js";
import type { Inventory } from "../plan/inventory.js";
import { migrationFiles } from "../user/migration-files.js";
import { Planner, type MigrateOptions } from "../plan/planner.js";
import { targetsOf, type MigrationScope, type TargetDatabase } from "./target.js";
import { withRevocations } from "./revocations.js";
import { runPlan, type Plan } from "./steps.js";
import { causeOf, whose } from "../wording.js";

export interface Outcome {
  readonly tenant: string | null;
  /** What was done, or is to be done. Empty when the store is up to date. */
  readonly steps: readonly string[];
}

/** What a run tells as it goes. */
export interface MigrationProgress {
  /** It is about to change this tenant's store. */
  onTenant?(tenant: string | null): void;
  /** It is about to take a step of an upgrade. */
  onUpgradeStep?(text: string): void;
  onBackup?(text: string): void;
}

function outcomeOf({ tenant, steps }: Plan): Outcome {
  return { tenant, steps: steps.map(({ title }) => title) };
}

function isUpgrade(plans: readonly Plan[]): boolean {
  return plans.some(({ steps }) => steps.some((step) => step.upgrades));
}

/** One `--force` that was meant for a migration must not drop the store of a tenant that never had it. */
function checkSameRevert(plans: readonly Plan[]): void {
  const [first, ...others] = plans.filter(({ steps }) => steps.length > 0);
  const last = ({ steps }: Plan): string | undefined => steps.at(-1)?.title;
  const odd = first && others.find((plan) => last(plan) !== last(first));
  if (!odd) return;
  throw new SetupError(
    `The tenants are at different migrations: this would ${last(first)} for ${whose(first.tenant)}, but ` +
      `${last(odd)} for ${whose(odd.tenant)}. Revert them one at a time, with --tenant.`,
  );
}

async function makeBackup(
  backup: FileBackup,
  { address }: TargetDatabase,
  progress: MigrationProgress,
): Promise<void> {
  progress.onUpgradeStep?.(`Backing up ${describeAddress(address)} before the upgrade`);
  await backup.make().catch((cause: unknown) => {
    throw new SetupError(
      `Cannot make the backup ${backup.path}: ${causeOf(cause)}. Nothing was changed. Make room for it, or make ` +
        "a backup of your own and run `plaudit migrate --all-tenants --no-backup`.",
      { cause },
    );
  });
  progress.onBackup?.(`The backup from before the upgrade is ${backup.path}`);
}

export class Migrator {
  readonly plan: (target: TargetDatabase, inventory: Inventory) => Promise<Plan[]>;

  constructor(
    private readonly scope: MigrationScope,
    private readonly options: MigrateOptions,
  ) {
    const files = migrationFiles(scope.settings.migrationsDir);
    this.plan = async (target, inventory) => {
      const plans = await new Planner(inventory, scope.settings, files, options).plan(target.tenants);
      return options.down ? plans : withRevocations(inventory, plans);
    };
  }

  /** The plans of the tenants whose stores are missing or not up to date. */
  async pending(): Promise<Plan[]> {
    return (await this.survey()).flatMap(({ plans }) => plans.filter(({ steps }) => steps.length > 0));
  }

  /** A database with nothing pending is not locked. */
  async run(progress: MigrationProgress = {}): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    for (const { target, plans: all } of await this.survey()) {
      for (const part of target.parts()) {
        const expected = all.filter(({ tenant }) => part.tenants.some(({ name }) => name === tenant));
        const plans = expected.some(({ steps }) => steps.length > 0)
          ? await part.change((inventory) => this.carryOut(part, inventory, progress, expected[0] === all[0]))
          : expected;
        outcomes.push(...plans.map(outcomeOf));
      }
    }
    keepDataOutOfGit(this.scope.settings);
    return outcomes;
  }

  /** The copy to make first, if the plans upgrade a store in a database that is a file. */
  backupBefore(plans: readonly Plan[], { access }: Inventory): FileBackup | undefined {
    return isUpgrade(plans) && this.options.backup !== false
      ? access.backup?.(`before-format-${FORMAT}`)
      : undefined;
  }

  private async carryOut(
    target: TargetDatabase,
    inventory: Inventory,
    progress: MigrationProgress,
    isFirstPart: boolean,
  ): Promise<Plan[]> {
    // Planned again, because another process may have done the work while this one waited for the lock.
    const plans = await this.plan(target, inventory);
    if (isUpgrade(plans)) makeDatabasesPrivate(this.scope.settings);
    const backup = this.backupBefore(plans, inventory);
    if (backup) await makeBackup(backup, target, progress);
    const ifFailed =
      inventory.access.transactional && isFirstPart
        ? "Nothing in this database was changed."
        : "Once the cause is removed, the same command goes on from this step.";
    for (const plan of plans.filter(({ steps }) => steps.length > 0)) {
      progress.onTenant?.(plan.tenant);
      await runPlan(inventory, plan, ifFailed, ({ upgrades, title }) => {
        if (upgrades) progress.onUpgradeStep?.(`Upgrading ${whose(plan.tenant)}: ${title}`);
      });
    }
    await backup?.keep();
    return plans;
  }

  private async survey(): Promise<{ target: TargetDatabase; plans: Plan[] }[]> {
    const surveyed = [];
    for (const target of targetsOf(this.scope)) {
      surveyed.push({ target, plans: await target.check((inventory) => this.plan(target, inventory)) });
    }
    if (this.options.down) checkSameRevert(surveyed.flatMap(({ plans }) => plans));
    return surveyed;
  }
}
