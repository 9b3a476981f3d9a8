/** Gathers the reads that resolvers ask for in one tick into a fixed number of statements. */
import DataLoader from "dataloader";
import type { Catalog } from "../domain/reaction-types.js";
import { refId, type Ref } from "../domain/refs.js";
import type { RequestScope } from "../fairness/request-scope.js";
import type { Reader } from "../rankings/reader.js";
import type { RankingInput } from "../rankings/query.js";
import { readDistributions, type CounterKey } from "../reactions/read/distributions.js";
import { readFirstSeen, readFlags } from "../reactions/read/reacter-facts.js";
import { readReacterIds, type ReactionList, type ReactionListPage } from "../reactions/read/reaction-list.js";
import { countReactions, readReactionPages } from "../reactions/read/reaction-pages.js";
import type { ReactionsWanted } from "../reactions/read/reads.js";
import type { ReacterView } from "../reactions/read/views.js";
import { readTypeCounts } from "../reactions/statistics/sizes.js";
import { readReacterTallies } from "../reactions/statistics/tallies.js";

/** A batch is decoded in one step. */
const MAX_BATCH_SIZE = 500;

/** Asks for the standing of a reactant, or of an owner, in a ranking. */
export interface StandingRequest {
  readonly of: RankingInput;
  readonly rowId: number;
}

/** Keys must be checked and canonical before they get here, so that one bad key fails nobody else's load. */
export class Loaders {
  private readonly made = new Map<string, unknown>();
  private scoped: Reader | undefined;

  /** Without `cache` nothing is remembered between ticks, which suits mutations. */
  constructor(
    private readonly source: Reader,
    readonly scope: RequestScope,
    private readonly cache: boolean,
  ) {}

  get reader(): Reader {
    return (this.scoped ??= this.source.at(this.scope));
  }

  catalog(): Promise<Catalog> {
    const batch = async (keys: readonly string[]): Promise<Catalog[]> =>
      new Array<Catalog>(keys.length).fill(await this.reader.reads.catalog());
    return this.load("catalog", "", batch, String);
  }

  reactant(ref: Ref) {
    return this.load("reactant", ref, (refs) => this.reader.reads.reactants(refs), refId);
  }

  reacter(ref: Ref) {
    return this.load("reacter", ref, (refs) => this.reader.reads.reacters(refs), refId);
  }

  /** A list that many fields share is checked and read once. A bad key fails its own list alone. */
  reacterIds(refs: readonly Ref[]) {
    const batch = (lists: readonly (readonly Ref[])[]) =>
      Promise.all(
        lists.map((list) => readReacterIds(this.reader.reads, list).catch((error: Error) => error)),
      );
    return this.load<readonly Ref[], number[]>("reacterIds", refs, batch, JSON.stringify);
  }

  reactionsOf(wanted: ReactionsWanted) {
    return this.load("reactionsOf", wanted, (requests) => this.reader.reads.reactionsOf(requests), wantedId);
  }

  reactionPage(list: ReactionListPage) {
    return this.load(
      "reactionPage",
      list,
      (lists) => readReactionPages(this.reader.reads, lists),
      (it) => JSON.stringify({ ...it, reactant: undefined }),
    );
  }

  reactionCount(list: ReactionList) {
    return this.load(
      "reactionCount",
      list,
      (lists) => countReactions(this.reader.reads, lists),
      JSON.stringify,
    );
  }

  distribution(key: CounterKey) {
    return this.load("distribution", key, (keys) => readDistributions(this.reader.reads, keys), String);
  }

  firstSeen(reacter: ReacterView) {
    return this.load("firstSeen", reacter, (reacters) => readFirstSeen(this.reader.reads, reacters), refId);
  }

  flags(reacter: ReacterView) {
    return this.load("flags", reacter, (reacters) => readFlags(this.reader.reads, reacters), refId);
  }

  tally(reacterId: number) {
    return this.load("tally", reacterId, (ids) => readReacterTallies(this.reader.reads, ids), String);
  }

  typeCount(typeId: number) {
    const batch = async (ids: readonly number[]): Promise<number[]> => {
      const counts = await readTypeCounts(this.reader.reads);
      return ids.map((id) => counts.get(id) ?? 0);
    };
    return this.load("typeCount", typeId, batch, String);
  }

  standing(request: StandingRequest) {
    return this.inRanking("standing", request, (of, ids) => this.reader.rankings.standings(of, ids));
  }

  karma(request: StandingRequest) {
    return this.inRanking("karma", request, (of, ids) => this.reader.owners.karma(of, ids));
  }

  /** Each ranking is computed once, however many standings in it are asked about. */
  private inRanking<Entry>(
    name: string,
    request: StandingRequest,
    read: (of: RankingInput, ids: ReadonlySet<number>) => Promise<Map<number, Entry>>,
  ): Promise<Entry | undefined> {
    const batch = async (requests: readonly StandingRequest[]): Promise<(Entry | undefined | Error)[]> => {
      const byRanking = new Map<string, { of: RankingInput; rowIds: Set<number> }>();
      for (const { of, rowId } of requests) {
        const id = JSON.stringify(of);
        if (!byRanking.get(id)?.rowIds.add(rowId)) byRanking.set(id, { of, rowIds: new Set([rowId]) });
      }
      const results = new Map<string, Map<number, Entry> | Error>();
      for (const [id, { of, rowIds }] of byRanking)
        results.set(id, await read(of, rowIds).catch((error: Error) => error));
      return requests.map(({ of, rowId }) => {
        const result = results.get(JSON.stringify(of));
        return result instanceof Error ? result : result?.get(rowId);
      });
    };
    return this.load<StandingRequest, Entry | undefined>(name, request, batch, JSON.stringify);
  }

  private load<Key, Value>(
    name: string,
    key: Key,
    batch: DataLoader.BatchLoadFn<Key, Value>,
    cacheKeyFn: (key: Key) => string,
  ): Promise<Value> {
    let loader = this.made.get(name) as DataLoader<Key, Value, string> | undefined;
    if (!loader) {
      const { scope, cache } = this;
      const options = {
        cache,
        cacheKeyFn,
        maxBatchSize: MAX_BATCH_SIZE,
        batchScheduleFn: scope.whenAllHaveRun,
      };
      loader = new DataLoader((keys) => scope.yield()?.then(() => batch(keys)) ?? batch(keys), options);
      this.made.set(name, loader);
    }
    return loader.load(key);
  }
}

function wantedId({ reacter, reactantIds }: ReactionsWanted): string {
  return `${reactantIds.join()}\n${refId(reacter)}`;
}
