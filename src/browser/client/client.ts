import { bareRef } from "./batches.js";
import { Budgets } from "./budgets.js";
import { readDistribution, watchDistribution } from "./distributions.js";
import { guarded, guardedOrLogged, watcherOf } from "./listeners.js";
import { READ_CURSOR, WATCH_EVENTS } from "./operations.js";
import { readRanking, watchRanking } from "./rankings.js";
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
  const budgets = new Budgets(session);
  const reactants = new Reactants(session, socket, () => budgets.refresh());

  return {
    reactant: (ref) => reader.read(bareRef(ref)),
    ranking: (query) => readRanking(session, query),
    distribution: (ref, type) => readDistribution(session, { ref: bareRef(ref), type }),
    budget: (query) => budgets.read(query),
    react: (ref, type, rate) => reactants.write(ref, { type, rate: rate ?? undefined }),
    unreact: (ref, type) => reactants.write(ref, { type, rate: null }),

    watchReactant: (ref, listener, onError, initial) =>
      reactants.watch(ref, watcherOf(listener, onError), initial),
    watchRanking: (query, listener, onError) =>
      watchRanking(session, socket, query, watcherOf(listener, onError)),
    watchDistribution: (ref, type, listener, onError) =>
      watchDistribution(session, socket, { ref: bareRef(ref), type }, watcherOf(listener, onError)),
    watchBudget: (query, listener, onError) => budgets.watch(query, watcherOf(listener, onError)),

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
    claimGuest: () => session.claimGuest().finally(() => budgets.refresh()),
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
      budgets.close();
      socket.close();
    },
  };
}
