/** `plaudit patterns`. */
import { type Command } from "commander";
import { DEFAULT_LIMITS } from "../config/config.js";
import { PATTERN_KINDS, type PatternKind } from "../domain/patterns.js";
import type { Ref } from "../domain/refs.js";
import { plainPattern } from "../library/plain.js";
import type { VotingPattern } from "../library/types.js";
import { findPatterns } from "../reactions/patterns/search.js";
import { shellWord } from "../transfer/wording.js";
import { addCommand, instant, printResult, repeatable, withRowCount, type CommonFlags } from "./command.js";
import { withTenant } from "./with-tenant.js";

type PatternFlags = CommonFlags & { since?: Date; kind?: string[]; first: number };

function keysByType(refs: readonly Ref[]): [type: string, keys: string[]][] {
  const types = [...new Set(refs.map(({ type }) => type))];
  return types.map((type) => [type, refs.filter((ref) => ref.type === type).map(({ key }) => key)]);
}

/** Nearly always one command. Each takes one type of reacter, and one type of owner or reactant. */
function discountCommands(
  { kind, reacters, owners, reactants }: VotingPattern,
  flags: CommonFlags,
): string[] {
  const store = (["config", "tenant"] as const).flatMap((name) =>
    flags[name] ? [`--${name}`, flags[name]] : [],
  );
  const scopesOf = (refs: Ref[], typeFlag: string, keyFlag: string): string[][] =>
    keysByType(refs).map(([type, keys]) => [typeFlag, type, ...keys.flatMap((key) => [keyFlag, key])]);
  const scopes = [
    ...scopesOf(owners, "--owner-type", "--on-owner"),
    ...scopesOf(reactants, "--reactant-type", "--on-key"),
  ];
  return keysByType(reacters).flatMap(([type, keys]) =>
    // After `--`, a key that starts with a dash is no flag.
    scopes.map((scope) =>
      ["plaudit", "discount", ...store, "--reason", kind, ...scope, "--type", type, "--", ...keys]
        .map(shellWord)
        .join(" "),
    ),
  );
}

function describe(pattern: VotingPattern, flags: CommonFlags): string {
  return [
    `${pattern.kind}, ${pattern.reactionCount} reactions`,
    pattern.evidence,
    "To discount just these:",
    ...discountCommands(pattern, flags).map((command) => `  npx ${command}`),
  ].join("\n");
}

async function showPatterns(flags: PatternFlags): Promise<void> {
  const { since, first } = flags;
  const kinds = flags.kind?.map((kind) => kind.toUpperCase() as PatternKind);
  const found = await withTenant(flags, ({ primary }) =>
    findPatterns(primary.reads, { since, kinds, first }, { limits: DEFAULT_LIMITS, maxReactions: Infinity }),
  );
  const patterns = found.map(plainPattern);
  const none = `No pattern was found ${since ? `since ${since.toISOString()}` : "in the last 30 days. --since goes further back"}.`;
  printResult(flags, patterns, patterns.map((pattern) => describe(pattern, flags)).join("\n\n") || none);
}

export function addPatternsCommand(program: Command): void {
  withRowCount(addCommand(program, "patterns", "search the votes for serial voting, rings and blocs"))
    .option("--since <time>", "only reactions made at or after it, and not just the last 30 days'", instant)
    .option("--kind <kind>", `only this of ${PATTERN_KINDS.join(", ")}; it may be repeated`, repeatable)
    .action(showPatterns);
}
