/**
 * One read of a ranking: load what is missing, then read. The read itself is a short step within a snapshot that many
 * readers share. Anything slow, such as loading columns or scoring a large board, is done with no snapshot open.
 */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Queryable } from "../database/database.js";
import { PlauditError } from "../domain/errors.js";
import type { Catalog } from "../domain/reaction-types.js";
import { MINUTE_MS, PERIOD_MS } from "../domain/time.js";
import type { RequestScope } from "../fairness/request-scope.js";
import type { Reads } from "../reactions/read/reads.js";
import { noColumns, type Board } from "./boards/board.js";
import type { RankingWatch } from "./boards/memory-budget.js";
import { BoardView } from "./pages/board-view.js";
import { idsNamedBy } from "./pages/filter.js";
import { Scoreboard } from "./pages/scoreboard.js";
import {
  agesWithTime,
  planOf,
  scoringOf,
  type NamedIds,
  type Pinned,
  type Plan,
  type Scoring,
} from "./plan.js";
import type { RankingQuery } from "./query.js";
import type { Calendar } from "./seasons.js";
import type { Picked, Served, SharedSnapshots } from "./shared-snapshots.js";

/** Up to this many stale blocks are scored within the snapshot. */
const MAX_BLOCKS_AT_ONCE = 16;
/** Votes make blocks stale while others are scored. After this many passes, the rest is scored within the snapshot. */
const MAX_PASSES = 4;
/** A board can be lost between its load and its read, to the memory budget or to a change of mass. */
const MAX_LOADS = 5;
/** How often a watched ranking of a period is read again while reactants are sealed. */
const SEALED_PERIOD_REFRESH_MS = 10_000;

export interface ReadContext {
  readonly reads: Reads;
  readonly snapshots: SharedSnapshots;
  readonly calendar: Calendar;
  /** The request that the read is for. The application's own reads have none. */
  readonly scope: RequestScope | undefined;
}

export interface ReadOptions<Cursor> {
  /** A cursor is tied to its formula, which is known only once the snapshot's catalog is. */
  readonly decodeCursor?: (scoring: Scoring) => Cursor | undefined;
  /** The scores are to be added up by owner. */
  readonly ofOwners?: boolean;
  readonly watch?: RankingWatch;
}

/** A ranking that is exact. It stays so only until the function that is given it returns. */
export interface ExactRanking<Cursor = unknown> {
  readonly plan: Plan;
  readonly view: BoardView;
  readonly scoreboard: Scoreboard;
  readonly cursor: Cursor | undefined;
  /** The earliest that it can change with no write. */
  readonly expiresAt: number;
}

/** Why a snapshot could not serve the read. "updates" needs no load, only another snapshot to go on catching up in. */
type Missing =
  | { readonly missing: "columns"; readonly board: Board; readonly plan: Plan }
  | { readonly missing: "scores"; readonly board: Board; readonly view: BoardView }
  | { readonly missing: "updates" };

export class RankingRead<Cursor extends { readonly pinned: Pinned | null }> {
  /** The scores that this read has been working on, in case the board has no room to keep them. */
  private own: Scoreboard | undefined;
  private loads = 0;
  private passes = 0;

  constructor(
    private readonly context: ReadContext,
    private readonly query: RankingQuery,
    private readonly options: ReadOptions<Cursor> = {},
  ) {}

  /** `pick` takes what the caller wants from the ranking. */
  async run<Value>(pick: (ranking: ExactRanking<Cursor>) => Picked<Value>): Promise<Served<Value>> {
    const { reads, snapshots, scope } = this.context;
    const named = await idsNamedBy(reads, this.query);
    for (;;) {
      const { value: outcome, reactants } = await snapshots.read(
        (snapshot, catalog) => this.attempt(snapshot, catalog, named, pick),
        scope,
      );
      if ("found" in outcome) return { value: outcome.found, reactants };
      if (outcome.missing === "columns")
        await this.asScan(() => this.loadColumns(outcome.board, outcome.plan));
      if (outcome.missing === "scores") await this.asScan(() => this.score(outcome.board, outcome.view));
    }
  }

  private async attempt<Value>(
    snapshot: Queryable,
    catalog: Catalog,
    named: NamedIds,
    pick: (ranking: ExactRanking<Cursor>) => Picked<Value>,
  ): Promise<Picked<{ found: Value } | Missing>> {
    const { query } = this;
    const { decodeCursor, ofOwners = false, watch } = this.options;
    const { snapshots, calendar } = this.context;
    const { store, sealedUntil } = snapshots.boards;
    const scoring = scoringOf(query, catalog, store.layout);
    const cursor = decodeCursor?.(scoring);
    const now = store.clock.now();
    const plan = planOf(query, scoring, {
      catalog,
      calendar,
      now,
      named,
      ofOwners,
      hasSeals: now < sealedUntil,
      pinned: cursor?.pinned,
    });

    const board = await snapshots.boards.of(snapshot, query.type, query.group);
    const isCurrent = await board?.refresh(snapshot, plan, now);
    if (board && !board.has(plan)) return { value: { missing: "columns", board, plan } };
    if (board && !isCurrent) return { value: { missing: "updates" } };

    // Nothing is awaited from here on, so the board cannot change.
    const view = new BoardView(board ?? noColumns(store), plan);
    const scoreboard = this.scoreboardOf(board, view);
    scoreboard.patch(view);
    const stale = scoreboard.staleBlocks(view);
    if (board && stale.length > MAX_BLOCKS_AT_ONCE && this.passes++ < MAX_PASSES)
      return { value: { missing: "scores", board, view } };
    scoreboard.finish(view, stale);
    const expiresAt = Math.min(expiryOfColumns(board, view), expiryOfScores(plan, scoreboard, calendar));
    board?.keep(scoreboard, plan, watch);
    const { value, refs, keepsReactants } = pick({ plan, view, scoreboard, cursor, expiresAt });
    return { value: { found: value }, refs, keepsReactants };
  }

  private scoreboardOf(board: Board | undefined, view: BoardView): Scoreboard {
    const kept = board?.scoresOf(view.id);
    if (kept) return kept as Scoreboard;
    if (this.own?.id !== view.id || this.own.members !== view.members) this.own = new Scoreboard(view);
    return this.own;
  }

  /** A load goes on when its caller has gone, and counts as that caller's one long read until it ends. */
  private asScan(work: () => Promise<void>): Promise<void> {
    return this.context.scope?.scan(work) ?? work();
  }

  private async loadColumns(board: Board, plan: Plan): Promise<void> {
    if (this.loads++ < MAX_LOADS) return board.load(plan);
    throw new PlauditError(
      "UNAVAILABLE",
      "The ranking was lost each time that it had been loaded. Try again shortly, or raise limits.maxRankingMemoryMb.",
    );
  }

  private async score(board: Board, view: BoardView): Promise<void> {
    const { scope } = this.context;
    const scoreboard = this.scoreboardOf(board, view);
    for (const [done, block] of scoreboard.staleBlocks(view).entries()) {
      // It is kept as it grows, so that the budget counts it and other readers join in.
      if (done % MAX_BLOCKS_AT_ONCE === 0) board.keep(scoreboard, view.plan, this.options.watch);
      await (scope ? scope.yield() : nextTurn());
      scoreboard.rebuild(view, block);
    }
  }
}

/** When time alone next changes a sum. */
function expiryOfColumns(board: Board | undefined, { plan, seals }: BoardView): number {
  if (!seals) return board?.expiryOf(plan) ?? Infinity;
  // A push at the moment that a reaction leaves the period would show when a sealed one was made, and of which type.
  const nextRefresh = (Math.floor(plan.now / SEALED_PERIOD_REFRESH_MS) + 1) * SEALED_PERIOD_REFRESH_MS;
  return Math.min(seals.nextReveal, plan.query.period ? nextRefresh : Infinity);
}

/** When time alone next changes a score, or who is ranked. */
function expiryOfScores(plan: Plan, scoreboard: Scoreboard, calendar: Calendar): number {
  const { season, where } = plan.query;
  const nextClosing = where.open === undefined ? Infinity : scoreboard.nextClosing;
  if (plan.pinned) return nextClosing;
  return Math.min(
    nextClosing,
    agesWithTime(plan.formula) ? plan.asOf + MINUTE_MS : Infinity,
    season ? calendar.season(season.unit, 0, plan.asOf).until : Infinity,
    where.createdWithin ? scoreboard.oldest + PERIOD_MS[where.createdWithin] : Infinity,
  );
}
