import type { Distribution, ReactantRef } from "../client/index.js";
import { useLive, type LiveOptions, type LiveState, type Watch } from "./use-live.js";

export interface LiveDistribution extends LiveState {
  readonly distribution: Distribution | undefined;
}

const watch: Watch<{ ref: ReactantRef; reactionType: string }, Distribution> = (
  client,
  { ref, reactionType },
  listener,
  onError,
) => client.watchDistribution(ref, reactionType, listener, onError);

/** How many of a reactant's reactions of one type have each rate. */
export function useDistribution(
  { type, key }: ReactantRef,
  reactionType: string,
  { initial }: LiveOptions<Distribution> = {},
): LiveDistribution {
  const query = { ref: { type, key }, reactionType };
  const { value: distribution, loading, error } = useLive(watch, query, initial);
  return { distribution, loading, error };
}
