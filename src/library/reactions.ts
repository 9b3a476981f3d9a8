/** The library's list of a reactant's reactions. */
import type { Limits } from "../config/config.js";
import { checkSize } from "../config/limits.js";
import { DEFAULT_FIRST } from "../domain/pages.js";
import type { Ref } from "../domain/refs.js";
import { checkCriteria, positionOfCursor, readReacterIds } from "../reactions/read/reaction-list.js";
import { countReactions, readReactionPages } from "../reactions/read/reaction-pages.js";
import type { Reads } from "../reactions/read/reads.js";
import { listingOf, plainListedReaction } from "./plain.js";
import type { ListedReaction, Listing, ReactionsOptions } from "./types.js";

export async function listReactions(
  reads: Reads,
  limits: Limits,
  ref: Ref,
  { first = DEFAULT_FIRST, after, filter = {} }: ReactionsOptions = {},
): Promise<Listing<ListedReaction>> {
  checkSize(limits, "`first`", first, "maxPageSize");
  checkSize(limits, "`reacters`", filter.reacters?.length ?? 0, "maxBatchSize");
  const position = typeof after === "string" ? positionOfCursor(reads.store, after) : undefined;
  const reactant = (await reads.reactants([ref]))[0]!;
  const reacterIds = filter.reacters ? await readReacterIds(reads, filter.reacters) : undefined;
  const criteria = { ...checkCriteria(reactant.catalog, filter), reacterIds };
  if (reactant.rowId === null) return { entries: [], totalCount: 0, hasNextPage: false };
  // The host shows this list to its users, and to them a discounted reaction is in no list.
  const list = {
    of: "reactant",
    ownerId: reactant.rowId,
    criteria,
    outsider: undefined,
    uncounted: [],
  } as const;
  const [page] = await readReactionPages(reads, [{ ...list, first, after: position, reactant }]);
  const [totalCount = 0] = await countReactions(reads, [list]);
  return listingOf(page!, totalCount, plainListedReaction);
}
