/** A reactant's and a reacter's `reactions`, each as far as the caller may see them. */
import { pageOf } from "../../domain/pages.js";
import { showsCountsOnly, type Catalog } from "../../domain/reaction-types.js";
import {
  checkCriteria,
  positionOfCursor,
  type OutsiderSight,
  type ReactionCriteria,
  type ReactionList,
} from "../../reactions/read/reaction-list.js";
import type { ReactantView, ReacterView } from "../../reactions/read/views.js";
import { isPrivyTo, isStaff } from "../access.js";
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
  const reacters = filter?.reacters ?? undefined;
  context.checkSize("`reacters`", reacters?.length ?? 0, "maxBatchSize");
  return {
    first,
    reacters,
    criteria: checkCriteria(catalog, filter ?? {}),
    after: typeof after === "string" ? positionOfCursor(context.tenant.store, after) : undefined,
  };
}

/** Undefined where the counters cannot tell. */
function countFromCounters({ type, counters }: ReactantView, criteria: ReactionCriteria): number | undefined {
  const { typeId, reactantType = type, rate, since, until } = criteria;
  if ((rate ?? since ?? until) !== undefined) return undefined;
  const counted = counters.filter((it) => reactantType === type && (typeId ?? it.type.id) === it.type.id);
  return counted.reduce((sum, { count }) => sum + count, 0);
}

/** It is read as part of the viewer's own list, so that not even the time that it takes depends on others' votes. */
async function ownReactionsTo(
  { rowId }: ReactantView,
  args: ReactionsArgs,
  context: Context,
): Promise<ConnectionSource> {
  const { reacter } = context.askCaller();
  if (reacter) return reactionsBy(await context.loaders.reacter(reacter), args, context, rowId!);
  return emptyList(checkArgs(context, await context.loaders.catalog(), args).after);
}

export function reactionsTo(
  reactant: ReactantView,
  args: ReactionsArgs,
  context: Context,
): ConnectionSource | Promise<ConnectionSource> {
  if (context.isSealed(reactant)) return ownReactionsTo(reactant, args, context);
  const { loaders, tenant } = context;
  const { rowId: ownerId, hadUncounted, catalog } = reactant;
  const countsOnly = showsCountsOnly(tenant.settings.auth.privateReactions, catalog);
  const { first, criteria, reacters, after } = checkArgs(context, catalog, args);
  // In a list of named reacters, even a veiled reaction would tell whose it is.
  const hidesPrivate = countsOnly || reacters !== undefined;
  if (ownerId === null) return emptyList(after);
  const isPublic = criteria.typeId !== undefined && catalog.withId(criteria.typeId)?.publicReacters === true;

  // Asked only when the answer depends on it, since a result that looked at its caller cannot be shared.
  const list = once(async (): Promise<ReactionList> => {
    const reacterIds = reacters && (await loaders.reacterIds(reacters));
    const whole = {
      of: "reactant",
      ownerId,
      criteria: { ...criteria, reacterIds },
      outsider: undefined,
    } as const;
    if (isPublic && !hadUncounted) return { ...whole, uncounted: [] };
    if (isStaff(context.askCaller())) return { ...whole, uncounted: "all" };
    const own = await context.viewerReactions(reactant);
    const ownIds = own.map(({ id }) => id);
    const outsider = {
      publicTypeIds: catalog.publicIds,
      ownIds,
      others: hidesPrivate ? "hidden" : "veiled",
    } as const;
    return {
      ...whole,
      outsider: isPublic ? undefined : outsider,
      uncounted: own.flatMap(({ id, uncounted }) => (uncounted ? id : [])),
    };
  });
  const listsAllCounted = (): boolean => isPublic || !countsOnly || isStaff(context.askCaller());
  const fromCounters = (): number | undefined =>
    !reacters && listsAllCounted() ? countFromCounters(reactant, criteria) : undefined;
  const count = async (): Promise<number> => {
    const it = await list();
    return (
      (it.uncounted !== "all" && it.uncounted.length === 0 ? fromCounters() : undefined) ??
      loaders.reactionCount(it)
    );
  };
  return {
    page: once(async () => loaders.reactionPage({ ...(await list()), first, after, reactant })),
    totalCount: () => (hadUncounted ? undefined : fromCounters()) ?? count(),
  };
}

export async function reactionsBy(
  reacter: ReacterView,
  args: ReactionsArgs,
  context: Context,
  reactantId?: number,
): Promise<ConnectionSource> {
  const { loaders } = context;
  const caller = context.askCaller();
  const catalog = await loaders.catalog();
  const { first, criteria, reacters, after } = checkArgs(context, catalog, args);
  const reacterIds = reacters && (await loaders.reacterIds(reacters));
  if (reacter.rowId === null) return emptyList(after);
  const outsider: OutsiderSight | undefined = isPrivyTo(caller, reacter)
    ? undefined
    : { publicTypeIds: catalog.publicIds, ownIds: [], others: "hidden" };
  const list = {
    of: "reacter",
    ownerId: reacter.rowId,
    reactantId,
    criteria: { ...criteria, reacterIds },
    outsider,
    uncounted: outsider ? [] : "all",
  } as const;
  return {
    page: once(() => loaders.reactionPage({ ...list, first, after })),
    totalCount: () => loaders.reactionCount(list),
  };
}
