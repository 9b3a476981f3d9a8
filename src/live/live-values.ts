/** Values that clients watch, and the index that finds which of them a commit touches. */
import { refId, type Ref } from "../domain/refs.js";
import { RankingWatch } from "../rankings/boards/ranking-watch.js";
import type { OwnerPage, OwnerRequest } from "../rankings/owner-rankings.js";
import type { Sight } from "../rankings/pages/filter.js";
import { checkGroupRankings, checkOwnerRanking, checkRanking, type RankingQuery } from "../rankings/query.js";
import type { GroupPage, GroupsRequest, RankingPage, RankingRequest } from "../rankings/rankings.js";
import type { Reader } from "../rankings/reader.js";
import { expiryOf, type ReactantView } from "../reactions/read/views.js";
import type { Store } from "../storage/store.js";
import type { Advance, Follower, LogListener } from "./follower.js";

export type Followed = Readonly<Pick<Follower, "position" | "unlistedThrough">>;

export interface Watch {
  readonly ready: Promise<void>;
  /** How far the log has been followed, once it is ready. */
  readonly followed: Followed;
  stop(): void;
}

/** Sums up a reactant as one subscriber sees it. It holds no comma and no line break. */
export type ReactantMark = (reactant: ReactantView) => string;

/** A value that subscribers watch, such as a ranking's page. It says when it may have changed, and is then read again. */
export interface LiveValue<Value> {
  /** `onStale` is called after any commit that may have changed a value read since `ready`. */
  watch(onStale: () => void): Watch;
  /** The reader must be the primary's. */
  read(reader: Reader): Promise<Value>;
  /** The least time from one read to the next, if that may be longer than the interval of pushes. */
  restMs?(): number;
  /**
   * A short summary of a value that was sent, such as its versions. Clients with equal marks need the same update.
   * A sealed reactant must go in by `markOf`, or a push would show that somebody had voted on it.
   */
  mark(value: Value, markOf: ReactantMark): string;
  /** What to send to a client whose last value had the mark `held`, to bring it up to `now`, which has `mark`. Undefined if nothing. */
  update(held: string, mark: string, now: Value): Value | undefined;
}

interface Watcher {
  /** `isSecret` if only the reactions of a sealed reactant changed. */
  readonly onStale: (isSecret?: boolean) => void;
  readonly expiresAt?: () => number;
  readonly ranking?: RankingWatch;
}

/**
 * Reading and rendering a page takes about a millisecond. When many rankings keep changing, each is read less often, so
 * that together they leave most of the time to writes. The pause is capped, so that no page is a second late.
 */
const REST_PER_RANKING_MS = 4;
/** The cap is lower for a whole type's ranking, which may itself take long to score again when the minute changes. */
const MAX_REST_MS = { group: 750, type: 350 };
const BUSY_FOR_MS = 1000;

const reactantTopic = (ref: Ref): string => `reactant\n${refId(ref)}`;
const rankingTopic = (type: string, group: string | null): string => `ranking\n${type}\n${group ?? ""}`;

export class LiveValues implements LogListener {
  private readonly watchers = new Set<Watcher>();
  private readonly byTopic = new Map<string, Set<Watcher>>();
  /** The rankings that have been read since `busySince`, and how many were read in the second before that. */
  private readonly busyRankings = new Set<RankingQuery>();
  private busySince = 0;
  private busyBefore = 0;

  constructor(
    private readonly store: Store,
    private readonly follower: Follower,
  ) {
    follower.addListener(this);
  }

  get size(): number {
    return this.watchers.size;
  }

  reactants(given: readonly Ref[]): LiveValue<ReactantView[]> {
    const refs = given.map((ref) => this.store.layout.reactantKey.canonical(ref));
    let expiresAt = Infinity;
    let expire: (() => void) | undefined;
    return {
      watch: (onStale) =>
        this.watch(refs.map(reactantTopic), { onStale: (expire = onStale), expiresAt: () => expiresAt }),
      read: async ({ reads }) => {
        const reactants = await reads.reactants(refs);
        if (expiresAt <= this.store.clock.now()) expire?.();
        expiresAt = Math.min(...reactants.map(expiryOf));
        return reactants;
      },
      mark: (reactants, markOf) => reactants.map(markOf).join("\n"),
      update: changedItems,
    };
  }

  ranking(request: RankingRequest, sight?: Sight): LiveValue<RankingPage> {
    const live = this.pageOf(checkRanking(request.of), ({ rankings }, watch) =>
      rankings.page({ ...request, watch }, sight),
    );
    // A secret change shows to staff and to its reacter: in a sealed row, or in what `filter` keeps.
    const mark = (page: RankingPage, markOf: ReactantMark): string => {
      const sealed = page.edges.flatMap(({ node: { reactant } }) =>
        reactant.sealedCounts ? [reactant.rowId, markOf(reactant)] : [],
      );
      return [live.mark(page, markOf), page.totalCount, ...sealed].join();
    };
    return { ...live, mark };
  }

  ownerRanking(request: OwnerRequest): LiveValue<OwnerPage> {
    return this.pageOf(checkOwnerRanking(request.of), ({ owners }, watch) =>
      owners.page({ ...request, watch }),
    );
  }

  groupRankings(request: GroupsRequest): LiveValue<GroupPage[]> {
    const { of, groups } = request;
    const live = this.pageOf(
      checkGroupRankings(of, groups),
      async ({ rankings }, watch) => {
        const pages = await rankings.groups({ ...request, watch });
        return { pages, expiresAt: Math.min(...pages.map(({ page }) => page.expiresAt)) };
      },
      groups,
    );
    return {
      ...live,
      read: async (reader) => (await live.read(reader)).pages,
      mark: (pages, markOf) => pages.map(({ page }) => markOfPage(page, markOf)).join("\n"),
      update: changedItems,
    };
  }

  advanced({ reactants }: Advance): void {
    if (!reactants) {
      for (const watcher of this.watchers) watcher.onStale();
      return;
    }
    if (this.watchers.size === 0) return;
    const wake = (topic: string, isSecret: boolean): void =>
      this.byTopic.get(topic)?.forEach((watcher) => watcher.onStale(isSecret));
    const time = this.store.clock.now();
    /** For each type whose ranking changed, whether all its changes were secret. */
    const types = new Map<string, boolean>();
    for (const [, type, key, was, now, , formerGroup, secretUntil = 0] of reactants) {
      const isSecret = time < secretUntil;
      wake(reactantTopic({ type, key }), isSecret);
      if (was !== "unranked" || now) types.set(type, isSecret && types.get(type) !== false);
      if (formerGroup !== null) wake(rankingTopic(type, formerGroup), isSecret);
      if (now?.[0] && now[0] !== formerGroup) wake(rankingTopic(type, now[0]), isSecret);
    }
    for (const [type, isSecret] of types) wake(rankingTopic(type, null), isSecret);
  }

  ticked(): void {
    if (performance.now() - this.busySince > BUSY_FOR_MS) {
      [this.busySince, this.busyBefore] = [performance.now(), this.busyRankings.size];
      this.busyRankings.clear();
    }
    const now = this.store.clock.now();
    for (const watcher of this.watchers)
      if (watcher.expiresAt && watcher.expiresAt() <= now) watcher.onStale();
  }

  private pageOf<Page extends { expiresAt: number }>(
    query: RankingQuery,
    read: (reader: Reader, watch: RankingWatch | undefined) => Promise<Page>,
    groups: readonly (string | null)[] = [query.group],
  ): LiveValue<Page> {
    const { type } = query;
    let expiresAt = Infinity;
    let expire: (() => void) | undefined;
    let watch: RankingWatch | undefined;
    /** The number of changes that anybody may know of: so far, and when the last read began. */
    let [changes, changesRead] = [0, 0];
    return {
      watch: (markStale) => {
        const onStale = (isSecret?: boolean): void => {
          // A period's scores move with time, so an early read would show. It is read every few seconds regardless.
          if (isSecret && query.period) return;
          if (!isSecret) changes++;
          markStale();
        };
        expire = onStale;
        watch = new RankingWatch();
        return this.watch(
          groups.map((group) => rankingTopic(type, group)),
          {
            onStale,
            expiresAt: () => expiresAt,
            ranking: watch,
          },
        );
      },
      read: async (reader) => {
        this.busyRankings.add(query);
        changesRead = changes;
        const page = await read(reader, watch);
        // This read may serve only a new subscriber. The others still hold the expired page, so they are woken too.
        if (expiresAt <= this.store.clock.now()) expire?.();
        ({ expiresAt } = page);
        return page;
      },
      restMs: () =>
        Math.min(
          MAX_REST_MS[groups[0] === null ? "type" : "group"],
          REST_PER_RANKING_MS * Math.max(this.busyRankings.size, this.busyBefore),
        ),
      // Whether a page differs depends on the fields that were selected, which the sender compares. It must not get to
      // that after a secret change, since time alone changes a field such as `asOf`.
      mark: () => String(changesRead),
      update: (held, mark, now) => (held === mark ? undefined : now),
    };
  }

  private watch(topics: readonly string[], watcher: Watcher): Watch {
    this.watchers.add(watcher);
    for (const topic of topics)
      this.byTopic.set(topic, (this.byTopic.get(topic) ?? new Set<Watcher>()).add(watcher));
    return {
      ready: this.follower.hold(),
      followed: this.follower,
      stop: () => {
        if (!this.watchers.delete(watcher)) return;
        watcher.ranking?.end();
        for (const topic of topics) {
          const watching = this.byTopic.get(topic);
          if (watching?.delete(watcher) && watching.size === 0) this.byTopic.delete(topic);
        }
        this.follower.release();
      },
    };
  }
}

/** The items of a list that have changed, if its mark has a line for each. */
function changedItems<Item>(held: string, mark: string, now: readonly Item[]): Item[] | undefined {
  const [sent, due] = [held.split("\n"), mark.split("\n")];
  const changed = now.filter((_item, at) => sent[at] !== due[at]);
  return changed.length > 0 ? changed : undefined;
}

/** It leaves out `asOf` and a period's start, which move for every group alike. */
function markOfPage(
  { edges, totalCount, prior, expression, until }: RankingPage,
  markOf: ReactantMark,
): string {
  const rows = edges.map(({ node: { score, reactant } }) => [reactant.rowId, score, markOf(reactant)]);
  return JSON.stringify([rows, totalCount, prior, expression, until]);
}
