/** Finds one reacter who votes one owner's reactants down far beyond chance, or votes old ones up in a run. */
import { byChance, shareOf, surprise, type Suspicion } from "./evidence.js";
import { countVoters, flowsFrom, voteCount, type Flow, type Votes } from "./votes.js";

const MIN_DOWN = 5;
/** Of the reacter's votes on that owner. */
const MIN_DOWN_SHARE = 0.8;
/** An owner whom others vote down too explains it, unless that leaves it less likely than 1 in 100. */
const MIN_SURPRISE_FOR_OWNER = Math.log(100);
/** An owner with few voters is taken to have this many more, who vote as the site does. */
const PRIOR_VOTERS = 10;
/** If more than this share of all voters vote an owner down like that, and more than two, they are a camp. */
const CAMP_SHARE = 0.05;

const MIN_RUN = 7;
const RUN_MINUTES = 60;
/** A loyal reader votes on a reactant while it is younger than this. */
const OLD_DAYS = 3;
/** Of all that the reacter voted on during the run. */
const MIN_RUN_SHARE = 2 / 3;

const isHostile = ({ down, count }: Flow): boolean => down >= MIN_DOWN && down >= MIN_DOWN_SHARE * count;

/** What each owner received. `opponents` adds up each voter's share of down votes, so that nobody counts twice. */
function survey(votes: Votes) {
  const column = (): Float64Array => new Float64Array(votes.reacterIds.length);
  const received = {
    count: column(),
    down: column(),
    voters: column(),
    opponents: column(),
    hostile: column(),
  };
  const site = { count: votes.reactant.length, down: 0, flows: 0, voters: countVoters(votes) };
  const given = { down: column() };
  const candidates: Flow[] = [];
  for (let from = 0; from < votes.reacterIds.length; from++) {
    for (let vote = votes.start[from]!; vote < votes.start[from + 1]!; vote++)
      if (votes.direction[vote]! < 0) given.down[from]!++;
    site.down += given.down[from]!;
    for (const flow of flowsFrom(votes, from)) {
      const { to, up, down, count } = flow;
      received.count[to]! += count;
      received.down[to]! += down;
      received.voters[to]!++;
      received.opponents[to]! += down / count;
      site.flows++;
      if (isHostile(flow)) received.hostile[to]!++;
      if (up >= MIN_RUN || isHostile(flow)) candidates.push(flow);
    }
  }
  // With this many flows to look at, one search in twenty would find one so unlikely by chance.
  return { received, given, site, candidates, minSurprise: Math.log(20 * site.flows) };
}

type Survey = ReturnType<typeof survey>;

function votingDown(
  votes: Votes,
  { received, given, site, minSurprise }: Survey,
  flow: Flow,
): string | undefined {
  const { from, to, down, count } = flow;
  if (!isHostile(flow) || received.hostile[to]! > Math.max(2, CAMP_SHARE * site.voters)) return undefined;
  const [allVotes, allDown] = [voteCount(votes, from), given.down[from]!];
  const siteRate = shareOf(site.down - allDown, site.count - allVotes);
  const ownerRate =
    (received.opponents[to]! - down / count + PRIOR_VOTERS * siteRate) /
    (received.voters[to]! - 1 + PRIOR_VOTERS);
  if (surprise(down, count, ownerRate) < MIN_SURPRISE_FOR_OWNER) return undefined;
  // Either they are harsher on this owner than on anybody else, or they seek this owner out.
  const rate = Math.max(ownerRate, shareOf(allDown - down, allVotes - count));
  const ownerShare = shareOf(received.down[to]! - down, site.down - allDown);
  if (Math.max(surprise(down, count, rate), surprise(down, allDown, ownerShare)) < minSurprise)
    return undefined;
  return (
    `${down} of this reacter's ${count} votes on the owner's reactants are down, against ${allDown - down} of their ` +
    `${allVotes - count} other votes. ${byChance(Math.min(count * rate, allDown * ownerShare))}`
  );
}

function votingUp(votes: Votes, { received, site, minSurprise }: Survey, flow: Flow): string | undefined {
  const { from, to, up, count } = flow;
  if (up < MIN_RUN) return undefined;
  const { start, reactant, direction, minute, createdMinute } = votes;
  const old: number[] = [];
  for (let vote = flow.first; vote < flow.first + count; vote++)
    if (direction[vote]! > 0 && minute[vote]! - createdMinute[reactant[vote]!]! >= OLD_DAYS * 24 * 60)
      old.push(minute[vote]!);
  old.sort((a, b) => a - b);
  let run = { length: 0, since: 0, until: 0 };
  for (let first = 0, last = 0; last < old.length; last++) {
    while (old[last]! - old[first]! > RUN_MINUTES) first++;
    if (last - first >= run.length) run = { length: last - first + 1, since: old[first]!, until: old[last]! };
  }
  if (run.length < MIN_RUN) return undefined;
  const times = minute.subarray(start[from], start[from + 1]);
  const during = times.filter((time) => time >= run.since && time <= run.until).length;
  const ownerShare = shareOf(received.count[to]! - count, site.count - times.length);
  if (run.length < MIN_RUN_SHARE * during) return undefined;
  if (surprise(run.length, during, ownerShare) < minSurprise) return undefined;
  return (
    `Within an hour, ${run.length} of this reacter's ${during} votes were up votes on the owner's reactants that were ` +
    `over ${OLD_DAYS} days old. ${byChance(during * ownerShare)}`
  );
}

export function findSerialVoting(votes: Votes): Suspicion[] {
  const surveyed = survey(votes);
  return surveyed.candidates.flatMap((flow) => {
    const evidence = votingDown(votes, surveyed, flow) ?? votingUp(votes, surveyed, flow);
    return evidence ? { reacters: [flow.from], owners: [flow.to], reactants: [], evidence } : [];
  });
}
