/** Finds accounts that vote the same way on the same little-known reactants. */
import { byChance, choices, surprise, type Suspicion } from "./evidence.js";
import { groupLookAlikes, sideOf } from "./look-alikes.js";
import { withoutNeighbourhoods } from "./neighbourhoods.js";
import { countVoters, voteCount, votesBy, type Votes } from "./votes.js";

/** A reactant is little known if no more than this share of all voters voted on it, besides the bloc. */
const LITTLE_KNOWN_SHARE = 0.05;
/** That share of a small site is nobody, so this many are always few. */
const FEW_VOTERS = 10;
/** On a small site the bloc itself takes its reactants past that share. So these still link reacters. */
const SMALL_SITE = { voters: 150, share: 0.4 };
const MIN_MEMBERS = 3;
const MIN_REACTANTS = 4;
/** A reactant is the bloc's if the bloc gave this share of its votes, or if this share of the members voted on it. */
const MIN_SHARE = { ofVoters: 0.5, ofMembers: 0.8 };
const MIN_TIMES_EXPECTED = 2;

interface Site {
  readonly votes: Votes;
  /** By reactant. */
  readonly voters: Int32Array;
  /** How many voted at all. */
  readonly everybody: number;
  readonly littleKnown: number;
}

const sum = (values: Iterable<number>): number => [...values].reduce((total, value) => total + value, 0);

function sidesOf(votes: Votes, reacter: number): number[] {
  return votesBy(votes, reacter).flatMap((vote) => (votes.direction[vote] === 0 ? [] : sideOf(votes, vote)));
}

/** The sides that these reacters took together, with how many of them took each. */
function commonSides({ votes, voters, littleKnown }: Site, members: readonly number[]): Map<number, number> {
  const takers = new Map<number, number>();
  for (const member of members)
    for (const side of sidesOf(votes, member)) takers.set(side, (takers.get(side) ?? 0) + 1);
  for (const [side, count] of takers) {
    const all = voters[side >> 1]!;
    const enough = Math.min(MIN_SHARE.ofVoters * all, MIN_SHARE.ofMembers * members.length);
    if (count < Math.max(MIN_MEMBERS, enough) || all - count > littleKnown) takers.delete(side);
  }
  return takers;
}

function judge(site: Site, group: readonly number[]): Suspicion | undefined {
  const { votes, voters } = site;
  // A look-alike who had little part in what the group did together was linked by chance.
  const ofGroup = commonSides(site, group);
  const part = new Map(
    group.map((one) => [one, sidesOf(votes, one).filter((side) => ofGroup.has(side)).length]),
  );
  const members = group
    .filter((one) => part.get(one)! >= MIN_REACTANTS)
    .sort((a, b) => part.get(b)! - part.get(a)!);
  const sides = commonSides(site, members);
  const reactants = [...new Set([...sides].sort((a, b) => b[1] - a[1]).map(([side]) => side >> 1))];
  if (reactants.length < MIN_REACTANTS) return undefined;

  const [together, all] = [sum(sides.values()), sum(reactants.map((reactant) => voters[reactant]!))];
  const share = sum(members.map((member) => voteCount(votes, member))) / votes.reactant.length;
  const ways = choices(members.length, site.everybody) + choices(reactants.length, voters.length);
  if (together < MIN_TIMES_EXPECTED * all * share || surprise(together, all, share) < ways) return undefined;
  const evidence =
    `These ${members.length} accounts went the same way on ${reactants.length} little-known reactants, ` +
    `with ${together} of the ${all} votes there. ${byChance(all * share)}`;
  return { reacters: members, owners: [], reactants, evidence };
}

export function findBlocs(votes: Votes): Suspicion[] {
  const voters = new Int32Array(votes.reactantIds.length);
  for (const reactant of votes.reactant) voters[reactant]!++;
  const everybody = countVoters(votes);
  const littleKnown = Math.max(FEW_VOTERS, LITTLE_KNOWN_SHARE * everybody);
  const mostVoters = Math.max(littleKnown, Math.min(SMALL_SITE.voters, SMALL_SITE.share * everybody));
  const blocs = groupLookAlikes(votes, (reactant) => voters[reactant]! <= mostVoters).flatMap(
    (group) => judge({ votes, voters, everybody, littleKnown }, group) ?? [],
  );
  return withoutNeighbourhoods(votes, blocs);
}
