/** Plans for every database first, and only then changes any. */
import { SetupError } from "../../domain/errors.js";
import type { Catalog } from "../plan/inventory.js";
import { migrationFiles } from "../user/migration-files.js";
import { Planner, type MigrateOptions } from "../plan/planner.js";
import { sitesOf, type Scope, type Site } from "./target.js";
import { runPlan, type Plan } from "./steps.js";
import { whose } from "../wording.js";

export interface Outcome {
  readonly tenant: string | null;
  /** What was done, or is to be done. Empty when the store is up to date. */
  readonly steps: readonly string[];
}

function outcomeOf({ tenant, steps }: Plan): Outcome {
  return { tenant, steps: steps.map(({ title }) => title) };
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

export class Migrator {
  readonly plan: (site: Site, catalog: Catalog) => Promise<Plan[]>;

  constructor(
    private readonly scope: Scope,
    private readonly options: MigrateOptions,
  ) {
    const files = migrationFiles(scope.settings.migrationsDir);
    this.plan = (site, catalog) => new Planner(catalog, scope.settings, files, options).plan(site.tenants);
  }

  async pending(): Promise<Outcome[]> {
    return (await this.survey()).flatMap(({ plans }) => plans.map(outcomeOf));
  }

  /** A database with nothing pending is not locked. */
  async run(onTenant?: (outcome: Outcome) => void): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    for (const { site, plans: expected } of await this.survey()) {
      const carryOut = async (catalog: Catalog): Promise<Plan[]> => {
        // Planned again, because another process may have done the work while this one waited for the lock.
        const plans = await this.plan(site, catalog);
        for (const plan of plans.filter(({ steps }) => steps.length > 0)) {
          onTenant?.(outcomeOf(plan));
          await runPlan(catalog.runner, catalog.ddl, plan, () => undefined);
        }
        return plans;
      };
      const plans = expected.some(({ steps }) => steps.length > 0) ? await site.change(carryOut) : expected;
      outcomes.push(...plans.map(outcomeOf));
    }
    return outcomes;
  }

  private async survey(): Promise<{ site: Site; plans: Plan[] }[]> {
    const surveyed = [];
    for (const site of sitesOf(this.scope)) {
      surveyed.push({ site, plans: await site.check((catalog) => this.plan(site, catalog)) });
    }
    if (this.options.down) checkSameRevert(surveyed.flatMap(({ plans }) => plans));
    return surveyed;
  }
}
