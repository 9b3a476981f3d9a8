/** Voting patterns: what a search is asked, and what it finds. */
import { isRating } from "./orders.js";
import { toHundredths, type ReactionType } from "./reaction-types.js";

export const PATTERN_KINDS = ["SERIAL", "RING", "BLOC"] as const;

export type PatternKind = (typeof PATTERN_KINDS)[number];

export interface PatternSearch {
  /** Default: 30 days ago. */
  since?: Date | null;
  /** Default: all. */
  kinds?: readonly PatternKind[] | null;
  /** Default 20. */
  first?: number;
}

export interface Pattern<Reacter, Reactant> {
  kind: PatternKind;
  /** Who voted. */
  reacters: Reacter[];
  /** For SERIAL and RING, whose reactants got the votes. */
  owners: Reacter[];
  /** For BLOC, what they voted on together. */
  reactants: Reactant[];
  /** For SERIAL and RING, who voted on whose reactants. */
  flows: { from: Reacter; to: Reacter; up: number; down: number }[];
  reactionCount: number;
  evidence: string;
}

/** The same pattern, with its reacters and reactants in another form. */
export function mapPattern<Reacter, Reactant, NewReacter, NewReactant>(
  pattern: Pattern<Reacter, Reactant>,
  reacter: (from: Reacter) => NewReacter,
  reactant: (from: Reactant) => NewReactant,
): Pattern<NewReacter, NewReactant> {
  return {
    ...pattern,
    reacters: pattern.reacters.map(reacter),
    owners: pattern.owners.map(reacter),
    reactants: pattern.reactants.map(reactant),
    flows: pattern.flows.map((flow) => ({ ...flow, from: reacter(flow.from), to: reacter(flow.to) })),
  };
}

/** An emoji with no mass is neither for nor against. */
export const hasDirection = (type: ReactionType): boolean => type.mass !== 0 || isRating(type);

/** 1 for up and -1 for down. A rating goes by the top and bottom quarter of its range, and gives 0 between them. */
export function directionOf(type: ReactionType): (rateHundredths: number) => number {
  if (!isRating(type)) return () => Math.sign(type.mass);
  const [min, max] = [toHundredths(type.minRate), toHundredths(type.maxRate)];
  const quarter = (max - min) / 4;
  return (rate) => Number(rate >= max - quarter) - Number(rate <= min + quarter);
}
