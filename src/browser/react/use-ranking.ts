import { useState } from "react";
import type { Ranking, RankingQuery, RankingRow } from "../client/index.js";
import { DEFAULT_FIRST } from "../client/paged-ranking.js";
import { useLiveList, type LiveOptions, type LiveState, type Watch } from "./use-live.js";

/** While `loading`, the rows are still those of the query before, so that the list does not flash. Offline there are none. */
export interface LiveRanking extends LiveState {
  readonly ranking: Ranking | undefined;
  readonly rows: readonly RankingRow[];
  readonly hasMore: boolean;
  /** Adds `first` more rows, if there are any and none are on their way. All rows stay live. */
  readonly loadMore: () => void;
}

const watch: Watch<RankingQuery, Ranking> = (client, query, listener, onError) =>
  client.watchRanking(query, listener, onError);

const NO_ROWS: readonly RankingRow[] = [];

/** A live ranking, which grows on request. Another query starts again at `first` rows. */
export function useRanking(query: RankingQuery, { initial }: LiveOptions<Ranking> = {}): LiveRanking {
  const queryJson = JSON.stringify(query);
  const [grown, setGrown] = useState<{ queryJson: string; first: number }>();
  if (grown && grown.queryJson !== queryJson) setGrown(undefined);
  const first = grown?.queryJson === queryJson ? grown.first : query.first;

  const { value: ranking, loading, error } = useLiveList(watch, { ...query, first }, initial, Boolean(grown));
  const rows = ranking?.nodes ?? NO_ROWS;
  const hasMore = ranking?.pageInfo.hasNextPage ?? false;
  const loadMore = (): void => {
    if (hasMore && !loading) setGrown({ queryJson, first: rows.length + (query.first ?? DEFAULT_FIRST) });
  };
  return { ranking, rows, hasMore, loadMore, loading, error };
}
