import type { GroupRanking, RankingsQuery } from "../client/index.js";
import { useLiveList, type LiveOptions, type LiveState, type Watch } from "./use-live.js";

/** While `loading`, the rankings are still those of the query before, so that a thread can grow without a flash. */
export interface LiveRankings extends LiveState {
  readonly rankings: readonly GroupRanking[];
}

const watch: Watch<RankingsQuery, readonly GroupRanking[]> = (client, query, listener, onError) =>
  client.watchRankings(query, listener, onError);

const NONE: readonly GroupRanking[] = [];

/** The live top of each of many groups, in one subscription. */
export function useRankings(
  query: RankingsQuery,
  { initial }: LiveOptions<readonly GroupRanking[]> = {},
): LiveRankings {
  const { value: rankings = NONE, loading, error } = useLiveList(watch, query, initial);
  return { rankings, loading, error };
}
