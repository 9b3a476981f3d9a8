/** Reads and watches rankings. */
import type { Connection } from "./connection.js";
import type { Watcher } from "./listeners.js";
import { READ_RANKING, WATCH_RANKING } from "./operations.js";
import { PagedRanking } from "./paged-ranking.js";
import type { ReadRankingQueryVariables } from "./schema-types.js";
import type { Session } from "./session.js";
import type { Ranking, RankingQuery, Stop } from "./types.js";

function variablesOf(query: RankingQuery): ReadRankingQueryVariables {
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
