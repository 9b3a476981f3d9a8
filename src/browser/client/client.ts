import { bareRef } from "./batches.js";
import { Budgets, readBudget } from "./budgets.js";
import { Connection } from "./connection.js";
import { readDistribution, watchDistribution } from "./distributions.js";
import { guarded, guardedOrLogged, watcherOf } from "./listeners.js";
import { READ_CURSOR, WATCH_EVENTS } from "./operations.js";
import { readRanking, readRankings, watchRanking, watchRankings } from "./rankings.js";
import { Reactants } from "./reactants.js";
import { Session } from "./session.js";
import type { ClientOptions, PlauditClient } from "./types.js";

/** Nothing is sent, and no socket opens, until a method is called. */
export function createClient(options: ClientOptions): PlauditClient {
  const session = new Session(options);
  const connection = new Connection(session, options.WebSocket);
  const budgets = new Budgets(connection);
  const reactants = new Reactants(session, connection);

  return {
    reactant: (ref) => reactants.read(ref),
    ranking: (query) => readRanking(session, query),
    rankings: (query) => readRankings(session, query),
    distribution: (ref, type) => readDistribution(session, { ref: bareRef(ref), type }),
    budget: (query) => readBudget(session, query),
    react: (ref, type, rate, options) =>
      reactants.write(ref, { type, rate: rate ?? undefined }, options?.insteadOf),
    unreact: (ref, type) => reactants.write(ref, { type, rate: null }),

    watchReactant: (ref, listener, onError, initial) =>
      reactants.watch(ref, watcherOf(listener, onError), initial),
    watchRanking: (query, listener, onError) => watchRanking(connection, query, watcherOf(listener, onError)),
    watchRankings: (query, listener, onError) =>
      watchRankings(connection, query, watcherOf(listener, onError)),
    watchDistribution: (ref, type, listener, onError) =>
      watchDistribution(connection, { ref: bareRef(ref), type }, watcherOf(listener, onError)),
    watchBudget: (query, listener, onError) => budgets.watch(query, watcherOf(listener, onError)),

    watchEvents({ filter, after }, listener, onError) {
      const variables = { filter, after };
      return connection.watch({
        subscription: WATCH_EVENTS,
        variables,
        // With a cursor from the start, an outage before the first event loses nothing either.
        async prepare() {
          const start = variables.after ?? (await session.request(READ_CURSOR, {})).eventCursor;
          variables.after ??= start;
        },
        onData: guarded(({ reactionEvents: event }) => {
          variables.after = event.cursor;
          listener(event);
        }),
        onError: guardedOrLogged(onError),
      });
    },

    watchStatus: (listener) => connection.watchStatus(guarded(listener)),
    claimGuest: () => session.claimGuest().finally(() => connection.refresh()),
    request: (query, variables) => session.request(query, variables),
    watch: (subscription, variables, listener, onError) =>
      connection.watch({
        subscription,
        variables,
        onData: guarded(listener),
        onError: guardedOrLogged(onError),
      }),

    close() {
      reactants.close();
      budgets.close();
      connection.close();
    },
  };
}
