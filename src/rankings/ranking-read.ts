/**
 * One read of a ranking: load what is missing, then read. The read itself is a short step within a snapshot that many
 * readers share. Anything slow, such as loading columns or scoring a large board, is done with no snapshot open.
 */
import { setImmediate as nextTurn } from "node:timers/promises";
import { batchedReads } from "../database/batched-reads.js";
import type { Queryable } from "../database/database.js";
import { PlauditError } from "../domain/errors.js";
import type { Catalog } from "../domain/reaction-types.js";
import type { RequestScope } from "../fairness/request-scope.js";
import type { Reads } from "../reactions/read/reads.js";
import { noColumns } from "./boards/board-columns.js";
import type { Board } from "./boards/board.js";
import { BLOCK_SIZE } from "./boards/column.js";
import { loadBoards } from "./boards/group-loading.js";
import { READS_IN_USE } from "./boards/memory-budget.js";
import type { RankingWatch } from "./boards/ranking-watch.js";
import { expiryOfColumns, expiryOfMembers, expiryOfPlan } from "./expiry.js";
import { BoardView } from "./pages/board-view.js";
import { idsNamedBy } from "./pages/filter.js";
import { Scoreboard } from "./pages/scoreboard.js";
import { planOf, scoringOf, type NamedIds, type Pinned, type Plan, type Scoring } from "./plan.js";
import type { RankingQuery } from "./query.js";
import { recipeOf } from "./recipes.js";
import type { Calendar } from "./seasons.js";
import type { Picked, Served, SharedSnapshots } from "./shared-snapshots.js";

/** Up to this many full stale blocks are scored within the snapshot. */
const MAX_BLOCKS_AT_ONCE = 16;
/** Votes make blocks stale while others are scored. After this many passes, the rest is scored within the snapshot. */
const MAX_PASSES = 4;
/** A board can be lost between its load and its read, to the memory budget or to a change of mass. */
const MAX_LOADS = 5;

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
  /** Each of these is ranked by itself, in place of the query's group. None may be there twice. */
  readonly groups?: readonly (string | null)[];
  /** It is for a ranking that was in use before this process started, and that nobody has asked it for yet. */
  readonly isPreload?: boolean;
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

/** One group's part of a read. A group with no reactants has no board. */
interface Part {
  readonly board: Board | undefined;
  readonly view: BoardView;
  readonly scoreboard: Scoreboard;
  readonly stale: readonly number[];
}

/** Why a snapshot could not serve the read. "updates" needs no load, only another snapshot to go on catching up in. */
type Missing =
  | { readonly missing: "columns"; readonly boards: readonly Board[]; readonly plan: Plan }
  | { readonly missing: "scores"; readonly parts: readonly Part[] }
  | { readonly missing: "updates" };

export class RankingRead<Cursor extends { readonly pinned: Pinned | null }> {
  /** The scores that this read has been working on, in case their board does not keep them. */
  private readonly own = new Map<Board | undefined, Scoreboard>();
  private loads = 0;
  private passes = 0;

  constructor(
    private readonly context: ReadContext,
    private readonly query: RankingQuery,
    private readonly options: ReadOptions<Cursor> = {},
  ) {}

  /** `pick` takes what the caller wants from the ranking. */
  run<Value>(pick: (ranking: ExactRanking<Cursor>) => Picked<Value>): Promise<Served<Value>> {
    return this.runAll(([ranking]) => pick(ranking!));
  }

  /** `pick` gets a ranking for each of the `groups`, all of one instant. */
  async runAll<Value>(pick: (rankings: ExactRanking<Cursor>[]) => Picked<Value>): Promise<Served<Value>> {
    const { reads, snapshots, scope } = this.context;
    const named = await idsNamedBy(reads, this.query);
    for (;;) {
      const { value: outcome, reactants } = await snapshots.read(
        (snapshot, catalog) => this.attempt(snapshot, catalog, named, pick),
        scope,
      );
      if ("found" in outcome) return { value: outcome.found, reactants };
      if (outcome.missing === "columns")
        await this.asScan(() => this.loadColumns(outcome.boards, outcome.plan));
      if (outcome.missing === "scores") await this.asScan(() => this.score(outcome.parts));
    }
  }

  private async attempt<Value>(
    snapshot: Queryable,
    catalog: Catalog,
    named: NamedIds,
    pick: (rankings: ExactRanking<Cursor>[]) => Picked<Value>,
  ): Promise<Picked<{ found: Value } | Missing>> {
    const { query } = this;
    const { decodeCursor, ofOwners = false, groups = [query.group] } = this.options;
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

    const from = groups.length > 1 ? batchedReads(snapshot) : snapshot;
    const boards = await Promise.all(groups.map((group) => snapshots.boards.of(from, query.type, group)));
    const present = boards.filter((board) => board !== undefined);
    const areCurrent = await Promise.all(present.map((board) => board.refresh(from, plan, now)));
    const lacking = present.filter((board) => !board.has(plan));
    if (lacking.length > 0) return { value: { missing: "columns", boards: lacking, plan } };
    if (areCurrent.includes(false)) return { value: { missing: "updates" } };

    // Nothing is awaited from here on, so the boards cannot change.
    const parts = boards.map((board): Part => {
      const view = new BoardView(board ?? noColumns(store), plan);
      const scoreboard = this.scoreboardOf(board, view);
      scoreboard.patch(view);
      return { board, view, scoreboard, stale: scoreboard.staleBlocks(view) };
    });
    const staleSlots = parts.reduce(
      (sum, { view, stale }) => sum + Math.min(view.members.slots, stale.length * BLOCK_SIZE),
      0,
    );
    if (staleSlots > MAX_BLOCKS_AT_ONCE * BLOCK_SIZE && this.passes++ < MAX_PASSES)
      return { value: { missing: "scores", parts } };
    const planExpiresAt = expiryOfPlan(plan, calendar);
    const rankings = parts.map(({ board, view, scoreboard, stale }) => {
      scoreboard.finish(view, stale);
      const expiresAt = Math.min(
        planExpiresAt,
        expiryOfColumns(board, view),
        expiryOfMembers(plan, scoreboard),
      );
      return { plan, view, scoreboard, cursor, expiresAt };
    });
    this.keep(parts, plan);
    const { value, refs, keepsReactants } = pick(rankings);
    return { value: { found: value }, refs, keepsReactants: keepsReactants && !plan.isPersonal };
  }

  private scoreboardOf(board: Board | undefined, view: BoardView): Scoreboard {
    const known = (board?.scoresOf(view.id) as Scoreboard | undefined) ?? this.own.get(board);
    if (known?.id === view.id) return known;
    const scoreboard = new Scoreboard(view);
    if (board) this.own.set(board, scoreboard);
    return scoreboard;
  }

  private keep(parts: readonly Part[], plan: Plan): void {
    const { watch, isPreload } = this.options;
    const reads = watch || isPreload ? READS_IN_USE : 1;
    const recipe = isPreload ? undefined : recipeOf(plan);
    const keepAll = (): void => {
      for (const { board, scoreboard } of parts) {
        if (recipe) board?.demand.note(recipe, reads, plan.now);
        board?.keep(plan, scoreboard, reads, watch);
      }
    };
    if (watch) watch.renew(keepAll);
    else keepAll();
  }

  /** A load goes on when its caller has gone, and counts as that caller's one long read until it ends. */
  private asScan(work: () => Promise<void>): Promise<void> {
    return this.context.scope?.scan(work) ?? work();
  }

  private async loadColumns(boards: readonly Board[], plan: Plan): Promise<void> {
    if (this.loads++ < MAX_LOADS) return loadBoards(this.context.snapshots.boards.source, boards, plan);
    throw new PlauditError(
      "UNAVAILABLE",
      "The ranking was lost each time that it had been loaded. Try again shortly, or raise limits.maxRankingMemoryMb.",
    );
  }

  private async score(parts: readonly Part[]): Promise<void> {
    const { scope } = this.context;
    for (const { board, view, stale } of parts) {
      const scoreboard = this.scoreboardOf(board, view);
      for (const [done, block] of stale.entries()) {
        // It is kept as it grows, so that the budget counts it and other readers join in.
        if (done % MAX_BLOCKS_AT_ONCE === 0) board?.keep(view.plan, scoreboard, 0);
        await (scope ? scope.yield() : nextTurn());
        scoreboard.rebuild(view, block);
      }
    }
  }
}
