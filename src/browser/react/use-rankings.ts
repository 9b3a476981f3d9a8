import type { GroupRanking, RankingsQuery } from "../client/index.js";
import { useConnectionStatus } from "./use-connection-status.js";
import { useLive, type LiveOptions, type LiveState, type Source } from "./use-live.js";

/** While `loading`, the rankings are still those of the query before, so that a thread can grow without a flash. */
export interface LiveRankings extends LiveState {
  readonly rankings: readonly GroupRanking[];
}

const RANKINGS: Source<RankingsQuery, readonly GroupRanking[]> = {
  watch: (client, query, listener, onError) => client.watchRankings(query, listener, onError),
  keepsLastValue: true,
};

const NONE: readonly GroupRanking[] = [];

/** The live top of each of many groups, in one subscription. */
export function useRankings(
  query: RankingsQuery,
  { initial }: LiveOptions<readonly GroupRanking[]> = {},
): LiveRankings {
  const { value = NONE, loading, error } = useLive(RANKINGS, query, initial);
  const offline = useConnectionStatus() === "offline";
  // What was kept from another query must not pass for the result of one that failed or cannot be read.
  return { rankings: error || (loading && offline) ? NONE : value, loading, error };
}
