/**
 * On a site with separate forums, each forum's writers vote for each other and its readers vote alike. What tells them
 * from a ring or a bloc is that their other readers are nearly as devoted to the same reactants.
 */
import type { Suspicion } from "./evidence.js";
import { voteCount, type Votes } from "./votes.js";

const MIN_TIMES_AS_DEVOTED = 2;
/** The other readers are taken to have this many more votes elsewhere, so that a few of them prove nothing. */
const PRIOR_VOTES = 10;

/** Keeps the groups who give a much larger share of their votes to their reactants than the other voters there do. */
export function withoutNeighbourhoods(votes: Votes, groups: readonly Suspicion[]): Suspicion[] {
  if (groups.length === 0) return [];
  const tallies = groups.map((group) => ({
    group,
    isMember: new Set(group.reacters),
    members: { inside: 0, all: 0 },
    others: { inside: 0, all: PRIOR_VOTES },
  }));
  type Tally = (typeof tallies)[number];
  const indexBy = (list: "owners" | "reactants"): Map<number, Tally[]> => {
    const index = new Map<number, Tally[]>();
    for (const tally of tallies)
      for (const key of tally.group[list]) index.set(key, [...(index.get(key) ?? []), tally]);
    return index;
  };
  const [byOwner, byReactant] = [indexBy("owners"), indexBy("reactants")];

  for (let reacter = 0; reacter < votes.reacterIds.length; reacter++) {
    const inside = new Map<Tally, number>();
    for (let vote = votes.start[reacter]!; vote < votes.start[reacter + 1]!; vote++) {
      const reactant = votes.reactant[vote]!;
      for (const tally of byReactant.get(reactant) ?? byOwner.get(votes.owner[reactant]!) ?? [])
        inside.set(tally, (inside.get(tally) ?? 0) + 1);
    }
    for (const [{ isMember, members, others }, count] of inside) {
      // An outsider is counted because of one vote, so that vote says nothing about them.
      const [side, known] = isMember.has(reacter) ? [members, 0] : [others, 1];
      side.inside += count - known;
      side.all += voteCount(votes, reacter) - known;
    }
  }
  return tallies
    .filter(
      ({ members, others }) =>
        members.inside / members.all >= (MIN_TIMES_AS_DEVOTED * others.inside) / others.all,
    )
    .map(({ group }) => group);
}
