/**
 * On a site with separate forums, each forum's writers vote for each other and its readers vote alike. What tells them
 * from a ring or a bloc is that their other readers are nearly as devoted to the same reactants.
 */
import type { Suspicion } from "./evidence.js";
import { voteCount, type Votes } from "./votes.js";

const MIN_TIMES_AS_DEVOTED = 2;
/**
 * A bloc's reactants are chosen for having mostly its votes, which alone doubles or trebles its share. So it must be more
 * devoted still, or vote on little else.
 */
const BLOC = { timesAsDevoted: 5, littleElse: 2 / 3 };
/** The other readers are taken to have this many more votes elsewhere, so that a few of them prove nothing. */
const PRIOR_VOTES = { others: 10, regulars: 5 };

/** How many of some reacters' votes are on a group's reactants. */
class Devotion {
  private inside = 0;

  constructor(private all = 0) {}

  add(inside: number, all: number): void {
    this.inside += inside;
    this.all += all;
  }

  get share(): number {
    return this.inside / this.all;
  }
}

/** Keeps the groups who give a much larger share of their votes to their reactants than the other voters there do. */
export function withoutNeighbourhoods(votes: Votes, groups: readonly Suspicion[]): Suspicion[] {
  if (groups.length === 0) return [];
  const tallies = groups.map((group) => ({
    group,
    isMember: new Set(group.reacters),
    members: new Devotion(),
    others: new Devotion(PRIOR_VOTES.others),
    // The same people, each weighed by their votes there, so that visitors from other forums do not drown the regulars.
    regulars: new Devotion(PRIOR_VOTES.regulars),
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
    const all = voteCount(votes, reacter);
    for (const [{ isMember, members, others, regulars }, count] of inside) {
      if (isMember.has(reacter)) members.add(count, all);
      else {
        // An outsider is counted because of one vote, so that vote says nothing about them.
        others.add(count - 1, all - 1);
        regulars.add((count * (count - 1)) / Math.max(1, all - 1), count);
      }
    }
  }
  const standsOut = ({ group, members, others, regulars }: Tally): boolean => {
    const beyondRegulars =
      group.owners.length > 0
        ? MIN_TIMES_AS_DEVOTED * regulars.share
        : Math.min(BLOC.timesAsDevoted * regulars.share, BLOC.littleElse);
    return members.share >= Math.max(beyondRegulars, MIN_TIMES_AS_DEVOTED * others.share);
  };
  return tallies.filter(standsOut).map(({ group }) => group);
}
