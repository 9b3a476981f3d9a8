/** `plaudit type`: list, add and remove. */
import type { Command } from "commander";
import { quoted } from "../domain/errors.js";
import { describeRates, voteOf, type ReactionType } from "../domain/reaction-types.js";
import { plainSavedType, plainType } from "../library/plain.js";
import { addCommand, formatTable, number, printResult, type CommonFlags } from "./command.js";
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

async function addType(name: string, flags: TypeFlags): Promise<void> {
  const { mass, minRate, maxRate, exclusiveGroup, allowOwn, public: publicReacters } = flags;
  const rateStep = flags.rateStep === false ? null : flags.rateStep;
  const budget = flags.budget === false ? null : flags.budget;
  const input = { name, mass, minRate, maxRate, rateStep, exclusiveGroup, publicReacters, allowOwn, budget };
  const saved = await withTenant(flags, ({ writes }) => writes.saveReactionType(input), { create: true });
  printResult(flags, plainSavedType(saved), [typeTable([saved]), saved.notice ?? []].flat().join("\n\n"));
}

export function addTypeCommands(program: Command): void {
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
    .action(addType);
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
