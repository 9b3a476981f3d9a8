/** The steps that take a store from the format that it has to the newest. */
import type { Layout } from "../../storage/layout.js";
import type { Ddl } from "../../database/ddl.js";
import { FORMATS, recordOf } from "../formats/index.js";
import type { Manifest } from "../manifest.js";
import { runAll } from "../../database/schema-access.js";
import type { Step } from "../run/steps.js";

export function upgradeSteps(ddl: Ddl, layout: Layout, start: Manifest): Step[] {
  return FORMATS.flatMap((format) => {
    const { number } = format;
    const stepsDone = number === start.format ? start.upgradeStepsDone : undefined;
    if (number <= start.format && stepsDone === undefined) return [];
    // A store that is still being made lists all its formats at the end.
    const record = start.stage === "ready" ? [ddl.insert(start.tables.migrations, [recordOf(format)])] : [];
    const steps = [
      // The manifest claims the format first, so that no older program starts on a half-upgraded store.
      { title: "begin the upgrade", statements: [] },
      ...format.steps(ddl, layout),
      { title: "finish the upgrade", statements: record },
    ];
    return steps
      .map(({ title, statements }, at): Step => ({
        title: `${title} (format ${number}, step ${at + 1} of ${steps.length})`,
        run: (runner) => runAll(runner, statements),
        manifest: { ...start, format: number, upgradeStepsDone: at + 1 < steps.length ? at + 1 : undefined },
        upgrades: start.stage === "ready",
      }))
      .slice(stepsDone);
  });
}
