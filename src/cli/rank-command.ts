/** `plaudit rank`. */
import { InvalidArgumentError, Option, type Command } from "commander";
import { badInput, quoted } from "../domain/errors.js";
import { ORDERS, roundScore, type RankOrder } from "../domain/orders.js";
import { DEFAULT_REACTER_TYPE, type Ref } from "../domain/refs.js";
import { PERIOD_MS, type Period } from "../domain/time.js";
import type { RankingInput } from "../rankings/query.js";
import type { RankingPage } from "../rankings/rankings.js";
import { CALENDAR_UNITS, type CalendarUnit } from "../rankings/seasons.js";
import {
  addCommand,
  formatTable,
  instant,
  printProgress,
  printResult,
  repeatable,
  withRowCount,
  type CommonFlags,
} from "./command.js";
import { rankHint } from "./rank-hints.js";
import { withTenant } from "./with-tenant.js";

function wholeNumber(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 0.");
}

/** One of a set of upper-case names, in either case. */
function choice(flags: string, description: string, choices: readonly string[]): Option {
  const names = choices.join(", ");
  return new Option(flags, `${description}: ${names}`).argParser((text) => {
    if (choices.includes(text.toUpperCase())) return text.toUpperCase();
    throw new InvalidArgumentError(`Give one of ${names}.`);
  });
}

interface RankFlags extends CommonFlags {
  group?: string;
  by?: RankOrder;
  formula?: string;
  expression?: string;
  reactionType?: string;
  period?: Period;
  season?: CalendarUnit;
  back?: number;
  inGroup?: string[];
  key?: string[];
  tag?: string[];
  notTag?: string[];
  createdWithin?: Period;
  createdSince?: Date;
  createdUntil?: Date;
  minCount?: number;
  owner?: string;
  notOwner?: string[];
  seed?: string;
  eachGroup?: string[];
  open?: true;
  closed?: true;
  without?: string[];
  onOwner?: string[];
  onKey?: string[];
  reacterType: string;
  owners?: true;
  first: number;
  explain?: boolean;
}

function rankingOf(type: string, flags: RankFlags): RankingInput {
  const { group, by, formula, expression, reactionType, period, season: unit, back } = flags;
  if (back !== undefined && !unit) throw badInput("--back counts seasons. Add --season.");
  const { createdWithin, createdSince, createdUntil, minCount } = flags;
  const reacter = (key: string): Ref => ({ type: flags.reacterType, key });
  const owner = flags.owner === undefined ? undefined : reacter(flags.owner);
  const open = flags.closed ? false : flags.open;
  const where = {
    groups: flags.inGroup,
    keys: flags.key,
    tags: flags.tag,
    notTags: flags.notTag,
    owner,
    notOwners: flags.notOwner?.map(reacter),
    open,
    createdWithin,
    createdSince,
    createdUntil,
    minCount,
  };
  return {
    type,
    group,
    by,
    formula,
    expression,
    reactionType,
    period,
    season: unit && { unit, back },
    where,
    seed: flags.seed,
    without: flags.without?.map(reacter),
    withoutOnly: (flags.onOwner ?? flags.onKey) && {
      owners: flags.onOwner?.map(reacter),
      reactants: flags.onKey?.map((key) => ({ type, key })),
    },
  };
}

async function rankOwners(type: string, flags: RankFlags): Promise<void> {
  const request = { of: rankingOf(type, flags), first: flags.first };
  const { edges, totalCount } = await withTenant(flags, (tenant) => tenant.primary.owners.page(request));
  const entries = edges.map(({ node }) => node);
  const table = formatTable(
    ["RANK", "TYPE", "KEY", "SCORE", "REACTANTS"],
    entries.map(({ rank, owner, score, reactantCount }) => [
      rank,
      owner.type,
      owner.key,
      score,
      reactantCount,
    ]),
  );
  printResult(flags, { entries, totalCount }, `${table}\n${entries.length} of ${totalCount}`);
}

function describePage(page: RankingPage, { explain }: RankFlags): { json: object; text: string } {
  const { edges, totalCount, prior, asOf, since, until } = page;
  const entries = edges.map(({ node: { rank, sharedRank, score, inputs, reactant } }) => ({
    rank,
    key: reactant.key,
    score,
    ...reactant.total,
    ...(explain ? { sharedRank, inputs } : {}),
  }));
  const table = formatTable(
    [
      "RANK",
      "KEY",
      "SCORE",
      "COUNT",
      "WEIGHT",
      ...(explain ? ["SHARED RANK", ...Object.keys(entries[0]?.inputs ?? {})] : []),
    ],
    entries.map(({ rank, key, score, count, weight, sharedRank, inputs }) => [
      ...[rank, key, score, count, weight],
      ...(sharedRank && inputs ? [sharedRank, ...Object.values(inputs).map(roundScore)] : []),
    ]),
  );
  const notes = [
    `${entries.length} of ${totalCount}`,
    prior && `prior weight ${prior.weight}, mean ${prior.mean}`,
    since && until && `from ${since.toISOString()} to ${until.toISOString()}`,
    explain && `as of ${asOf.toISOString()}`,
  ];
  const times = explain || until ? { asOf, since, until } : {};
  return {
    json: { entries, totalCount, prior, ...times },
    text: `${table}\n${notes.filter(Boolean).join("; ")}`,
  };
}

async function rank(type: string, flags: RankFlags): Promise<void> {
  const of = rankingOf(type, flags);
  const { page, hint } = await withTenant(flags, async (tenant) => {
    const page = await tenant.primary.rankings.page({ of, first: flags.first });
    return { page, hint: await rankHint(tenant, of, page) };
  });
  const { json, text } = describePage(page, flags);
  printResult(flags, json, text);
  if (hint) printProgress(hint);
}

async function rankGroups(type: string, flags: RankFlags): Promise<void> {
  const request = { of: rankingOf(type, flags), groups: flags.eachGroup ?? [], first: flags.first };
  const pages = await withTenant(flags, (tenant) => tenant.primary.rankings.groups(request));
  const described = pages.map(({ group, page }) => ({ group, ...describePage(page, flags) }));
  printResult(
    flags,
    described.map(({ group, json }) => ({ group, ranking: json })),
    described.map(({ group, text }) => `Group ${quoted(group)}\n${text}`).join("\n\n"),
  );
}

export function addRankCommand(program: Command): void {
  const periods = Object.keys(PERIOD_MS);
  withRowCount(addCommand(program, "rank <type>", "print a ranking"))
    .option("--group <group>", "rank within this group")
    .addOption(
      new Option("--each-group <group>", "print this group's own ranking; repeat it for several")
        .argParser(repeatable)
        .conflicts(["group", "inGroup", "owners"]),
    )
    .addOption(
      choice("--by <order>", "the order, BEST if omitted and WEIGHT with --owners", Object.keys(ORDERS)),
    )
    .option("--formula <name>", "rank by this saved formula")
    .option("--expression <text>", "rank by this formula, without saving it")
    .option("--seed <text>", "fix RANDOM and a formula's random(), which otherwise change daily")
    .option("--reaction-type <name>", "rank by this type's counter")
    .addOption(choice("--period <period>", "count only this window", periods))
    .addOption(choice("--season <unit>", "count only this stretch of the calendar", CALENDAR_UNITS))
    .option("--back <n>", "with --season: 1 is the one before this", wholeNumber)
    .option("--in-group <group>", "only reactants in this group; repeat it for any of several", repeatable)
    .option("--key <key>", "only this reactant; repeat it for several", repeatable)
    .option("--tag <tag>", "only reactants with this tag; repeat it for any of several", repeatable)
    .option("--not-tag <tag>", "no reactant with this tag; it may be repeated", repeatable)
    .addOption(choice("--created-within <period>", "only reactants made within it", periods))
    .option("--created-since <time>", "only reactants made at or after it", instant)
    .option("--created-until <time>", "only reactants made before it", instant)
    .option("--min-count <n>", "only reactants with this many reactions that count", wholeNumber)
    .option("--owner <key>", "only this reacter's reactants")
    .option("--not-owner <key>", "none of this reacter's reactants; it may be repeated", repeatable)
    .addOption(new Option("--open", "only reactants that still take reactions").conflicts("closed"))
    .option("--closed", "only reactants that have closed")
    .option("--without <key>", "rank as if this reacter were discounted; it may be repeated", repeatable)
    .option("--on-owner <key>", "narrow --without to this owner's reactants; it may be repeated", repeatable)
    .option("--on-key <key>", "narrow --without to this reactant; it may be repeated", repeatable)
    .option(
      "--reacter-type <type>",
      "the type of the reacters in --owner, --not-owner, --without and --on-owner",
      DEFAULT_REACTER_TYPE,
    )
    .addOption(
      new Option("--owners", "rank the owners, by the sum of their reactants' scores").conflicts("explain"),
    )
    .option("--explain", "add shared ranks, and the value of each input that the formula read")
    .action((type: string, flags: RankFlags) =>
      (flags.owners ? rankOwners : flags.eachGroup ? rankGroups : rank)(type, flags),
    );
}
