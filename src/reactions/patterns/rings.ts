/**
 * Finds owners who vote for each other. Two owners are partners if each gives the other more up votes than that one's
 * popularity explains. A ring is a tight group of partners, which gets far more of its members' votes than of others'.
 */
import { byChance, choices, shareOf, surprise, type Suspicion } from "./evidence.js";
import { withoutNeighbourhoods } from "./neighbourhoods.js";
import { flowsFrom, voteCount, type Votes } from "./votes.js";

const MIN_MEMBERS = 3;
/** Of a member's votes, the share that goes to partners. */
const MIN_PARTNER_SHARE = 0.25;
/** Of the other members, the share who are a member's partners. */
const MIN_DENSITY = 0.3;
/** Of all the members' votes, the share that are up votes for each other. */
const MIN_INSIDE_SHARE = 0.4;
/** Of their votes on each other. A class in which everybody writes also votes for itself, but not with one voice. */
const MAX_DOWN_SHARE = 0.08;
const MIN_TIMES_EXPECTED = 2;
const MIN_SURPRISE = Math.log(1000);
const ROUNDS = 4;

/** For each owner, their up votes for each of their partners. */
type Partners = Map<number, Map<number, number>>;

function upVotes({ start, owner, reactant, direction }: Votes, from: number, to: number): number {
  const end = start[from + 1]!;
  let vote = start[from]!;
  for (let high = end; vote < high;) {
    const middle = (vote + high) >> 1;
    if (owner[reactant[middle]!]! < to) vote = middle + 1;
    else high = middle;
  }
  let up = 0;
  for (; vote < end && owner[reactant[vote]!] === to; vote++) if (direction[vote]! > 0) up++;
  return up;
}

function partnersOf(votes: Votes, received: Int32Array): Partners {
  const favours = (from: number, to: number, up: number): boolean =>
    up > (voteCount(votes, from) * received[to]!) / votes.reactant.length;
  const partners: Partners = new Map();
  const add = (from: number, to: number, up: number): unknown =>
    partners.get(from)?.set(to, up) ?? partners.set(from, new Map([[to, up]]));
  for (let from = 0; from < received.length; from++) {
    if (received[from] === 0) continue;
    for (const { to, up } of flowsFrom(votes, from)) {
      if (to > from || !favours(from, to, up)) continue;
      const back = upVotes(votes, to, from);
      if (!favours(to, from, back)) continue;
      add(from, to, up);
      add(to, from, back);
    }
  }
  return partners;
}

/** Removes those whose partners get little of their votes, and then those of whom that has become true. */
function dropCasualPartners(votes: Votes, partners: Partners): void {
  const toCheck = new Set(partners.keys());
  for (const owner of toCheck) {
    toCheck.delete(owner);
    const own = partners.get(owner)!;
    const given = [...own.values()].reduce((sum, up) => sum + up, 0);
    if (own.size >= MIN_MEMBERS - 1 && given >= MIN_PARTNER_SHARE * voteCount(votes, owner)) continue;
    partners.delete(owner);
    for (const partner of own.keys()) {
      partners.get(partner)!.delete(owner);
      toCheck.add(partner);
    }
  }
}

/** Starts with one owner's partners, and settles on those who have many partners within the group. */
function groupAround(seed: number, partners: Partners): number[] {
  let group = [seed, ...partners.get(seed)!.keys()];
  for (let round = 0; round < ROUNDS; round++) {
    const links = new Map<number, number>();
    for (const member of group)
      for (const partner of partners.get(member)!.keys()) links.set(partner, (links.get(partner) ?? 0) + 1);
    const needed = Math.max(MIN_MEMBERS - 1, MIN_DENSITY * (group.length - 1));
    group = [...links.keys()].filter((owner) => links.get(owner)! >= needed);
  }
  return group;
}

function judge(
  votes: Votes,
  group: readonly number[],
  received: Int32Array,
  owners: number,
): Suspicion | undefined {
  const members = new Set(group);
  let [given, inside, insideUp, insideDown, allReceived] = [0, 0, 0, 0, 0];
  for (const member of group) {
    given += voteCount(votes, member);
    allReceived += received[member]!;
    for (const { up, down, count } of flowsFrom(votes, member).filter(({ to }) => members.has(to))) {
      inside += count;
      insideUp += up;
      insideDown += down;
    }
  }
  if (insideDown > MAX_DOWN_SHARE * inside) return undefined;
  // Down votes count here, since in a dense poll everybody votes on the members' reactants, one way or the other.
  const outsidersShare = shareOf(allReceived - inside, votes.reactant.length - given);
  if (insideUp < given * Math.max(MIN_INSIDE_SHARE, MIN_TIMES_EXPECTED * outsidersShare)) return undefined;
  if (surprise(insideUp, given, outsidersShare) < choices(group.length, owners) + MIN_SURPRISE)
    return undefined;
  const evidence =
    `${insideUp} of these ${group.length} owners' ${given} votes are up votes on each other's reactants, ` +
    `which got ${allReceived - inside} from everybody else. ${byChance(given * outsidersShare)}`;
  return { reacters: group, owners: group, reactants: [], evidence };
}

export function findRings(votes: Votes): Suspicion[] {
  const received = new Int32Array(votes.reacterIds.length);
  for (let from = 0; from < received.length; from++)
    for (const { to, count } of flowsFrom(votes, from)) received[to]! += count;
  const owners = received.filter((count) => count > 0).length;
  const partners = partnersOf(votes, received);
  dropCasualPartners(votes, partners);

  const rings: Suspicion[] = [];
  const [tried, taken] = [new Set<number>(), new Set<number>()];
  for (const seed of [...partners.keys()].sort((a, b) => partners.get(b)!.size - partners.get(a)!.size)) {
    if (tried.has(seed)) continue;
    const group = groupAround(seed, partners).filter((owner) => !taken.has(owner));
    for (const owner of group) tried.add(owner);
    const ring = group.length >= MIN_MEMBERS && judge(votes, group, received, owners);
    if (!ring) continue;
    rings.push(ring);
    for (const owner of group) taken.add(owner);
  }
  return withoutNeighbourhoods(votes, rings);
}
