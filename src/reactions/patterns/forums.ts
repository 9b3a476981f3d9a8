/**
 * In a forum of a dozen people every reactant is little known, and everybody votes on the same few. There may be no
 * other readers to compare them with, as neighbourhoods.ts does. What tells them from a bloc is how they behave: they
 * disagree at times, and their writers are also their readers.
 */
import type { Suspicion } from "./evidence.js";
import { onEitherSide, reactantOf, sidesOf, takersOf, type Takers } from "./sides.js";
import { NOBODY, type Votes } from "./votes.js";

/** A group is at home on the reactants where it cast this share of the votes. What it does elsewhere may be cover. */
const HOME_SHARE = 0.5;
/** Of a group's votes on what several of them voted on, the share that goes against their majority. */
const DISSENT_SHARE = 0.03;

function disagree(takers: Takers): boolean {
  let [dissenting, all] = [0, 0];
  for (const [side, count] of takers) {
    const both = onEitherSide(takers, side);
    if (both < 2) continue;
    all += count;
    // Each reactant with dissent comes up twice, once for each side.
    dissenting += Math.min(count, both - count) / 2;
  }
  return dissenting > DISSENT_SHARE * all;
}

/** `voters` has each reactant's number of votes. */
export function behavesLikeForum(
  votes: Votes,
  voters: Int32Array,
  { reacters, reactants }: Suspicion,
): boolean {
  const takers = takersOf(votes, reacters);
  const atHome = new Map(
    [...takers].filter(([side]) => onEitherSide(takers, side) >= HOME_SHARE * voters[reactantOf(side)]!),
  );
  if (disagree(atHome)) return true;

  const ownerOf = (reactant: number): number => votes.owner[reactant]!;
  const home = new Set([...atHome.keys()].map(reactantOf));
  const ownersAtHome = new Set([...home].map(ownerOf));
  const writers = new Set([...reactants.map(ownerOf), ...reacters.filter((one) => ownersAtHome.has(one))]);
  writers.delete(NOBODY);
  // A vote on one's own reactant does not count, since whoever runs a bloc may well cast it.
  const readsAlong = (writer: number): boolean =>
    sidesOf(votes, writer)
      .map(reactantOf)
      .some((reactant) => home.has(reactant) && ownerOf(reactant) !== writer);
  return [...writers].some(readsAlong);
}
