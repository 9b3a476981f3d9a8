/**
 * Groups the reacters who voted alike. Two are linked if the reactants on which they went the same way, divided by 10
 * more than the smaller of their numbers of votes, come to a quarter.
 */
import { sideOf } from "./sides.js";
import { numbersBelow, sortByKey, voteCount, type Votes } from "./votes.js";

const MIN_RATIO = 0.25;
const RATIO_PRIOR = 10;
/** Of the larger number of votes. Otherwise a forum's keenest readers would link all its others. */
const MIN_SHARE_OF_LARGER = 0.3;
/** On a small site any two reacters have much in common. */
const MIN_TIMES_EXPECTED = 2;

function tookSide(votes: Votes, reacter: number, side: number): boolean {
  for (let low = votes.start[reacter]!, high = votes.start[reacter + 1]!; low < high;) {
    const middle = (low + high) >> 1;
    const found = sideOf(votes, middle);
    if (found === side) return votes.direction[middle] !== 0;
    if (found < side) low = middle + 1;
    else high = middle;
  }
  return false;
}

/** Only the votes on reactants that `counts` accepts can link two reacters. */
export function groupLookAlikes(votes: Votes, counts: (reactant: number) => boolean): number[][] {
  const sidesOf = (reacter: number): number[] => {
    const sides: number[] = [];
    for (let vote = votes.start[reacter]!; vote < votes.start[reacter + 1]!; vote++)
      if (votes.direction[vote] !== 0 && counts(votes.reactant[vote]!)) sides.push(sideOf(votes, vote));
    return sides;
  };
  const everybody = numbersBelow(votes.reacterIds.length);
  const mostActiveFirst = everybody.slice().sort((a, b) => voteCount(votes, b) - voteCount(votes, a));

  // The takers of each side are listed as their turns come, so each reacter is compared with the more active ones.
  const start = new Int32Array(2 * votes.reactantIds.length + 1);
  for (const reacter of everybody) for (const side of sidesOf(reacter)) start[side + 1]!++;
  for (let side = 1; side < start.length; side++) start[side]! += start[side - 1]!;
  const [takers, end] = [new Int32Array(start.at(-1)!), start.slice()];
  const popularity = (side: number): number => start[side + 1]! - start[side]!;

  const leader = everybody.slice();
  const leaderOf = (reacter: number): number => {
    while (leader[reacter] !== reacter) reacter = leader[reacter] = leader[leader[reacter]!]!;
    return reacter;
  };
  // A reacter's count of hits is their tally above `floor`, which rises with each turn, so no tally is ever cleared.
  const tally = new Int32Array(leader.length);
  let floor = 0;

  for (const reacter of mostActiveFirst) {
    const sides = sidesOf(reacter).sort((a, b) => popularity(a) - popularity(b));
    const least = Math.ceil(MIN_RATIO * (RATIO_PRIOR + voteCount(votes, reacter)));
    // Whoever shares `least` of these sides shares two that are not among the `least - 2` most popular. So the long
    // lists of takers are never gone through, which is what keeps the search from being quadratic.
    const rare = sides.length < least ? 0 : sides.length - least + 2;
    const candidates: number[] = [];
    for (const side of sides.slice(0, rare)) {
      for (let at = start[side]!; at < end[side]!; at++) {
        const other = takers[at]!;
        tally[other] = Math.max(tally[other]!, floor) + 1;
        if (tally[other] === floor + 2) candidates.push(other);
      }
    }
    const chance = sides.reduce((sum, side) => sum + popularity(side) - 1, 0) / votes.reactant.length;
    for (const other of candidates) {
      if (leaderOf(other) === leaderOf(reacter)) continue;
      const share = Math.max(MIN_SHARE_OF_LARGER, MIN_TIMES_EXPECTED * chance);
      const needed = Math.max(least, share * voteCount(votes, other));
      let shared = tally[other]! - floor;
      for (let at = rare; at < sides.length && shared + sides.length - at >= needed; at++)
        if (tookSide(votes, other, sides[at]!)) shared++;
      if (shared >= needed) leader[leaderOf(reacter)] = leaderOf(other);
    }
    for (const side of sides) takers[end[side]!++] = reacter;
    floor += rare;
  }

  const groups = sortByKey(everybody, everybody.map(leaderOf), leader.length);
  return Array.from(everybody)
    .filter((at) => groups.start[at + 1]! - groups.start[at]! > 1)
    .map((at) => Array.from(groups.sorted.subarray(groups.start[at], groups.start[at + 1])));
}
