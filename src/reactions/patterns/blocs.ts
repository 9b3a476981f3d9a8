/** Finds accounts that vote the same way on the same little-known reactants. */
import { byChance, choices, surprise, type Suspicion } from "./evidence.js";
import { behavesLikeForum } from "./forums.js";
import { groupLookAlikes } from "./look-alikes.js";
import { withoutNeighbourhoods } from "./neighbourhoods.js";
import { onEitherSide, reactantOf, sidesOf, takersOf, type Takers } from "./sides.js";
import { countVoters, voteCount, type Votes } from "./votes.js";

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
/**
 * What a group that looks like a forum must show to be a bloc all the same: so many members and reactants, with this
 * share of all the votes that they could cast there. A forum's keenest readers come near that only on fewer.
 */
const LOCKSTEP = { members: 8, reactants: 8, turnout: 0.9 };
/** The search for lockstep keeps the sides that are nearly as popular as the eighth, and those who took most of them. */
const NARROWING = { rounds: 2, ofEighthSide: 0.7, ofSides: 0.6 };

interface Site {
  readonly votes: Votes;
  /** By reactant. */
  readonly voters: Int32Array;
  /** How many voted at all. */
  readonly everybody: number;
  readonly littleKnown: number;
}

/** Some reacters, the most involved first, and the sides that they took together. */
interface Bloc {
  readonly members: readonly number[];
  readonly sides: Takers;
}

const sum = (values: Iterable<number>): number => [...values].reduce((total, value) => total + value, 0);

/** The sides that these reacters took together, on reactants that few others voted on. */
function commonSides({ votes, voters, littleKnown }: Site, members: readonly number[]): Takers {
  const takers = takersOf(votes, members);
  const isCommon = ([side, count]: [number, number]): boolean => {
    const all = voters[reactantOf(side)]!;
    const enough = Math.min(MIN_SHARE.ofVoters * all, MIN_SHARE.ofMembers * members.length);
    return count >= Math.max(MIN_MEMBERS, enough) && all - onEitherSide(takers, side) <= littleKnown;
  };
  return new Map([...takers].filter(isCommon));
}

/** Those who took at least `least` of the sides, the most involved first. */
function involvedIn(votes: Votes, group: readonly number[], sides: Takers, least: number): number[] {
  const part = new Map(
    group.map((one) => [one, sidesOf(votes, one).filter((side) => sides.has(side)).length]),
  );
  return group.filter((one) => part.get(one)! >= least).sort((a, b) => part.get(b)! - part.get(a)!);
}

/** A look-alike who had little part in what the group did together was linked by chance. */
function blocOf(site: Site, group: readonly number[]): Bloc {
  const members = involvedIn(site.votes, group, commonSides(site, group), MIN_REACTANTS);
  return { members, sides: commonSides(site, members) };
}

function favouriteSides(site: Site, members: readonly number[]): Takers {
  const sides = [...commonSides(site, members)].sort((a, b) => b[1] - a[1]);
  const eighth = sides[LOCKSTEP.reactants - 1];
  return new Map(eighth && sides.filter(([, count]) => count >= NARROWING.ofEighthSide * eighth[1]));
}

/** The part of a group that votes in lockstep, if there is one. A bloc that hides in a forum is linked with its readers. */
function lockstepIn(site: Site, group: readonly number[]): Bloc | undefined {
  if (group.length < LOCKSTEP.members) return undefined;
  let [members, sides] = [group, favouriteSides(site, group)];
  for (let round = 0; round < NARROWING.rounds; round++) {
    members = involvedIn(site.votes, group, sides, NARROWING.ofSides * sides.size);
    sides = favouriteSides(site, members);
  }
  if (members.length < LOCKSTEP.members || sides.size < LOCKSTEP.reactants) return undefined;
  return sum(sides.values()) >= LOCKSTEP.turnout * members.length * sides.size
    ? { members, sides }
    : undefined;
}

/** Its reactants, the most taken first; its votes and all votes there; and its share of all the site's votes. */
function measure({ votes, voters }: Site, { members, sides }: Bloc) {
  const reactants = [...new Set([...sides].sort((a, b) => b[1] - a[1]).map(([side]) => reactantOf(side)))];
  const [together, all] = [sum(sides.values()), sum(reactants.map((reactant) => voters[reactant]!))];
  const share = sum(members.map((member) => voteCount(votes, member))) / votes.reactant.length;
  return { reactants, together, all, share };
}

function beatsChance(site: Site, bloc: Bloc): boolean {
  const { reactants, together, all, share } = measure(site, bloc);
  if (reactants.length < MIN_REACTANTS || together < MIN_TIMES_EXPECTED * all * share) return false;
  const ways = choices(bloc.members.length, site.everybody) + choices(reactants.length, site.voters.length);
  return surprise(together, all, share) >= ways;
}

function describe(site: Site, bloc: Bloc): Suspicion {
  const { reactants, together, all, share } = measure(site, bloc);
  const evidence =
    `These ${bloc.members.length} accounts went the same way on ${reactants.length} little-known reactants, ` +
    `with ${together} of the ${all} votes there. ${byChance(all * share)}`;
  return { reacters: bloc.members, owners: [], reactants, evidence };
}

export function findBlocs(votes: Votes): Suspicion[] {
  const voters = new Int32Array(votes.reactantIds.length);
  for (const reactant of votes.reactant) voters[reactant]!++;
  const everybody = countVoters(votes);
  const littleKnown = Math.max(FEW_VOTERS, LITTLE_KNOWN_SHARE * everybody);
  const mostVoters = Math.max(littleKnown, Math.min(SMALL_SITE.voters, SMALL_SITE.share * everybody));
  const site = { votes, voters, everybody, littleKnown };
  const groups = groupLookAlikes(votes, (reactant) => voters[reactant]! <= mostVoters);
  const suspects = groups.flatMap((group) => {
    // The votes that a bloc casts to hide can water down the whole, and leave its lockstep part beyond chance.
    const bloc = [blocOf(site, group), lockstepIn(site, group)].find((it) => it && beatsChance(site, it));
    return bloc ? describe(site, bloc) : [];
  });
  const standingOut = new Set(withoutNeighbourhoods(votes, suspects));
  return suspects.flatMap((suspect) => {
    if (standingOut.has(suspect) && !behavesLikeForum(votes, voters, suspect)) return suspect;
    // It looks like a small forum, so only a part that votes in lockstep is named.
    const lockstep = lockstepIn(site, suspect.reacters);
    return lockstep ? describe(site, lockstep) : [];
  });
}
