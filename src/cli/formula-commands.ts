/** `plaudit formula`: list, add and remove. */
import type { Command } from "commander";
import { quoted } from "../domain/errors.js";
import type { SavedFormula } from "../domain/formula/saved.js";
import { addCommand, formatTable, oneLine, printResult, type CommonFlags } from "./command.js";
import { withTenant } from "./with-tenant.js";

function formulaTable(formulas: readonly SavedFormula[]): string {
  return formatTable(
    ["NAME", "EXPRESSION", "DESCRIPTION"],
    formulas.map(({ name, expression, description }) => [
      name,
      oneLine(expression),
      oneLine(description ?? "-"),
    ]),
  );
}

export function addFormulaCommands(program: Command): void {
  const formula = program.command("formula").description("list, add and remove ranking formulas");
  addCommand(formula, "list", "list the saved formulas").action(async (flags: CommonFlags) => {
    const { formulas } = await withTenant(flags, (tenant) => tenant.primary.reads.catalog());
    printResult(flags, formulas, formulaTable(formulas));
  });
  addCommand(formula, "add <name> <expression>", "save a formula, or replace the one of that name")
    .option("--description <text>", "what it is for; every reader can see it")
    .action(async (name: string, expression: string, flags: CommonFlags & { description?: string }) => {
      const input = { name, expression, description: flags.description };
      const saved = await withTenant(flags, (tenant) => tenant.writes.saveFormula(input), { create: true });
      printResult(flags, saved, formulaTable([saved]));
    });
  addCommand(formula, "remove <name>", "delete a formula").action(
    async (name: string, flags: CommonFlags) => {
      const deleted = await withTenant(flags, (tenant) => tenant.writes.deleteFormula(name));
      const text = deleted ? `Removed ${quoted(name)}.` : `There is no formula ${quoted(name)}.`;
      printResult(flags, { deleted }, text);
    },
  );
}
