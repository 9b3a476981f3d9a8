/** The commands that read or change a store's content. */
import type { Command } from "commander";
import { loadSettings } from "../config/load.js";
import { tenantSettings } from "../config/settings.js";
import { quoted } from "../domain/errors.js";
import { describeRates, voteOf, type ReactionType } from "../domain/reaction-types.js";
import { DEFAULT_REACTER_TYPE } from "../domain/refs.js";
import { HOUR_MS } from "../domain/time.js";
import { plainSavedType, plainType } from "../library/plain.js";
import { findDrift } from "../reactions/maintenance/drift.js";
import { plural } from "../transfer/summaries.js";
import { addCommand, formatTable, number, printResult, type CommonFlags } from "./command.js";
import { addModerationCommands } from "./moderation-commands.js";
import { addPatternsCommand } from "./patterns-command.js";
import { addRankingCommands } from "./ranking-commands.js";
import { addStatsCommand } from "./stats-command.js";
import { withTenant } from "./with-tenant.js";

function typeTable(types: readonly ReactionType[]): string {
  return formatTable(
    ["NAME", "MASS", "RATES", "VOTE", "EXCLUSIVE GROUP", "REACTERS", "APPLIES TO", "RULES"],
    types.map((type) => [
      type.name,
      type.mass,
      describeRates(type),
      voteOf(type) ?? "-",
      type.exclusiveGroup ?? "-",
      type.publicReacters ? "public" : "private",
      type.reactantTypes?.join(", ") ?? "all",
      [type.budget !== null && `budget ${type.budget}`, !type.allowOwn && "not on own"]
        .filter(Boolean)
        .join(", ") || "-",
    ]),
  );
}

interface TypeFlags extends CommonFlags {
  mass: number;
  minRate?: number;
  maxRate?: number;
  rateStep?: number | false;
  exclusiveGroup?: string;
  public?: boolean;
  allowOwn?: boolean;
  budget?: number | false;
}

function addTypeCommands(program: Command): void {
  const type = program.command("type").description("list, add and remove reaction types");
  addCommand(type, "list", "list the reaction types").action(async (flags: CommonFlags) => {
    const { all } = await withTenant(flags, (tenant) => tenant.primary.reads.catalog());
    printResult(flags, all.map(plainType), typeTable(all));
  });
  addCommand(type, "add <name>", "add a reaction type, or change the one of that name")
    .requiredOption("--mass <n>", "from -128 to 127; a reaction weighs mass × rate × influence", number)
    .option("--min-rate <n>", "the lowest rate (default: 1)", number)
    .option("--max-rate <n>", "the highest rate (default: 1)", number)
    .option("--rate-step <n>", "take only the lowest rate plus a whole number of these", number)
    .option("--no-rate-step", "take any rate in the range, as by default")
    .option("--exclusive-group <group>", "types of one group replace each other")
    .option("--public", "let everyone see who reacted")
    .option("--allow-own", "let owners give it to their own reactants, as by default")
    .option("--no-allow-own", "refuse it on a reacter's own reactants")
    .option("--budget <n>", "the most that one reacter's rates add up to in a group", number)
    .option("--no-budget", "remove the budget")
    .action(async (name: string, flags: TypeFlags) => {
      const { mass, minRate, maxRate, exclusiveGroup, allowOwn } = flags;
      const budget = flags.budget === false ? null : flags.budget;
      const input = {
        name,
        mass,
        minRate,
        maxRate,
        rateStep: flags.rateStep === false ? null : flags.rateStep,
        exclusiveGroup,
        publicReacters: flags.public,
        allowOwn,
        budget,
      };
      const saved = await withTenant(flags, (tenant) => tenant.writes.saveReactionType(input), {
        create: true,
      });
      printResult(flags, plainSavedType(saved), [typeTable([saved]), saved.notice ?? []].flat().join("\n\n"));
    });
  addCommand(type, "remove <name>", "delete a reaction type that has no reactions")
    .option("--delete-reactions", "delete it even if it has some, and those with it")
    .option("--reason <text>", "why, for the moderation log")
    .action(async (name: string, flags: CommonFlags & { deleteReactions?: boolean; reason?: string }) => {
      const { deleteReactions = false, reason } = flags;
      const deleted = await withTenant(flags, ({ writes }) =>
        writes.deleteReactionType(name, { deleteReactions, reason }),
      );
      const text = deleted ? `Removed ${quoted(name)}.` : `There is no reaction type ${quoted(name)}.`;
      printResult(flags, { deleted }, text);
    });
}

async function token(key: string, flags: CommonFlags & { type: string }): Promise<void> {
  const settings = await loadSettings(flags);
  const tokens = new (await import("../server/auth/tokens.js")).Tokens(
    settings,
    tenantSettings(settings, flags.tenant),
  );
  const signed = await tokens.sign({ type: flags.type, key }, 24 * HOUR_MS);
  printResult(flags, signed, signed.token);
}

async function recount(
  flags: CommonFlags & { model?: string; type?: string; check?: boolean },
): Promise<void> {
  const filter = { reactantType: flags.model, reactionType: flags.type };
  if (!flags.check) {
    const result = await withTenant(flags, (tenant) => tenant.writes.recount(filter));
    return printResult(
      flags,
      result,
      `Checked ${plural(result.checked, "reactant")}, and corrected ${result.corrected}.`,
    );
  }
  const {
    checked,
    corrected: drifted,
    unfinishedJobs,
  } = await withTenant(flags, ({ store }) => findDrift(store, filter));
  const right = unfinishedJobs === 0 ? "all are right." : "all agree with their reactions.";
  const verdict =
    drifted === 0
      ? right
      : `${drifted} ${drifted === 1 ? "has" : "have"} a wrong aggregate. Run plaudit recount.`;
  const jobs = unfinishedJobs === 1 ? "1 job is" : `${unfinishedJobs} jobs are`;
  const note =
    unfinishedJobs === 0
      ? ""
      : `\n${jobs} unfinished, so counts will still change. A running server finishes jobs, and so does plaudit recount.`;
  const text = `Checked ${plural(checked, "reactant")}: ${verdict}${note}`;
  printResult(flags, { checked, drifted, unfinishedJobs }, text);
  if (drifted > 0) process.exitCode = 1;
}

export function addStoreCommands(program: Command): void {
  addTypeCommands(program);
  addCommand(program, "token <key>", "sign a JWT to try things with; it lasts a day")
    .option("--type <type>", "the reacter's type", DEFAULT_REACTER_TYPE)
    .action(token);
  addRankingCommands(program);
  addModerationCommands(program);
  addPatternsCommand(program);
  addStatsCommand(program);
  addCommand(program, "recount", "rebuild the counters and totals from the reactions")
    .option("--model <reactant-type>", "only reactants of this type")
    .option("--type <reaction-type>", "only this type's counters")
    .option("--check", "write nothing, and exit with 1 if anything has drifted")
    .action(recount);
}
