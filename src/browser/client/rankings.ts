/** Reads and watches rankings. */
import type { Connection } from "./connection.js";
import type { Watcher } from "./listeners.js";
import { READ_RANKING, READ_RANKINGS, WATCH_RANKING, WATCH_RANKINGS } from "./operations.js";
import { PagedRanking } from "./paged-ranking.js";
import type { Session } from "./session.js";
import type { GroupRanking, Ranking, RankingQuery, RankingsQuery, Stop } from "./types.js";

function variablesOf<Query extends RankingQuery>(query: Query): Query & { isSeason: boolean } {
  // In plain JavaScript `of` may be missing. The server's error then says so.
  return { ...query, isSeason: Boolean(query.of?.season) };
}

export async function readRanking(session: Session, query: RankingQuery): Promise<Ranking> {
  return (await session.request(READ_RANKING, variablesOf(query))).ranking;
}

export function watchRanking(connection: Connection, query: RankingQuery, watcher: Watcher<Ranking>): Stop {
  const paged = new PagedRanking(query, watcher, (page, { listener, onError }) =>
    connection.watch({
      subscription: WATCH_RANKING,
      query: READ_RANKING,
      variables: variablesOf(page),
      onData: ({ ranking }) => listener(ranking),
      onError,
    }),
  );
  return () => paged.stop();
}

export async function readRankings(session: Session, query: RankingsQuery): Promise<readonly GroupRanking[]> {
  return (await session.request(READ_RANKINGS, variablesOf(query))).rankings;
}

/** The first push has every group, which sets their order. Later ones have only the groups that changed. */
export function watchRankings(
  connection: Connection,
  query: RankingsQuery,
  { listener, onError }: Watcher<readonly GroupRanking[]>,
): Stop {
  let byGroup: Map<string, GroupRanking> | undefined;
  return connection.watch({
    subscription: WATCH_RANKINGS,
    query: READ_RANKINGS,
    variables: variablesOf(query),
    onData: ({ rankings }) => {
      const changed = rankings.filter(
        (top) => JSON.stringify(top) !== JSON.stringify(byGroup?.get(top.group)),
      );
      if (byGroup && changed.length === 0) return;
      byGroup ??= new Map();
      for (const top of changed) byGroup.set(top.group, top);
      listener([...byGroup.values()]);
    },
    onError,
  });
}
