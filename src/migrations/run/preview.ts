/** The SQL that `migrate` would run, as a script. Reads reach the database, and every other statement is only noted. */
import { describeAddress } from "../../database/drivers/index.js";
import type { Inventory } from "../plan/inventory.js";
import { interceptedRunner, isRead, withoutLeadingComments } from "../../database/intercepted-runner.js";
import { Migrator } from "./migrator.js";
import type { MigrateOptions } from "../plan/planner.js";
import { targetsOf, type MigrationScope } from "./target.js";
import { runStep, type Plan } from "./steps.js";
import { causeOf, whose } from "../wording.js";

const TRANSACTION_CONTROL = /^(START TRANSACTION|BEGIN|COMMIT|SAVEPOINT|RELEASE SAVEPOINT)\b/i;

async function scriptOf({ runner, ddl, access }: Inventory, plan: Plan): Promise<string[]> {
  const lines: string[] = [];
  let { manifest } = plan;
  for (const step of plan.steps) {
    const noted = [`\n-- For ${whose(plan.tenant)}: ${step.title}`];
    const recorder = interceptedRunner(runner, async (text, values, send) => {
      const statement = withoutLeadingComments(text);
      if (isRead(statement)) return send(text);
      if (TRANSACTION_CONTROL.test(statement)) return undefined;
      const isBound = Array.isArray(values) && values.length > 0;
      const line = (isBound ? ddl.withValues(statement, values) : statement).replace(/[\s;]+$/, "");
      noted.push(/--.*$/.test(line) ? `${line}\n;` : `${line};`);
      return undefined;
    });
    try {
      manifest = await runStep(access, recorder, step, manifest, false);
    } catch (error) {
      // Usually it reads a table that an earlier step makes. What follows may depend on it, so the script ends.
      return [
        ...lines,
        `${noted[0]} cannot be shown yet: ${causeOf(error).replace(/\s+/g, " ")}`,
        "-- Run the statements above, then ask again for the rest.",
      ];
    }
    lines.push(...noted);
  }
  return lines;
}

/** Running the script has the effect of the command. With nothing to do it is empty. */
export async function previewMigration(scope: MigrationScope, options: MigrateOptions): Promise<string> {
  const migrator = new Migrator(scope, options);
  const scripts: string[] = [];
  for (const target of targetsOf(scope)) {
    const lines = await target.read(async (inventory) => {
      const plans = await migrator.plan(target, inventory);
      const statements: string[] = [];
      for (const plan of plans) statements.push(...(await scriptOf(inventory, plan)));
      if (statements.length === 0) return [];
      const backup = migrator.backupBefore(plans, inventory);
      return [...(backup ? [backup.statement] : []), ...inventory.access.framed(statements)];
    });
    if (lines.length > 0)
      scripts.push([`-- Database ${describeAddress(target.address)}`, ...lines].join("\n"));
  }
  return scripts.join("\n\n");
}
