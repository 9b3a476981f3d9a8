/** The plain, stable shapes that the library promises, made from the views that the services give. */
import { renamed, shownChange } from "../domain/moderation.js";
import type { Page } from "../domain/pages.js";
import { mapPattern } from "../domain/patterns.js";
import type { ReactionType as StoredType } from "../domain/reaction-types.js";
import type { Ref } from "../domain/refs.js";
import type { RankingPage } from "../rankings/rankings.js";
import type { ModerationView } from "../reactions/read/moderation-list.js";
import type { SavedType } from "../reactions/maintenance/type-changes.js";
import type { FoundPattern } from "../reactions/patterns/search.js";
import { readFirstSeen, readFlags } from "../reactions/read/reacter-facts.js";
import type { Reads } from "../reactions/read/reads.js";
import type { ReactantView, ReacterView, ReactionView } from "../reactions/read/views.js";
import type { ReactResult as StoredResult } from "../reactions/write/voting.js";
import type {
  ListedReaction,
  Listing,
  ModerationEntry,
  Ranking,
  Reactant,
  Reacter,
  Reaction,
  ReactionType,
  ReactResult,
  VotingPattern,
} from "./types.js";

const plainRef = (ref: Ref | null): Ref | null => ref && { type: ref.type, key: ref.key };

export function plainType(type: StoredType): ReactionType {
  const {
    name,
    mass,
    countsAsVote,
    reactantTypes,
    minRate,
    maxRate,
    rateStep,
    exclusiveGroup,
    publicReacters,
    allowOwn,
    budget,
  } = type;
  return {
    name,
    mass,
    countsAsVote,
    reactantTypes,
    minRate,
    maxRate,
    rateStep,
    exclusiveGroup,
    publicReacters,
    allowOwn,
    budget,
  };
}

export function plainSavedType(saved: SavedType): ReactionType & { notice?: string } {
  return { ...plainType(saved), ...(saved.notice !== null && { notice: saved.notice }) };
}

export function plainReactant(view: ReactantView): Reactant {
  const { type, key, registered, group, hidden, createdAt, closesAt, revealsAt, version, total, extra } =
    view;
  const counters = view.counters.map(({ type, count, weight, meanRate }) => ({
    type: type.name,
    count,
    weight,
    meanRate,
  }));
  return {
    type,
    key,
    registered,
    group,
    tags: [...view.tags],
    hidden,
    createdAt,
    owner: plainRef(view.owner),
    closesAt,
    revealsAt,
    version,
    counters,
    total: { count: total.count, weight: total.weight },
    extra,
  };
}

function plainReaction({ id, type, rate, weight, createdAt, extra }: ReactionView): Reaction {
  return { id, type: type.name, rate, weight, createdAt, extra };
}

export function plainListedReaction(view: ReactionView): ListedReaction {
  return { ...plainReaction(view), reacter: plainRef(view.reacter) };
}

export function plainResult({ changed, reaction, reactant }: StoredResult): ReactResult {
  return { changed, reaction: reaction && plainReaction(reaction), reactant: plainReactant(reactant) };
}

export async function plainReacters(reads: Reads, views: readonly ReacterView[]): Promise<Reacter[]> {
  const [firstSeen, flags] = [await readFirstSeen(reads, views), await readFlags(reads, views)];
  return views.map(({ type, key, rowId, influence }, at) => ({
    type,
    key,
    registered: rowId !== null,
    banned: flags[at]!.banned,
    discounted: flags[at]!.discounted,
    influence,
    firstSeenAt: firstSeen[at] ?? null,
  }));
}

export function plainModeration(entry: ModerationView): ModerationEntry {
  return { ...renamed(entry, plainRef), change: shownChange(entry) };
}

export function plainPattern(pattern: FoundPattern): VotingPattern {
  const refOf = ({ type, key }: Ref): Ref => ({ type, key });
  return mapPattern(pattern, refOf, refOf);
}

export function listingOf<Node, Entry>(
  { edges, hasNextPage }: Page<Node>,
  totalCount: number,
  plain: (node: Node) => Entry,
): Listing<Entry> {
  return { entries: edges.map(({ node, cursor }) => ({ ...plain(node), cursor })), totalCount, hasNextPage };
}

export function plainRanking(page: RankingPage): Ranking {
  const { edges, totalCount, hasNextPage, prior, asOf, since, until } = page;
  const entries = edges.map(({ cursor, node }) => ({
    ...node,
    cursor,
    reactant: plainReactant(node.reactant),
  }));
  return { entries, totalCount, hasNextPage, prior, asOf, since, until };
}
