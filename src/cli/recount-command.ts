import type { Command } from "commander";
import { findDrift } from "../reactions/maintenance/drift.js";
import { plural } from "../transfer/wording.js";
import { addCommand, printResult, type CommonFlags } from "./command.js";
import { withTenant } from "./with-tenant.js";

type RecountFlags = CommonFlags & { model?: string; type?: string; check?: boolean };

const filterOf = ({ model, type }: RecountFlags) => ({ reactantType: model, reactionType: type });

async function recount(flags: RecountFlags): Promise<void> {
  const result = await withTenant(flags, ({ writes }) => writes.recount(filterOf(flags)));
  const text = `Checked ${plural(result.checked, "reactant")}, and corrected ${result.corrected}.`;
  printResult(flags, result, text);
}

async function check(flags: RecountFlags): Promise<void> {
  const found = await withTenant(flags, ({ store }) => findDrift(store, filterOf(flags)));
  const { checked, corrected: drifted, unfinishedJobs } = found;
  const right = unfinishedJobs === 0 ? "all are right." : "all agree with their reactions.";
  const wrong = `${drifted} ${drifted === 1 ? "has" : "have"} a wrong aggregate. Run plaudit recount.`;
  const lines = [`Checked ${plural(checked, "reactant")}: ${drifted === 0 ? right : wrong}`];
  if (unfinishedJobs > 0) {
    const jobs = unfinishedJobs === 1 ? "1 job is" : `${unfinishedJobs} jobs are`;
    lines.push(
      `${jobs} unfinished, so counts will still change. A running server finishes jobs, and so does plaudit recount.`,
    );
  }
  printResult(flags, { checked, drifted, unfinishedJobs }, lines.join("\n"));
  if (drifted > 0) process.exitCode = 1;
}

export function addRecountCommand(program: Command): void {
  addCommand(program, "recount", "rebuild the counters and totals from the reactions")
    .option("--model <reactant-type>", "only reactants of this type")
    .option("--type <reaction-type>", "only this type's counters")
    .option("--check", "write nothing, and exit with 1 if anything has drifted")
    .action((flags: RecountFlags) => (flags.check ? check(flags) : recount(flags)));
}
