/** Gathers the reads that resolvers ask for in one tick into a fixed number of statements. */
import DataLoader from "dataloader";
import type { Catalog } from "../domain/reaction-types.js";
import { refId, type Ref } from "../domain/refs.js";
import type { Pace } from "../fairness/pace.js";
import type { Reader } from "../rankings/reader.js";
import type { RankingInput } from "../rankings/query.js";
import type { Standing } from "../rankings/rankings.js";
import type { ReactionList, ReactionListPage } from "../reactions/read/reaction-list.js";
import { countReactions, readReactionPages } from "../reactions/read/reaction-pages.js";
import type { ReactionsWanted } from "../reactions/read/reads.js";

/** A batch is decoded in one step. */
const MAX_BATCH_SIZE = 500;

export interface StandingRequest {
  readonly of: RankingInput;
  readonly rowId: number;
  readonly key: string;
}

/** Keys must be checked and canonical before they get here, so that one bad key fails nobody else's load. */
export class Loaders {
  private readonly made = new Map<string, unknown>();
  private paced: Reader | undefined;

  /** Without `cache` nothing is remembered between ticks, which suits mutations. */
  constructor(
    private readonly source: Reader,
    readonly pace: Pace,
    private readonly cache: boolean,
  ) {}

  get reader(): Reader {
    return (this.paced ??= this.source.at(this.pace));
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

  reactionsOf(wanted: ReactionsWanted) {
    return this.load("reactionsOf", wanted, (requests) => this.reader.reads.reactionsOf(requests), wantedId);
  }

  reactionPage(list: ReactionListPage) {
    return this.load(
      "reactionPage",
      list,
      (lists) => readReactionPages(this.reader.reads, lists),
      JSON.stringify,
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

  standing(request: StandingRequest) {
    return this.load("standing", request, (requests) => this.standings(requests), JSON.stringify);
  }

  /** Each ranking is computed once, however many of its members are asked about. */
  private async standings(requests: readonly StandingRequest[]): Promise<(Standing | undefined | Error)[]> {
    const byRanking = new Map<string, { of: RankingInput; rowIds: Set<number> }>();
    for (const { of, rowId } of requests) {
      const id = JSON.stringify(of);
      if (!byRanking.get(id)?.rowIds.add(rowId)) byRanking.set(id, { of, rowIds: new Set([rowId]) });
    }
    const results = new Map<string, Map<string, Standing> | Error>();
    for (const [id, { of, rowIds }] of byRanking) {
      results.set(id, await this.reader.rankings.standings(of, rowIds).catch((error: Error) => error));
    }
    return requests.map(({ of, key }) => {
      const result = results.get(JSON.stringify(of));
      return result instanceof Error ? result : result?.get(key);
    });
  }

  private load<Key, Value>(
    name: string,
    key: Key,
    batch: DataLoader.BatchLoadFn<Key, Value>,
    cacheKeyFn: (key: Key) => string,
  ): Promise<Value> {
    let loader = this.made.get(name) as DataLoader<Key, Value, string> | undefined;
    if (!loader) {
      const { pace, cache } = this;
      const options = {
        cache,
        cacheKeyFn,
        maxBatchSize: MAX_BATCH_SIZE,
        batchScheduleFn: pace.whenAllHaveRun,
      };
      loader = new DataLoader((keys) => pace.giveWay()?.then(() => batch(keys)) ?? batch(keys), options);
      this.made.set(name, loader);
    }
    return loader.load(key);
  }
}

function wantedId({ reacter, reactantIds }: ReactionsWanted): string {
  return `${reactantIds.join()}\n${refId(reacter)}`;
}
