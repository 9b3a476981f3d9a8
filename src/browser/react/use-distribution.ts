import type { Distribution, ReactantRef } from "../client/index.js";
import { useLive, type LiveOptions, type LiveState, type Source } from "./use-live.js";

export interface LiveDistribution extends LiveState {
  readonly distribution: Distribution | undefined;
}

const DISTRIBUTION: Source<{ ref: ReactantRef; reactionType: string }, Distribution> = {
  watch: (client, { ref, reactionType }, listener, onError) =>
    client.watchDistribution(ref, reactionType, listener, onError),
};

/** How many of a reactant's reactions of one type have each rate. */
export function useDistribution(
  { type, key }: ReactantRef,
  reactionType: string,
  { initial }: LiveOptions<Distribution> = {},
): LiveDistribution {
  const {
    value: distribution,
    loading,
    error,
  } = useLive(DISTRIBUTION, { ref: { type, key }, reactionType }, initial);
  return { distribution, loading, error };
}
