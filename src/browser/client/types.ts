/** The client's public types. The shapes of the data come from the schema. */
import type { PlauditClientError } from "./errors.js";
import type * as Schema from "./schema-types.js";

export type ReactantRef = Readonly<Schema.ReactantRef>;
export type Reactant = Schema.ReactantFragment;
export type Counter = Reactant["counters"][number];
export type Ranking = Schema.RankingFragment;
export type RankingQuery = Schema.ReadRankingQueryVariables;
export type LiveRankingQuery = Schema.WatchRankingSubscriptionVariables;
export type ReactionEvent = Schema.WatchEventsSubscription["reactionEvents"];
export type EventQuery = Schema.WatchEventsSubscriptionVariables;

/** The state of the socket. It is `idle` while nothing is watched, and stays `offline` while it retries. */
export type ConnectionStatus = "idle" | "connecting" | "online" | "offline";

export type Listener<Value> = (value: Value) => void;

/** Called at most once, for a refusal that trying again cannot mend. The watch has then ended. */
export type ErrorListener = (error: PlauditClientError) => void;

/** Ends a watch. Safe to repeat. */
export type Stop = () => void;

export interface ClientOptions {
  /** The GraphQL endpoint, such as `https://reactions.example.com/graphql`. In a page it may be relative. */
  url: string;
  tenant?: string;
  /**
   * A JWT, or a function that gives one, or null for a visitor who is not signed in. The function is called
   * before the first request, whenever the server refuses the token, and before a reaction while there is none.
   */
  token?: string | (() => string | null | Promise<string | null>);
  /**
   * Whether a visitor with no token becomes a guest at their first reaction, where the server allows guests.
   * A browser keeps the guest's token in localStorage. Default: true.
   */
  guests?: boolean;
  /** For runtimes with no WebSocket of their own: on Node 20, pass the one from `ws`. */
  WebSocket?: new (url: string, protocol: string) => unknown;
}

export interface PlauditClient {
  /** Reads one reactant. Calls made together share a request. */
  reactant(ref: ReactantRef): Promise<Reactant>;
  ranking(query: RankingQuery): Promise<Ranking>;
  /**
   * Adds the viewer's reaction or sets its rate. Watchers see it at once, and see it undone if the promise
   * rejects. Changes to one reactant reach the server in the order of the calls.
   */
  react(ref: ReactantRef, type: string, rate?: number): Promise<Reactant>;
  /** Removes the viewer's reaction, in the same way. */
  unreact(ref: ReactantRef, type: string): Promise<Reactant>;
  /** Gives the current state, then every newer one. Watches share subscriptions, a hundred to each. */
  watchReactant(ref: ReactantRef, listener: Listener<Reactant>, onError?: ErrorListener): Stop;
  /** Gives the current page, then the page again whenever it differs. */
  watchRanking(query: LiveRankingQuery, listener: Listener<Ranking>, onError?: ErrorListener): Stop;
  /** Gives every event past `after` (default: the newest), with no gap and no repeat across reconnects. */
  watchEvents(query: EventQuery, listener: Listener<ReactionEvent>, onError?: ErrorListener): Stop;
  /** Gives the socket's status at once, then each change. */
  watchStatus(listener: Listener<ConnectionStatus>): Stop;
  /** Moves this browser's guest reactions to the signed-in viewer. False if there was no guest. */
  claimGuest(): Promise<boolean>;
  /** Runs any other query or mutation with the client's token and tenant, and gives its `data`. */
  request<Data = unknown>(query: string, variables?: Record<string, unknown>): Promise<Data>;
  /** Runs any other subscription on the client's socket, and gives each `data`. It starts anew after a reconnect. */
  watch<Data = unknown>(
    query: string,
    variables: Record<string, unknown>,
    listener: Listener<Data>,
    onError?: ErrorListener,
  ): Stop;
  /** Ends every watch and closes the socket. */
  close(): void;
}
