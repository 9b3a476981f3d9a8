/** Runs the detectors, and makes one list of what they find. */
import type { Pattern, PatternKind } from "../../domain/patterns.js";
import { findBlocs } from "./blocs.js";
import type { Suspicion } from "./evidence.js";
import { findRings } from "./rings.js";
import { findSerialVoting } from "./serial.js";
import { flowsFrom, votesBy, type Votes } from "./votes.js";

/** A ring is also a bloc, and a bloc may be many serial voters. Votes are reported as the first kind that fits. */
const DETECTORS = [
  ["RING", findRings],
  ["BLOC", findBlocs],
  ["SERIAL", findSerialVoting],
] as const;
/** A pattern is left out if this share of its votes are in others. */
const REPEATED_SHARE = 0.6;

export interface Wanted {
  readonly kinds: readonly PatternKind[];
  readonly first: number;
  /** The most entries in each of a pattern's lists. */
  readonly maxListed: number;
}

/** The votes that discounting it would take out. */
function votesIn(votes: Votes, { reacters, owners, reactants }: Suspicion): number[] {
  const [isOwner, isReactant] = [new Set(owners), new Set(reactants)];
  const covers = (reactant: number): boolean =>
    isReactant.has(reactant) || isOwner.has(votes.owner[reactant]!);
  return reacters.flatMap((reacter) =>
    votesBy(votes, reacter).filter((vote) => covers(votes.reactant[vote]!)),
  );
}

/** So that one request can discount it. The rest is found by the next search. */
function cutTo(max: number, whole: Suspicion): Suspicion {
  const { reacters, owners, reactants, evidence } = whole;
  if (Math.max(reacters.length, reactants.length) <= max) return whole;
  return {
    reacters: reacters.slice(0, max),
    owners: owners.slice(0, max),
    reactants: reactants.slice(0, max),
    evidence: `${evidence} Each list is cut to ${max}.`,
  };
}

/** Those with the most reactions first. Reacters and reactants are given by their row ids. */
export function detectPatterns(votes: Votes, { kinds, first, maxListed }: Wanted): Pattern<number, number>[] {
  const found: (Suspicion & { kind: PatternKind; reactionCount: number })[] = [];
  const reported = new Uint8Array(votes.reactant.length);
  for (const [kind, find] of DETECTORS) {
    for (const whole of kinds.includes(kind) ? find(votes) : []) {
      const own = votesIn(votes, whole);
      if (own.filter((vote) => reported[vote]).length >= REPEATED_SHARE * own.length) continue;
      for (const vote of own) reported[vote] = 1;
      const listed = cutTo(maxListed, whole);
      const reactionCount = votesIn(votes, listed).reduce((sum, vote) => sum + votes.reactions[vote]!, 0);
      found.push({ ...listed, kind, reactionCount });
    }
  }
  const idOf = (reacter: number): number => votes.reacterIds[reacter]!;
  found.sort((a, b) => b.reactionCount - a.reactionCount || idOf(a.reacters[0]!) - idOf(b.reacters[0]!));
  return found.slice(0, first).map(({ kind, reacters, owners, reactants, reactionCount, evidence }) => {
    const isOwner = new Set(owners);
    const flows = reacters
      .flatMap((reacter) => flowsFrom(votes, reacter).filter(({ to }) => isOwner.has(to)))
      .sort((a, b) => b.count - a.count)
      .slice(0, maxListed);
    return {
      kind,
      reacters: reacters.map(idOf),
      owners: owners.map(idOf),
      reactants: reactants.map((reactant) => votes.reactantIds[reactant]!),
      flows: flows.map(({ from, to, up, down }) => ({ from: idOf(from), to: idOf(to), up, down })),
      reactionCount,
      evidence,
    };
  });
}
