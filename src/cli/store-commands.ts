/** The commands that read or change a store's content. */
import { InvalidArgumentError, Option, type Command } from "commander";
import { loadSettings } from "../config/load.js";
import { tenantSettings } from "../config/settings.js";
import { ORDERS, type RankOrder } from "../domain/orders.js";
import type { ReactionType } from "../domain/reaction-types.js";
import { DEFAULT_REACTER_TYPE } from "../domain/refs.js";
import { HOUR_MS, PERIOD_MS, type Period } from "../domain/time.js";
import { plainType } from "../library/services.js";
import { findDrift } from "../reactions/maintenance/drift.js";
import { Tokens } from "../server/auth/tokens.js";
import { addCommand, formatTable, printProgress, printResult, type CommonFlags } from "./command.js";
import { rankHint } from "./rank-hints.js";
import { withTenant } from "./with-tenant.js";

const MAX_RANK_ROWS = 10_000;

function number(text: string): number {
  if (/^[-+]?(\d+\.?\d*|\.\d+)$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number, with a point before any decimals.");
}

function rowCount(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_RANK_ROWS) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 0 to ${MAX_RANK_ROWS}.`);
}

/** One of a set of upper-case names, in either case. */
function choice(flags: string, description: string, choices: object): Option {
  const names = Object.keys(choices).join(", ");
  return new Option(flags, `${description}: ${names}`).argParser((text) => {
    if (Object.hasOwn(choices, text.toUpperCase())) return text.toUpperCase();
    throw new InvalidArgumentError(`Give one of ${names}.`);
  });
}

function typeTable(types: readonly ReactionType[]): string {
  return formatTable(
    ["NAME", "MASS", "RATES", "VOTE", "EXCLUSIVE GROUP", "REACTERS", "APPLIES TO"],
    types.map((type) => [
      type.name,
      type.mass,
      `${type.minRate} to ${type.maxRate}`,
      type.countsAsVote && type.mass !== 0 ? (type.mass > 0 ? "up" : "down") : "-",
      type.exclusiveGroup ?? "-",
      type.publicReacters ? "public" : "private",
      type.reactantTypes?.join(", ") ?? "all",
    ]),
  );
}

interface TypeFlags extends CommonFlags {
  mass: number;
  minRate?: number;
  maxRate?: number;
  exclusiveGroup?: string;
  public?: boolean;
}

function addTypeCommands(program: Command): void {
  const type = program.command("type").description("list and add reaction types");
  addCommand(type, "list", "list the reaction types").action(async (flags: CommonFlags) => {
    const { all } = await withTenant(flags, (tenant) => tenant.primary.reads.catalog());
    printResult(flags, all.map(plainType), typeTable(all));
  });
  addCommand(type, "add <name>", "add a reaction type, or change the one of that name")
    .requiredOption("--mass <n>", "from -128 to 127; a reaction weighs mass × rate", number)
    .option("--min-rate <n>", "the lowest rate (default: 1)", number)
    .option("--max-rate <n>", "the highest rate (default: 1)", number)
    .option("--exclusive-group <group>", "types of one group replace each other")
    .option("--public", "let everyone see who reacted")
    .action(async (name: string, flags: TypeFlags) => {
      const { mass, minRate, maxRate, exclusiveGroup } = flags;
      const input = { name, mass, minRate, maxRate, exclusiveGroup, publicReacters: flags.public };
      const saved = await withTenant(flags, (tenant) => tenant.writes.saveReactionType(input));
      printResult(flags, plainType(saved), typeTable([saved]));
    });
}

async function token(key: string, flags: CommonFlags & { type: string }): Promise<void> {
  const settings = await loadSettings(flags);
  const tokens = new Tokens(settings, tenantSettings(settings, flags.tenant));
  const signed = await tokens.sign({ type: flags.type, key }, 24 * HOUR_MS);
  printResult(flags, signed, signed.token);
}

interface RankFlags extends CommonFlags {
  group?: string;
  by?: RankOrder;
  reactionType?: string;
  period?: Period;
  first: number;
}

async function rank(type: string, flags: RankFlags): Promise<void> {
  const { group, by, reactionType, period, first } = flags;
  const of = { type, group, by, reactionType, period };
  const { edges, totalCount, prior, hint } = await withTenant(flags, async (tenant) => {
    const page = await tenant.primary.rankings.page({ of, first });
    return { ...page, hint: await rankHint(tenant, of, page) };
  });
  const entries = edges.map(({ node: { rank, score, reactant } }) => ({
    rank,
    key: reactant.key,
    score,
    ...reactant.total,
  }));
  const table = formatTable(
    ["RANK", "KEY", "SCORE", "COUNT", "WEIGHT"],
    entries.map(({ rank, key, score, count, weight }) => [rank, key, score, count, weight]),
  );
  const footer = `${entries.length} of ${totalCount}${prior ? `; prior weight ${prior.weight}, mean ${prior.mean}` : ""}`;
  printResult(flags, { entries, totalCount, prior }, `${table}\n${footer}`);
  if (hint) printProgress(hint);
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
      `Checked ${result.checked} reactants, and corrected ${result.corrected}.`,
    );
  }
  const {
    checked,
    corrected: drifted,
    reweighing,
  } = await withTenant(flags, ({ store }) => findDrift(store, filter), {
    readOnly: true,
  });
  const verdict =
    drifted === 0 ? "all are right." : `${drifted} have a wrong aggregate. Run plaudit recount.`;
  const caveat = reweighing
    ? "\nA change of mass is under way, so the totals that it has yet to reach were left out. A running server " +
      "finishes it, and so does plaudit recount."
    : "";
  printResult(flags, { checked, drifted, reweighing }, `Checked ${checked} reactants: ${verdict}${caveat}`);
  if (drifted > 0) process.exitCode = 1;
}

export function addStoreCommands(program: Command): void {
  addTypeCommands(program);
  addCommand(program, "token <key>", "sign a JWT to try things with; it lasts a day")
    .option("--type <type>", "the reacter's type", DEFAULT_REACTER_TYPE)
    .action(token);
  addCommand(program, "rank <type>", "print a ranking")
    .option("--group <group>", "rank within this group")
    .addOption(choice("--by <order>", "the order, BAYESIAN if omitted", ORDERS))
    .option("--reaction-type <name>", "rank by this type's counter")
    .addOption(choice("--period <period>", "count only this window", PERIOD_MS))
    .option("--first <n>", `how many rows, up to ${MAX_RANK_ROWS}`, rowCount, 20)
    .action(rank);
  addCommand(program, "recount", "rebuild the counters and totals from the reactions")
    .option("--model <reactant-type>", "only reactants of this type")
    .option("--type <reaction-type>", "only this type's counters")
    .option("--check", "write nothing, and exit with 1 if anything has drifted")
    .action(recount);
}
