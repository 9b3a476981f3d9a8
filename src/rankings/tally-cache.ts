/**
 * The histograms of the rankings that this process has been asked for. One is counted from its index once,
 * and after that follows the commit records, which every reader replays up to its own snapshot before it
 * uses one. So it is never stale, and a vote pays nothing for it.
 */
import { LRUCache } from "lru-cache";
import type { Measure, Tally, TallyCount } from "../domain/orders.js";
import { Semaphore } from "../domain/semaphore.js";
import { readCommits, tellsAll, type Footprint } from "../storage/event-log.js";
import { sql } from "../database/sql.js";
import type { StoreState } from "../storage/entities/store.js";
import { Histogram, membersOf } from "./histogram.js";
import { scopeId } from "./query.js";
import { COUNTER_TALLY, RankIndex, TOTAL_TALLIES, type Scope } from "./rank-index.js";

/** The width of a band of stored HOT scores: about ten hours. A power of two divides exactly everywhere. */
export const HOT_BAND = 2 ** 23;

const MAX_RANKINGS = 200;
/** Replaying a change costs about as much as counting this many rows. */
const ROWS_PER_CHANGE = 10;
const MIN_REPLAY = 500;
const MAX_REPLAY = 100_000;

/** What is tallied: a total's measure, the bands of HOT, or the counter of the reaction type with this id. */
export type Subject = Measure | "hot" | number;

export function indexOf(scope: Scope, subject: Subject): RankIndex {
  return typeof subject === "number"
    ? new RankIndex(scope, "reaction_counters", "sums", COUNTER_TALLY, sql`t.type_id = ${subject}`)
    : new RankIndex(scope, "reaction_totals", subject, TOTAL_TALLIES[subject === "votes" ? "votes" : "sums"]);
}

async function count(scope: Scope, subject: Subject): Promise<Histogram> {
  const { tally, from } = indexOf(scope, subject);
  const select =
    subject === "hot"
      ? sql`SELECT FLOOR(t.hot * ${1 / HOT_BAND}) AS a, 0 AS b, COUNT(*) AS members ${from} GROUP BY a`
      : sql`SELECT ${tally.a} AS a, ${tally.b} AS b, COUNT(*) AS members ${from} GROUP BY ${tally.a}, ${tally.b}`;
  return new Histogram(await scope.snapshot.query<TallyCount>(select));
}

function tallyOf([, up, down, count, weight, hot, counters]: Footprint, subject: Subject): Tally | undefined {
  if (subject === "votes") return { a: up, b: down };
  if (subject === "sums") return { a: count, b: weight };
  if (subject === "hot") return { a: Math.floor(hot / HOT_BAND), b: 0 };
  const counter = counters.find(([typeId]) => typeId === subject);
  return counter && { a: counter[1], b: counter[2] };
}

export class TallyCache {
  private readonly rankings = new LRUCache<string, Map<Subject, Histogram>>({ max: MAX_RANKINGS });
  private readonly access = new Semaphore();
  /** The histograms are exact as of this commit. */
  private sequence = 0;
  private largest = 0;

  has(type: string, group: string | null): boolean {
    return this.rankings.has(scopeId(type, group));
  }

  /**
   * Must make the snapshot's first read. Readers take turns at that, so snapshots reach the cache in order.
   * `use` is given the state row, and a function that is good until it returns.
   */
  at<Result>(
    scope: Scope,
    use: (state: StoreState, tallies: (subject: Subject) => Promise<TallyCount[]>) => Promise<Result>,
  ): Promise<Result> {
    return this.access.take(async () => {
      const state = await scope.store.state(scope.snapshot);
      await this.advance(scope, state.sequence);
      return use(state, (subject) => this.tallies(scope, subject));
    });
  }

  private async tallies(scope: Scope, subject: Subject): Promise<TallyCount[]> {
    const id = scopeId(scope.query.type, scope.query.group);
    const histograms = this.rankings.get(id) ?? new Map<Subject, Histogram>();
    const cached = histograms.get(subject);
    if (cached) return cached.tallies();
    const histogram = await count(scope, subject);
    const tallies = histogram.tallies();
    // Made-up type names must not push the real rankings out.
    if (tallies.length > 0) this.rankings.set(id, histograms.set(subject, histogram));
    this.largest = Math.max(this.largest, membersOf(tallies));
    return tallies;
  }

  private async advance({ store, snapshot }: Scope, through: number): Promise<void> {
    const after = this.sequence;
    if (through === after) return;
    const worthReplaying = Math.min(MIN_REPLAY + this.largest / ROWS_PER_CHANGE, MAX_REPLAY);
    const replay = this.rankings.size > 0 && through > after && through - after <= worthReplaying;
    const commits = replay ? await readCommits(store, snapshot, after, through) : [];
    this.sequence = through;
    if (!tellsAll(commits, after, through)) {
      this.rankings.clear();
      this.largest = 0;
      return;
    }
    for (const { moves } of commits) {
      for (const [type, , before, now] of moves) {
        if (before) this.move(type, before, -1);
        if (now) this.move(type, now, 1);
      }
    }
  }

  private move(type: string, footprint: Footprint, change: 1 | -1): void {
    const [group] = footprint;
    for (const within of group === null ? [null] : [null, group]) {
      const histograms = this.rankings.peek(scopeId(type, within));
      for (const [subject, histogram] of histograms ?? []) {
        const tally = tallyOf(footprint, subject);
        if (tally && !histogram.add(tally, change)) histograms?.delete(subject);
      }
    }
  }
}
