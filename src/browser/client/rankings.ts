/** Reads and watches rankings. */
import type { Watcher } from "./listeners.js";
import { READ_RANKING, WATCH_RANKING } from "./operations.js";
import { PagedRanking } from "./paged-ranking.js";
import type { ReadRankingQueryVariables } from "./schema-types.js";
import type { Session } from "./session.js";
import type { Socket } from "./socket.js";
import type { Ranking, RankingQuery, Stop } from "./types.js";

function variablesOf(query: RankingQuery): ReadRankingQueryVariables {
  // A caller without types may have left `of` out, which the server explains.
  return { ...query, isSeason: Boolean(query.of?.season) };
}

export async function readRanking(session: Session, query: RankingQuery): Promise<Ranking> {
  return (await session.request(READ_RANKING, variablesOf(query))).ranking;
}

export function watchRanking(
  session: Session,
  socket: Socket,
  query: RankingQuery,
  watcher: Watcher<Ranking>,
): Stop {
  const paged = new PagedRanking(query, watcher, (page, { listener, onError }) =>
    socket.subscribe({
      query: WATCH_RANKING,
      variables: () => variablesOf(page),
      fallback: async () => ({ rankingChanged: await readRanking(session, page) }),
      onData: ({ rankingChanged }) => listener(rankingChanged),
      onError,
    }),
  );
  return () => paged.stop();
}
