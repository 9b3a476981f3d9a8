import type { ResolverData, SubscribeResolverData } from "type-graphql";
import type { EventStream } from "../../live/event-stream.js";
import type { LiveValue } from "../../live/live-values.js";
import type { Context } from "../context.js";

/** What a subscription follows. */
export type Feed = { readonly events: EventStream } | { readonly value: LiveValue<unknown> };

/**
 * A subscription field's `subscribe`. Its stream has one item, the feed, which the server then follows once
 * for all the subscribers that are alike. Each event or value becomes the root of an execution.
 */
export function feed<Args>(open: (args: Args, context: Context) => Feed | Promise<Feed>) {
  return async function* ({
    args,
    context,
  }: Pick<SubscribeResolverData<unknown, ResolverData["args"], Context>, "args" | "context">) {
    yield await open(args as Args, context);
  };
}
