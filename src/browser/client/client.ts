import { bareRef } from "./batches.js";
import { guarded, guardedOrLogged } from "./listeners.js";
import { READ_CURSOR, READ_RANKING, WATCH_EVENTS, WATCH_RANKING } from "./operations.js";
import { Reactants } from "./reactants.js";
import { Reader } from "./reader.js";
import { Session } from "./session.js";
import { Socket } from "./socket.js";
import type { ClientOptions, PlauditClient } from "./types.js";

/** Nothing is sent, and no socket opens, until a method is called. */
export function createClient(options: ClientOptions): PlauditClient {
  const session = new Session(options);
  const socket = new Socket(session, options.WebSocket);
  const reader = new Reader(session);
  const reactants = new Reactants(session, socket);
  const ranking: PlauditClient["ranking"] = async (query) =>
    (await session.request(READ_RANKING, query)).ranking;

  return {
    reactant: (ref) => reader.read(bareRef(ref)),
    ranking,
    react: (ref, type, rate) => reactants.write(ref, { type, rate: rate ?? undefined }),
    unreact: (ref, type) => reactants.write(ref, { type, rate: null }),

    watchReactant: (ref, listener, onError) =>
      reactants.watch(ref, { listener: guarded(listener), onError: guardedOrLogged(onError) }),

    watchRanking: (query, listener, onError) =>
      socket.subscribe({
        query: WATCH_RANKING,
        variables: () => query,
        fallback: async () => ({ rankingChanged: await ranking(query) }),
        onData: guarded(({ rankingChanged }) => listener(rankingChanged)),
        onError: guardedOrLogged(onError),
      }),

    watchEvents: ({ filter, after }, listener, onError) =>
      socket.subscribe({
        query: WATCH_EVENTS,
        // With a cursor from the start, an outage before the first event loses nothing either.
        variables: async () => {
          const start = after ?? (await session.request(READ_CURSOR, {})).eventCursor;
          return { filter, after: (after ??= start) };
        },
        onData: guarded(({ reactionEvents: event }) => {
          after = event.cursor;
          listener(event);
        }),
        onError: guardedOrLogged(onError),
      }),

    watchStatus: (listener) => socket.watchStatus(guarded(listener)),
    claimGuest: () => session.claimGuest(),
    request: (query, variables) => session.request(query, variables),
    watch: (query, variables, listener, onError) =>
      socket.subscribe({
        query,
        variables: () => variables,
        onData: guarded(listener),
        onError: guardedOrLogged(onError),
      }),

    close() {
      reactants.close();
      socket.close();
    },
  };
}
