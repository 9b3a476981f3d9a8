/** The commands that moderate, set an influence, undo, merge and show the record. */
import type { Command } from "commander";
import { badInput } from "../domain/errors.js";
import { chunksOf } from "../domain/chunks.js";
import { DEFAULT_LIMITS } from "../config/config.js";
import type { FlagChanges, WithReason } from "../domain/moderation.js";
import { DEFAULT_REACTER_TYPE, describeRef, type Ref } from "../domain/refs.js";
import { listingOf, plainModeration, plainReactant, plainReacters } from "../library/plain.js";
import type { ModerationEntry, Reacter } from "../library/types.js";
import { readModerationList } from "../reactions/read/moderation-list.js";
import {
  addCommand,
  formatTable,
  number,
  oneLine,
  printResult,
  repeatable,
  withRowCount,
  type CommonFlags,
} from "./command.js";
import type { ReacterView } from "../reactions/read/views.js";
import type { Writes } from "../reactions/writes.js";
import { withTenant } from "./with-tenant.js";

const SUBJECTS_SHOWN = 3;
const REASON = ["--reason <text>", "why, for the moderation log"] as const;

const yesOrNo = (flag: boolean): string => (flag ? "yes" : "no");

type ReacterFlags = CommonFlags & WithReason & { type: string };

/** Changes the reacters a batch at a time, and prints them as they then are. */
async function changeReacters(
  keys: string[],
  flags: ReacterFlags,
  change: (writes: Writes, refs: Ref[]) => Promise<ReacterView[]>,
): Promise<void> {
  const { type } = flags;
  const reacters = await withTenant(flags, async ({ store, writes, primary }) => {
    const refs = keys.map((key) => store.layout.reacterKey.canonical({ type, key }));
    const done: Reacter[] = [];
    for (const some of chunksOf(refs, DEFAULT_LIMITS.maxBatchSize))
      done.push(...(await plainReacters(primary.reads, await change(writes, some))));
    return done;
  });
  const rows = reacters.map((it) => [
    it.type,
    it.key,
    yesOrNo(it.banned),
    yesOrNo(it.discounted),
    it.influence,
    it.firstSeenAt?.toISOString() ?? "-",
  ]);
  printResult(
    flags,
    reacters,
    formatTable(["TYPE", "KEY", "BANNED", "DISCOUNTED", "INFLUENCE", "FIRST SEEN"], rows),
  );
}

async function moderate(keys: string[], flags: ReacterFlags & FlagChanges): Promise<void> {
  const { banned, discounted, reason } = flags;
  if (banned === undefined && discounted === undefined)
    throw badInput("Say what to change: --banned, --no-banned, --discounted or --no-discounted.");
  await changeReacters(keys, flags, (writes, refs) =>
    writes.moderateReacters(refs, { banned, discounted, reason }),
  );
}

function setInfluence(keys: string[], flags: ReacterFlags & { set: number }): Promise<void> {
  return changeReacters(keys, flags, (writes, refs) =>
    writes.registerReacters(
      refs.map((ref) => ({ ...ref, influence: flags.set })),
      flags,
    ),
  );
}

type DiscountFlags = CommonFlags &
  WithReason & {
    type: string;
    ownerType: string;
    onOwner?: string[];
    onKey?: string[];
    reactantType?: string;
  };

async function discount(keys: string[], flags: DiscountFlags): Promise<void> {
  const { onOwner = [], onKey = [], reactantType = "" } = flags;
  if (onOwner.length + onKey.length === 0)
    throw badInput("Give a scope: --on-owner, or --on-key with --reactant-type.");
  if (onKey.length > 0 && !reactantType)
    throw badInput("--on-key names a reactant. Add its --reactant-type.");
  const refs = (type: string, some: string[]) => some.map((key) => ({ type, key }));
  const scope = { owners: refs(flags.ownerType, onOwner), reactants: refs(reactantType, onKey) };
  const entry = await withTenant(flags, ({ writes }) =>
    writes.discountReactions(refs(flags.type, keys), scope, flags),
  );
  printResult(flags, plainModeration(entry), `Discounted. To reverse it: plaudit undo ${entry.id}`);
}

async function undo(id: string, flags: CommonFlags & WithReason): Promise<void> {
  const entry = await withTenant(flags, ({ writes }) => writes.undoModeration(id, flags));
  printResult(flags, plainModeration(entry), `Undid entry ${entry.id}, ${entry.action}.`);
}

async function mergeReactants(
  type: string,
  fromKey: string,
  intoKey: string,
  flags: CommonFlags & WithReason & { intoType?: string },
): Promise<void> {
  const [from, into] = [
    { type, key: fromKey },
    { type: flags.intoType ?? type, key: intoKey },
  ];
  const [source, target] = await withTenant(flags, async ({ writes, primary }) => {
    await writes.mergeReactants(from, into, flags);
    return (await primary.reads.reactants([from, into])).map(plainReactant);
  });
  const text = source?.registered
    ? `Merged ${describeRef(from)} into ${describeRef(into)}, whose count is now ${target?.total.count}.`
    : `${describeRef(from)} is not registered, so nothing was merged.`;
  printResult(flags, target, text);
}

const nameOf = (ref: Ref | null): string => (ref ? `${ref.type} ${ref.key}` : "(erased)");

function someOf(names: readonly string[]): string {
  const more = names.length > SUBJECTS_SHOWN ? ` and ${names.length - SUBJECTS_SHOWN} more` : "";
  return names.slice(0, SUBJECTS_SHOWN).join(", ") + more;
}

function describeEntry(entry: ModerationEntry): string[] {
  const { action, change, banned, discounted, reacters, owners, reactants, reactionType } = entry;
  const set = Object.entries({ banned, discounted }).flatMap(([name, to]) =>
    to === null ? [] : to ? name : `not ${name}`,
  );
  for (const [field, { before, after }] of Object.entries(change ?? {}))
    set.push(`${field} ${before === null ? "" : `${JSON.stringify(before)} to `}${JSON.stringify(after)}`);
  if (action !== "EDIT_REACTANTS" && owners.length > 0)
    set.push(`on the reactants of ${someOf(owners.map(nameOf))}`);
  const subjects = [...reacters.map(({ reacter }) => reacter), ...reactants].map(nameOf);
  if (reactionType !== null) subjects.unshift(reactionType);
  const done = entry.undoneAt ? "undone" : entry.finished ? "yes" : `${Math.round(entry.progress * 100)}%`;
  return [
    entry.id,
    entry.occurredAt.toISOString(),
    entry.actor ?? "-",
    action,
    done,
    oneLine(set.join(", ")) || "-",
    someOf(subjects) || "-",
    oneLine(entry.reason ?? "-"),
  ];
}

async function showLog(flags: CommonFlags & { first: number; after?: string }): Promise<void> {
  const listing = await withTenant(flags, async ({ primary }) => {
    const page = await readModerationList(primary.reads, flags);
    return listingOf(page, await page.totalCount(), plainModeration);
  });
  const { entries, totalCount } = listing;
  const table = formatTable(
    ["ID", "TIME", "ACTOR", "ACTION", "DONE", "SET", "ABOUT", "REASON"],
    entries.map(describeEntry),
  );
  printResult(flags, listing, `${table}\n${entries.length} of ${totalCount}`);
}

export function addModerationCommands(program: Command): void {
  addCommand(program, "moderate <keys...>", "ban or discount reacters, or lift that")
    .option("--type <type>", "the reacters' type", DEFAULT_REACTER_TYPE)
    .option("--banned", "refuse all their writes")
    .option("--no-banned", "let them write again")
    .option("--discounted", "make their reactions count nowhere")
    .option("--no-discounted", "make their reactions count again")
    .option(...REASON)
    .action(moderate);
  addCommand(program, "discount <keys...>", "discount reacters' reactions to some owners or reactants only")
    .option("--type <type>", "the reacters' type", DEFAULT_REACTER_TYPE)
    .option("--on-owner <key>", "on this owner's reactants; it may be repeated", repeatable)
    .option("--owner-type <type>", "the owners' type", DEFAULT_REACTER_TYPE)
    .option("--on-key <key>", "on this reactant; it may be repeated", repeatable)
    .option("--reactant-type <type>", "the type of the reactants in --on-key")
    .option(...REASON)
    .action(discount);
  addCommand(program, "undo <id>", "reverse the ban, discount or influence with this id in moderation-log")
    .option(...REASON)
    .action(undo);
  addCommand(program, "influence <keys...>", "set how much reacters' reactions weigh")
    .requiredOption("--set <n>", "a whole number from 0 to 10000", number)
    .option("--type <type>", "the reacters' type", DEFAULT_REACTER_TYPE)
    .option(...REASON)
    .action(setInfluence);
  addCommand(
    program,
    "merge-reactants <type> <from> <into>",
    "move one reactant's reactions to another, and hide it",
  )
    .option("--into-type <type>", "the target's type, if it is another")
    .option(...REASON)
    .action(mergeReactants);
  withRowCount(addCommand(program, "moderation-log", "list what staff have done, newest first"))
    .option("--after <cursor>", "start after the entry with this cursor, which --json shows")
    .action(showLog);
}
