import type { Page } from "../domain/pages.js";
import { checkReactionList, type ReactionListRequest } from "../reactions/reaction-lists.js";
import type { Context } from "./context.js";

/** What a connection type's resolvers read from. The page and the count are each read only if selected. */
export interface ConnectionSource<Node = unknown> {
  page(): Page<Node> | Promise<Page<Node>>;
  totalCount(): number | Promise<number>;
}

export function once<Value>(read: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= read());
}

export async function reactionConnection(
  context: Context,
  request: ReactionListRequest,
): Promise<ConnectionSource> {
  const { loaders, tenant } = context;
  context.checkSize("`first`", request.first);
  const list = checkReactionList(tenant.store, await loaders.catalog(), request);
  return { page: once(() => loaders.reactionPage(list)), totalCount: () => loaders.reactionCount(list) };
}
