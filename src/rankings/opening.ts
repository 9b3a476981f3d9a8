/**
 * Gets a ranking ready to read. The read itself is one short step within a snapshot. Whatever would make it long, such as
 * loading a board or scoring all of it, is done first, in steps and with no snapshot open, and then the read is tried again.
 */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Queryable } from "../database/database.js";
import { PlauditError } from "../domain/errors.js";
import type { Catalog } from "../domain/reaction-types.js";
import { MINUTE_MS, PERIOD_MS } from "../domain/time.js";
import type { RequestScope } from "../fairness/request-scope.js";
import type { Reads } from "../reactions/read/reads.js";
import type { Board } from "./boards/board.js";
import { pinnedBy } from "./pages/cursors.js";
import { idsNamedBy } from "./pages/filter.js";
import { ownersOf, Reading } from "./pages/reading.js";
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
import type { Served, SharedSnapshots, Take, Taken } from "./shared-snapshots.js";

/** This many blocks are scored within the read. */
const MAX_BLOCKS_AT_ONCE = 16;
/** Votes make blocks stale while others are scored. After this many passes, the read scores whatever is left. */
const MAX_PASSES = 4;
/** A board can be lost between its load and its read, to the memory budget or to a change of mass. */
const MAX_LOADS = 5;

/** A ranking that is exact, and stays so until the function that is given it returns. */
export interface Opened<Cursor = unknown> {
  readonly plan: Plan;
  readonly board: Board;
  readonly reading: Reading;
  readonly scoreboard: Scoreboard;
  readonly cursor: Cursor | undefined;
  /** What a cursor to one of its rows has to keep of its times. */
  readonly pin: () => Pinned | null;
  /** The earliest that it can change with no write. */
  readonly expiresAt: () => number;
}

/** What a reader wants of a ranking. */
export interface Wanted<Cursor, Picked> {
  readonly query: RankingQuery;
  readonly decodeCursor?: ((scoring: Scoring) => Cursor) | undefined;
  /** It adds the scores up by owner. */
  readonly ofOwners?: true;
  readonly pick: (opened: Opened<Cursor>) => Taken<Picked>;
}

export interface OpeningParts {
  readonly reads: Reads;
  readonly snapshots: SharedSnapshots;
  readonly calendar: Calendar;
  /** The application's own reads have none. */
  readonly scope: RequestScope | undefined;
}

type Preparation = { readonly prepare: () => Promise<void> };

function expiryOf(
  { plan, board, scoreboard }: Pick<Opened, "plan" | "board" | "scoreboard">,
  calendar: Calendar,
): number {
  const { season, where } = plan.query;
  const byAnyTime = Math.min(
    board.expiryOf(plan),
    where.open === undefined ? Infinity : scoreboard.nextClosing,
  );
  if (plan.pinned) return byAnyTime;
  return Math.min(
    byAnyTime,
    agesWithTime(plan.formula) ? plan.asOf + MINUTE_MS : Infinity,
    season ? calendar.season(season.unit, 0, plan.asOf).until : Infinity,
    where.createdWithin ? scoreboard.oldest + PERIOD_MS[where.createdWithin] : Infinity,
  );
}

export class Opening<Cursor extends { readonly pinned: Pinned | null }, Picked> {
  /** The scores that this read has been working on, in case the board has no room to keep them. */
  private own: { readonly id: string; readonly scoreboard: Scoreboard } | undefined;
  private loads = 0;
  private passes = 0;

  constructor(
    private readonly parts: OpeningParts,
    private readonly wanted: Wanted<Cursor, Picked>,
  ) {}

  async run(): Promise<Served<Picked>> {
    const { reads, scope } = this.parts;
    const named = await idsNamedBy(reads, this.wanted.query);
    let outcome = await this.attempt(named);
    if ("result" in outcome) return outcome.result;
    const prepareAndRead = async (): Promise<Served<Picked>> => {
      while ("prepare" in outcome) {
        await outcome.prepare();
        outcome = await this.attempt(named);
      }
      return outcome.result;
    };
    // A load goes on when its caller has gone, and keeps that caller's one place for a scan until it ends.
    return scope ? scope.scan(prepareAndRead) : prepareAndRead();
  }

  private async attempt(named: NamedIds): Promise<{ result: Served<Picked> } | Preparation> {
    const { snapshots, scope } = this.parts;
    const take: Take<{ picked: Picked } | Preparation | undefined> = async (snapshot, catalog) => {
      const step = await this.pickOrPrepare(snapshot, catalog, named);
      return step && "value" in step ? { ...step, value: { picked: step.value } } : { value: step, refs: [] };
    };
    for (;;) {
      const { value, reactants } = await (scope?.sharedRead((signal) =>
        snapshots.read(take, scope.lane, signal),
      ) ?? snapshots.read(take));
      if (value) return "picked" in value ? { result: { value: value.picked, reactants } } : value;
    }
  }

  /** Undefined if the board got nearer to the present, and needs another go. */
  private async pickOrPrepare(
    snapshot: Queryable,
    catalog: Catalog,
    named: NamedIds,
  ): Promise<Taken<Picked> | Preparation | undefined> {
    const { query, decodeCursor, ofOwners = false, pick } = this.wanted;
    const { snapshots, calendar } = this.parts;
    const { boards } = snapshots;
    const { store } = boards;
    const scoring = scoringOf(query, catalog, store.layout);
    const cursor = decodeCursor?.(scoring);
    const now = store.clock.now();
    const plan = planOf(query, scoring, {
      catalog,
      calendar,
      now,
      named,
      ofOwners,
      pinned: cursor?.pinned ?? undefined,
    });
    const board = boards.of(query.type, query.group);
    const freshness = board.has(plan) ? await board.refresh(snapshot, plan, now) : "lost";
    if (freshness === "behind") return undefined;
    if (freshness === "lost") return { prepare: () => this.load(board, plan) };
    if (ofOwners && !(await ownersOf(board, plan).readRefs(store, snapshot))) return undefined;

    const reading = new Reading(board, plan);
    const scoreboard = this.scoreboardOf(board, reading);
    scoreboard.patch(reading);
    const stale = scoreboard.staleBlocks(reading);
    if (stale.length > MAX_BLOCKS_AT_ONCE && this.passes++ < MAX_PASSES)
      return { prepare: () => this.score(board, reading) };
    scoreboard.finish(reading, stale);
    const parts = { plan, board, reading, scoreboard };
    try {
      return pick({
        ...parts,
        cursor,
        // The oldest reactant's date keeps the same ones as the exact bound, and does not change with every read.
        pin: () => pinnedBy(plan, query.where.createdWithin ? scoreboard.oldest : null),
        expiresAt: () => expiryOf(parts, calendar),
      });
    } finally {
      // Last, as making room may drop the very columns that were read.
      board.keep(reading.id, scoreboard, plan);
    }
  }

  private scoreboardOf(board: Board, { id, plan }: Reading): Scoreboard {
    const kept = board.resultOf(id) as Scoreboard | undefined;
    if (kept) return kept;
    if (this.own?.id !== id || this.own.scoreboard.members !== board.members)
      this.own = { id, scoreboard: new Scoreboard(board.members, plan.formula) };
    return this.own.scoreboard;
  }

  private async load(board: Board, plan: Plan): Promise<void> {
    if (this.loads++ < MAX_LOADS) return board.load(plan);
    throw new PlauditError(
      "UNAVAILABLE",
      "The ranking was lost each time that it had been loaded. Try again shortly, or raise limits.maxRankingMemoryMb.",
    );
  }

  private async score(board: Board, reading: Reading): Promise<void> {
    const { scope } = this.parts;
    const scoreboard = this.scoreboardOf(board, reading);
    const turns =
      (scoreboard.isBehindTheClock(reading) ? scope?.lane.forTimedWork(board) : undefined) ?? scope;
    for (const [done, block] of scoreboard.staleBlocks(reading).entries()) {
      // It is kept as it grows, so that the budget counts it and other readers join in.
      if (done % MAX_BLOCKS_AT_ONCE === 0) board.keep(reading.id, scoreboard, reading.plan);
      await (turns ? turns.yield() : nextTurn());
      scoreboard.rebuild(reading, block);
    }
  }
}
