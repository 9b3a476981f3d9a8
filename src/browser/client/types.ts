/** The client's public types. The shapes of the data come from the schema. */
import type { PlauditClientError } from "./errors.js";
import type * as Schema from "./schema-types.js";

export type ReactantRef = Readonly<Schema.ReactantRef>;
/** A reactant as the server sends it. */
export type SentReactant = Schema.ReactantFragment;
export type Reactant = SentReactant & {
  /** Whether `closesAt` has passed, by this machine's clock. */
  readonly closed: boolean;
};
export type Counter = Reactant["counters"][number];
export type Ranking = Schema.RankingFragment;
export type RankingRow = Ranking["nodes"][number];
export type RankingQuery = Omit<Schema.ReadRankingQueryVariables, "isSeason">;
export type GroupRanking = Schema.ReadRankingsQuery["rankings"][number];
export type RankingsQuery = Pick<RankingQuery, "of" | "first"> & { readonly groups: readonly string[] };
/** While `sealed`, the server gives zeros in place of the counts, until `revealsAt`. */
export type Seal = Pick<SentReactant, "sealed" | "revealsAt">;
export type Distribution = Schema.DistributionFragment & Seal;
/** A budget is that of one reaction `type`, on the reactants of one type and group. */
export type BudgetQuery = Schema.ReadBudgetQueryVariables;
/** What the viewer may give in all, and what is left of it. Both are null for a type with no budget. */
export type Budget =
  { readonly total: number; readonly left: number } | { readonly total: null; readonly left: null };
export type ReactionEvent = Schema.WatchEventsSubscription["reactionEvents"];
export type EventQuery = Schema.WatchEventsSubscriptionVariables;

/**
 * How watches are kept current: `online` over the socket, `polling` over HTTP, or `offline` while neither works.
 * It is `idle` while no watch needs the socket.
 */
export type ConnectionStatus = "idle" | "connecting" | "online" | "polling" | "offline";

/** Gives a reaction's new rate from the viewer's present one, which is null if they have not reacted. */
export type RateUpdate = (rate: number | null) => number;

export interface ReactOptions {
  /** Another reactant, which loses the viewer's reaction of this type. Both change, or neither does. */
  readonly insteadOf?: ReactantRef | null | undefined;
}

export type Listener<Value> = (value: Value) => void;

/** Called at most once, for a refusal that trying again cannot fix. The watch has then ended. */
export type ErrorListener = (error: PlauditClientError) => void;

/** Ends a watch. Safe to repeat. */
export type Stop = () => void;

export interface ClientOptions {
  /** The GraphQL endpoint, such as `https://reactions.example.com/graphql`. In a page it may be relative. */
  url: string;
  tenant?: string;
  /**
   * A JWT, or a function that gives one, or null for a visitor who is not signed in. The function is called
   * before the first request, whenever the server refuses the token, and before a reaction while it has given
   * none. If it cannot tell whether the visitor is signed in, it must throw.
   */
  token?: string | (() => string | null | Promise<string | null>);
  /**
   * Whether a visitor with no token becomes a guest at their first reaction, where the server allows guests.
   * A browser keeps the guest's token in localStorage, for all its windows. Default: true.
   */
  guests?: boolean;
  /** Sends cookies to a server on another origin, which must have `identify` and list this page in `corsOrigins`. */
  credentials?: "include";
  /** For runtimes with no WebSocket of their own: on Node 20, pass the one from `ws`. Without one, watches poll. */
  WebSocket?: new (url: string, protocol: string) => unknown;
}

export interface PlauditClient {
  /** Reads one reactant. Calls made together share a request. */
  reactant(ref: ReactantRef): Promise<Reactant>;
  /** Reads one page of a ranking. */
  ranking(query: RankingQuery): Promise<Ranking>;
  /** Reads the top of each group, in the order given. */
  rankings(query: RankingsQuery): Promise<readonly GroupRanking[]>;
  /** Reads how many of a reactant's reactions of one type have each rate. */
  distribution(ref: ReactantRef, type: string): Promise<Distribution>;
  /** Reads the viewer's budget. A visitor with no token has all of it left. */
  budget(query: BudgetQuery): Promise<Budget>;
  /**
   * Adds the viewer's reaction or sets its rate. Watchers see it at once, and see it undone if the promise
   * rejects. Changes to one reactant reach the server in the order of the calls. A function, such as one that adds
   * a clap, is given the rate that the server holds, and may be called more than once.
   */
  react(
    ref: ReactantRef,
    type: string,
    rate?: number | RateUpdate,
    options?: ReactOptions,
  ): Promise<Reactant>;
  /** Removes the viewer's reaction, in the same way. */
  unreact(ref: ReactantRef, type: string): Promise<Reactant>;
  /**
   * Gives the current state, then every newer one. Watches share subscriptions, a hundred to each. `initial` is
   * a state that was read earlier: it stands in until the server's arrives, so that a reaction shows at once.
   */
  watchReactant(
    ref: ReactantRef,
    listener: Listener<Reactant>,
    onError?: ErrorListener,
    initial?: Reactant,
  ): Stop;
  /** Gives the first rows, then the rows again whenever they differ. `first` may be more than one page holds. */
  watchRanking(query: RankingQuery, listener: Listener<Ranking>, onError?: ErrorListener): Stop;
  /** Gives the top of every group, then all of them again whenever one differs. The others stay the same objects. */
  watchRankings(
    query: RankingsQuery,
    listener: Listener<readonly GroupRanking[]>,
    onError?: ErrorListener,
  ): Stop;
  /** Gives the current distribution, then each different one. Each takes a subscription of its own. */
  watchDistribution(
    ref: ReactantRef,
    type: string,
    listener: Listener<Distribution>,
    onError?: ErrorListener,
  ): Stop;
  /** Gives the viewer's budget, then each different one. It is read after each reaction, and every few seconds. */
  watchBudget(query: BudgetQuery, listener: Listener<Budget>, onError?: ErrorListener): Stop;
  /** Gives every event past `after` (default: the newest), with no gap and no repeat. It needs the socket. */
  watchEvents(query: EventQuery, listener: Listener<ReactionEvent>, onError?: ErrorListener): Stop;
  /** Gives the connection's status at once, then each change. */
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
