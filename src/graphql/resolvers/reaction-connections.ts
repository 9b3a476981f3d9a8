/** A reactant's and a reacter's `reactions`, each as far as the caller may see them. */
import { pageOf } from "../../domain/pages.js";
import type { Catalog } from "../../domain/reaction-types.js";
import {
  checkCriteria,
  placeOfCursor,
  type OutsiderSight,
  type ReactionCriteria,
} from "../../reactions/read/reaction-list.js";
import type { ReactantView, ReacterView } from "../../reactions/read/views.js";
import { isPrivyTo } from "../access.js";
import type { ConnectionSource } from "../connections.js";
import type { Context } from "../context.js";
import type { ReactionsArgs } from "../types/lists.js";

/** It says the same as a list with nothing to show, or it would tell that a reacter is not registered. */
function emptyList(after: unknown): ConnectionSource {
  return { page: () => pageOf([], 0, after !== undefined), totalCount: () => 0 };
}

function once<Value>(read: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= read());
}

function checkArgs(context: Context, catalog: Catalog, { first, after, filter }: ReactionsArgs) {
  context.checkSize("`first`", first);
  return {
    first,
    criteria: checkCriteria(catalog, filter ?? {}),
    after: typeof after === "string" ? placeOfCursor(context.tenant.store, after) : undefined,
  };
}

/** Undefined where the counters cannot tell. */
function countFromCounters({ type, counters }: ReactantView, criteria: ReactionCriteria): number | undefined {
  const { typeId, reactantType = type, since, until } = criteria;
  if (since !== undefined || until !== undefined) return undefined;
  const counted = counters.filter((it) => reactantType === type && (typeId ?? it.type.id) === it.type.id);
  return counted.reduce((sum, { count }) => sum + count, 0);
}

export async function reactionsTo(
  reactant: ReactantView,
  args: ReactionsArgs,
  context: Context,
): Promise<ConnectionSource> {
  const { loaders, countsOnly } = context;
  const { rowId: ownerId } = reactant;
  const catalog = await loaders.catalog();
  const { first, criteria, after } = checkArgs(context, catalog, args);
  if (ownerId === null) return emptyList(after);
  const isPublic = criteria.typeId !== undefined && catalog.withId(criteria.typeId)?.publicReacters === true;

  // Asked only when the answer depends on it, since a result that looked at its caller cannot be shared.
  const list = once(async () => {
    let outsider: OutsiderSight | undefined;
    if (!isPublic && !context.askCaller().admin) {
      const ownIds = (await context.viewerReactions(reactant)).map(({ id }) => id);
      outsider = { publicTypeIds: catalog.publicIds, ownIds, others: countsOnly ? "hidden" : "veiled" };
    }
    return { of: "reactant", ownerId, criteria, outsider } as const;
  });
  const listsAll = (): boolean => isPublic || !countsOnly || context.askCaller().admin;
  return {
    page: once(async () => loaders.reactionPage({ ...(await list()), first, after })),
    totalCount: () =>
      (listsAll() ? countFromCounters(reactant, criteria) : undefined) ??
      list().then((it) => loaders.reactionCount(it)),
  };
}

export async function reactionsBy(
  reacter: ReacterView,
  args: ReactionsArgs,
  context: Context,
): Promise<ConnectionSource> {
  const { loaders } = context;
  const caller = context.askCaller();
  const catalog = await loaders.catalog();
  const { first, criteria, after } = checkArgs(context, catalog, args);
  if (reacter.rowId === null) return emptyList(after);
  const outsider: OutsiderSight | undefined = isPrivyTo(caller, reacter)
    ? undefined
    : { publicTypeIds: catalog.publicIds, ownIds: [], others: "hidden" };
  const list = { of: "reacter", ownerId: reacter.rowId, criteria, outsider } as const;
  return {
    page: once(() => loaders.reactionPage({ ...list, first, after })),
    totalCount: () => loaders.reactionCount(list),
  };
}
