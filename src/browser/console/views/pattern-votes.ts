/** Reads what a pattern does not say by itself: a bloc's single votes, and the reactants of a ring's owners. */
import { bareRef, refId } from "../../client/batches.js";
import type { Api } from "../api.js";
import type { Ref } from "../format.js";
import { BLOC_VOTES, REACTANTS_VOTED_ON } from "../operations.js";
import type { BlocVotesQuery, PatternsQuery, ReactantsVotedOnQuery } from "../schema-types.js";

export type Pattern = PatternsQuery["votingPatterns"][number];
export type Flow = Pattern["flows"][number];
type Reactant = Pattern["reactants"][number];
type Vote = BlocVotesQuery["reactants"][number]["reactions"]["nodes"][number];

export interface PatternVotes {
  /** The most involved, as many as a picture has room for. */
  readonly voters: readonly Ref[];
  readonly targets: readonly Ref[];
  /** From those voters to those targets. */
  readonly flows: readonly Flow[];
  /** Some of the reactants that got the votes. */
  readonly reactants: readonly Reactant[];
}

const MAX_DRAWN = 12;

const among = (refs: readonly Ref[], ref: Ref | null): boolean =>
  ref !== null && refs.some((it) => refId(it) === refId(ref));

/** By the sign of the mass, or for a rating by the top and bottom quarter of its range, as the search does. */
function direction({ rate, type: { mass, minRate, maxRate } }: Vote): Pick<Flow, "up" | "down"> {
  const share = mass === 0 ? (rate - minRate) / (maxRate - minRate) : Number(mass > 0);
  return { up: Number(share >= 0.75), down: Number(share <= 0.25) };
}

async function readBloc(api: Api, pattern: Pattern, since: string): Promise<PatternVotes> {
  const [voters, targets] = [pattern.reacters.slice(0, MAX_DRAWN), pattern.reactants.slice(0, MAX_DRAWN)];
  const variables = { refs: targets.map(bareRef), reacters: voters.map(bareRef), since };
  const flows = (await api.request(BLOC_VOTES, variables)).reactants
    .flatMap((to) =>
      to.reactions.nodes.flatMap((vote) =>
        vote.reacter ? { from: vote.reacter, to, ...direction(vote) } : [],
      ),
    )
    .filter(({ up, down }) => up + down > 0);
  return { voters, targets, flows, reactants: pattern.reactants };
}

/** Finds some reactants to preview, among those of the pattern's owners that its most involved voter reacted to. */
async function findReactants(api: Api, { reacters, owners }: Pattern, since: string): Promise<Reactant[]> {
  const ref = bareRef(reacters[0]!);
  let after: string | null = null;
  for (;;) {
    const answer: ReactantsVotedOnQuery = await api.request(REACTANTS_VOTED_ON, { ref, since, after });
    const { nodes, pageInfo } = answer.reacter.reactions;
    const owned = nodes.map(({ reactant }) => reactant).filter(({ owner }) => among(owners, owner));
    if (owned.length > 0 || !pageInfo.hasNextPage)
      return [...new Map(owned.map((it) => [refId(it), it])).values()];
    after = pageInfo.endCursor;
  }
}

export async function readVotes(api: Api, pattern: Pattern, since: string): Promise<PatternVotes> {
  if (pattern.kind === "BLOC") return readBloc(api, pattern, since);
  const [voters, targets] = [pattern.reacters.slice(0, MAX_DRAWN), pattern.owners.slice(0, MAX_DRAWN)];
  const flows = pattern.flows.filter(({ from, to }) => among(voters, from) && among(targets, to));
  return { voters, targets, flows, reactants: await findReactants(api, pattern, since) };
}
