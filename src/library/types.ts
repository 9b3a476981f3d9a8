/** What the library's callers see. It acts with an admin's rights: access is the host's to check. */
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import type { Repository } from "typeorm";
import type { TableName } from "../config/config.js";
import type { FormulaInput, SavedFormula } from "../domain/formula/saved.js";
import type { Logger } from "../domain/logger.js";
import type { EventKind } from "../domain/model.js";
import type { FlagChanges, Flags, Moderation, WithReason } from "../domain/moderation.js";
import type { Prior } from "../domain/orders.js";
import type { Pattern, PatternSearch } from "../domain/patterns.js";
import type { ReactionType as StoredType, ReactionTypeInput } from "../domain/reaction-types.js";
import type { GivenReacter, Ref } from "../domain/refs.js";
import type { DiscountScope } from "../domain/scoped-discounts.js";
import type { Clock } from "../domain/time.js";
import type { ReactionEvent } from "../live/plain-event.js";
import type { OwnerEntry } from "../rankings/owner-rankings.js";
import type { RankingInput } from "../rankings/query.js";
import type { Distribution } from "../reactions/read/distributions.js";
import type { BudgetRequest } from "../reactions/read/reacter-facts.js";
import type { ReactionFilter } from "../reactions/read/reaction-list.js";
import type { ReactantInput, ReacterInput } from "../reactions/write/registering.js";
import type { StoredRow } from "../storage/entities/index.js";
import type { Identify } from "../server/auth/identify.js";
import type { ApolloPlugin } from "../server/apollo-plugin.js";

/** Its type defaults to User. */
export type ReacterRef = GivenReacter;

export interface Reacter extends Ref, Flags {
  registered: boolean;
  influence: number;
  /** When they were registered, or their earliest reaction if that is older. */
  firstSeenAt: Date | null;
}

export interface WriteOptions {
  /**
   * A write obeys bans, closing times, budgets and `allowOwn` unless this is false. True also holds it to what a user
   * may register, so pass that when the reactant's key comes from the user.
   */
  asUser?: boolean;
}

export interface PageOptions {
  /** Default 20. */
  first?: number;
  after?: string;
}

export interface Listing<Entry> {
  entries: (Entry & { cursor: string })[];
  totalCount: number;
  hasNextPage: boolean;
}

/** A reacter is null once they have been erased, or merged away. */
export type ModerationEntry = Omit<Moderation<Ref | null>, "occurredAt" | "undoneAt"> & {
  id: string;
  occurredAt: Date;
  undoneAt: Date | null;
  /** Whether `undoModeration` would take it. */
  undoable: boolean;
  /** False while its job is under way, or waits to be taken up again. */
  finished: boolean;
  /** From 0 to 1. */
  progress: number;
};

export type VotingPattern = Pattern<Ref, Ref>;

export type ReactionType = Omit<StoredType, "id">;

export interface Reactant extends Ref {
  registered: boolean;
  group: string | null;
  tags: string[];
  hidden: boolean;
  createdAt: Date | null;
  owner: Ref | null;
  closesAt: Date | null;
  /** The library sees as staff do: the counts below are the real ones even before this time. */
  revealsAt: Date | null;
  version: number;
  /** `type` is the reaction type's name. */
  counters: { type: string; count: number; weight: number; meanRate: number | null }[];
  total: { count: number; weight: number };
  extra: Record<string, unknown> | null;
}

export interface ReactInput {
  reacter: ReacterRef;
  reactant: Ref;
  type: string;
  rate?: number;
  /** Another reactant, which loses the reacter's reaction of this type. Both change, or neither does. */
  insteadOf?: Ref | null;
  createdAt?: Date;
  extra?: Record<string, unknown> | null;
}

export interface Reaction {
  id: string;
  type: string;
  rate: number;
  weight: number;
  createdAt: Date;
  extra: Reactant["extra"];
}

export interface ListedReaction extends Reaction {
  /** Null if the reacter was deleted. */
  reacter: Ref | null;
}

export interface ReactionsOptions extends PageOptions {
  filter?: ReactionFilter;
}

export interface ReactResult {
  changed: boolean;
  reaction: Reaction | null;
  reactant: Reactant;
}

export interface RankingOptions extends PageOptions {
  around?: string;
  filter?: { keys?: string[]; reactedBy?: ReacterRef; notReactedBy?: ReacterRef; reactionType?: string };
}

export interface Ranking {
  entries: {
    rank: number;
    sharedRank: number;
    score: number;
    /** The value of each input that the formula read. */
    inputs: Record<string, number>;
    cursor: string;
    reactant: Reactant;
  }[];
  totalCount: number;
  hasNextPage: boolean;
  prior: Prior | null;
  asOf: Date;
  since: Date | null;
  until: Date | null;
}

export interface EventOptions {
  filter?: { kind?: EventKind; reactantType?: string; key?: string; group?: string; reactionType?: string };
  /** An event's cursor: what came since is replayed first. */
  after?: string;
}

export type { DiscountScope, ReactionEvent };

/** A TypeORM repository without the methods that write. `Added` has the columns that you added to the table. */
export type ReadRepository<Table extends TableName, Added = unknown> = Pick<
  Repository<StoredRow<Table> & Added>,
  | "find"
  | "findBy"
  | "findOne"
  | "findOneBy"
  | "findOneOrFail"
  | "findOneByOrFail"
  | "findAndCount"
  | "findAndCountBy"
  | "exists"
  | "existsBy"
  | "count"
  | "countBy"
  | "sum"
  | "average"
  | "minimum"
  | "maximum"
  | "createQueryBuilder"
  | "metadata"
>;

/** One tenant's services. Each does what the GraphQL field of its name does, and rejects with a PlauditError. */
export interface Services {
  /** The same services, whose changes the record lists under that name. Without it their actor is null. */
  as(actor: string): Services;
  react(input: ReactInput, options?: WriteOptions): Promise<ReactResult>;
  unreact(
    input: Pick<ReactInput, "reacter" | "reactant" | "type">,
    options?: WriteOptions,
  ): Promise<ReactResult>;
  toggleReaction(input: ReactInput, options?: WriteOptions): Promise<ReactResult>;
  reactMany(inputs: readonly ReactInput[], options?: WriteOptions): Promise<ReactResult[]>;
  registerReactants(inputs: readonly ReactantInput[]): Promise<Reactant[]>;
  registerReacters(
    inputs: readonly (ReacterRef & Pick<ReacterInput, "influence" | "extra">)[],
    options?: WithReason,
  ): Promise<void>;
  deleteReactant(ref: Ref, options?: WithReason): Promise<boolean>;
  deleteReacter(ref: ReacterRef, options?: WithReason & { keepReactions?: boolean }): Promise<boolean>;
  /** With `asUser: true` it does what `claimGuest` does. */
  mergeReacters(from: ReacterRef, into: ReacterRef, options?: WithReason & WriteOptions): Promise<void>;
  mergeReactants(from: Ref, into: Ref, options?: WithReason): Promise<Reactant>;
  moderateReacters(refs: readonly ReacterRef[], change: FlagChanges & WithReason): Promise<Reacter[]>;
  discountReactions(
    by: readonly ReacterRef[],
    scope: DiscountScope,
    options?: WithReason,
  ): Promise<ModerationEntry>;
  /** Gives the entry that it has undone. */
  undoModeration(id: string, options?: WithReason): Promise<ModerationEntry>;
  moderationLog(options?: PageOptions): Promise<Listing<ModerationEntry>>;
  votingPatterns(search?: PatternSearch): Promise<VotingPattern[]>;
  /** `notice` tells of a consequence that you should know of. */
  saveReactionType(input: ReactionTypeInput): Promise<ReactionType & { notice?: string }>;
  reactionTypes(): Promise<ReactionType[]>;
  saveFormula(input: FormulaInput): Promise<SavedFormula>;
  deleteFormula(name: string): Promise<boolean>;
  formulas(): Promise<SavedFormula[]>;
  reactant(ref: Ref): Promise<Reactant>;
  reactants(refs: readonly Ref[]): Promise<Reactant[]>;
  /** The reactions that count, newest first. Private ones name their reacters too. */
  reactions(reactant: Ref, options?: ReactionsOptions): Promise<Listing<ListedReaction>>;
  /** For each reactant, the reacter's rates by reaction type name. */
  ratesOf(reacter: ReacterRef, reactants: readonly Ref[]): Promise<Record<string, number>[]>;
  reacter(ref: ReacterRef): Promise<Reacter>;
  budgetLeft(reacter: ReacterRef, of: BudgetRequest): Promise<number | null>;
  /** `type` is the reaction type's name. */
  distribution(reactant: Ref, type: string): Promise<Distribution>;
  ownerRanking(of: RankingInput, options?: PageOptions): Promise<Listing<OwnerEntry>>;
  karma(reacter: ReacterRef, of: RankingInput): Promise<OwnerEntry | null>;
  ranking(of: RankingInput, options?: RankingOptions): Promise<Ranking>;
  /** The top of up to 250 groups, in the order given and with at most 2,000 rows in all. */
  rankings(
    of: RankingInput,
    groups: readonly string[],
    options?: { first?: number },
  ): Promise<{ group: string; ranking: Ranking }[]>;
  /**
   * Every event committed after this resolves, by any process, once and in order. It ends when the loop is left,
   * when `return()` is called, and when the instance closes.
   */
  events(options?: EventOptions): Promise<AsyncIterableIterator<ReactionEvent>>;
  /** A table's rows, private ones included, with their relations. Every write is refused with FORBIDDEN. */
  repository<Table extends TableName, Added = unknown>(table: Table): Promise<ReadRepository<Table, Added>>;
  /** A JWT for a browser. It lasts an hour unless told otherwise. */
  signToken(reacter: ReacterRef, options?: { expiresInSeconds?: number }): Promise<string>;
}

export interface PlauditOptions {
  identify?: Identify;
  /** Apollo Server plugins, which see each operation that comes over HTTP or a socket. */
  apolloPlugins?: readonly ApolloPlugin[];
  /** Does what `plaudit migrate --all-tenants` does, which alone creates a store beside another instance's. */
  migrate?: boolean;
  /** Default: JSON lines on standard error. */
  logger?: Logger;
  /** What dates reactions and places periods. Tokens expire by the system's clock regardless. */
  clock?: Clock;
}

/** An instance. Its own services are the default tenant's. */
export interface Plaudit extends Services {
  tenant(name: string): Services;
  /**
   * Express middleware, or a `node:http` listener. What is not Plaudit's goes to `next`, or gets 404. A host that has
   * parsed the body itself, as Fastify does, passes `{ body }` in place of `next`.
   */
  readonly handler: (
    request: IncomingMessage,
    response: ServerResponse,
    next?: (() => void) | { body: unknown },
  ) => void;
  /** Takes over one WebSocket upgrade, whatever its path. For a host that routes upgrades itself. */
  readonly handleUpgrade: (request: IncomingMessage, socket: Duplex, head: Buffer) => void;
  /** Serves subscriptions at `path`, the full one as clients ask for it. Default: /graphql. */
  attachSockets(server: Server, path?: string): void;
  /** Finishes accepted requests, then closes its sockets and connections. The host's server stays open. */
  close(): Promise<void>;
}
