/** The steps that take a store from the format that it has to the newest. */
import type { QueryRunner } from "typeorm";
import { SetupError } from "../../domain/errors.js";
import type { Layout } from "../../storage/layout.js";
import type { Ddl } from "../../database/ddl.js";
import type { Format } from "../formats/format.js";
import { formatNumbered, FORMATS, recordOf } from "../formats/index.js";
import { tableShape, tableShapes } from "../formats/table-shapes.js";
import type { Manifest } from "../manifest.js";
import { runAll } from "../../database/schema-access.js";
import type { Step } from "../run/steps.js";

/** An application may have added a column that a format wants. On MySQL the upgrade would then stop halfway. */
async function checkColumnsFree(runner: QueryRunner, layout: Layout, format: Format): Promise<void> {
  const before = formatNumbered(format.number - 1);
  for (const { table, name, columns } of tableShapes(layout, format)) {
    if (!before.tables[table]) continue;
    const had = tableShape(layout, before, table).columns.map((column) => column.name);
    const added = columns
      .map((column) => column.name)
      .filter((column, at, all) => !had.includes(column) || all.indexOf(column) < at);
    const stored = added.length > 0 ? await runner.getTable(name) : undefined;
    const taken = stored?.columns.find((column) => added.includes(column.name.toLowerCase()));
    if (!taken) continue;
    throw new SetupError(
      `Format ${format.number} adds the column ${taken.name} to ${name}, which has one already. Rename yours, and migrate again.`,
    );
  }
}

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
        run: (runner) =>
          at === 0 && start.stage === "ready"
            ? checkColumnsFree(runner, layout, format)
            : runAll(runner, statements),
        manifest: { ...start, format: number, upgradeStepsDone: at + 1 < steps.length ? at + 1 : undefined },
        upgrades: start.stage === "ready",
      }))
      .slice(stepsDone);
  });
}
