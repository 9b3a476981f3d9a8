/** Stores which rankings are in use, and loads them when a process starts, so that their readers do not wait. */
import { createHash } from "node:crypto";
import { isFailure } from "../database/database.js";
import { isIn, sql } from "../database/sql.js";
import { chunksOf } from "../domain/chunks.js";
import { isRefusal } from "../domain/errors.js";
import { addTo } from "../domain/grouping.js";
import { HOUR_MS, PERIOD_MS } from "../domain/time.js";
import { USED_RANKING, type UsedRankingRow } from "../storage/entities/used-ranking.js";
import type { Store } from "../storage/store.js";
import type { Board } from "./boards/board.js";
import type { Use } from "./boards/demand.js";
import { READS_IN_USE } from "./boards/memory-budget.js";
import { isNarrowed, MAX_GROUPS } from "./query.js";
import type { Reader } from "./reader.js";
import { readOf } from "./recipes.js";

/** The largest are kept. The others are quick to load when they are asked for. */
const MAX_STORED = 1000;
/** A ranking is forgotten once others have been read this much later. So a server that was down forgets none. */
const FORGET_AFTER_MS = PERIOD_MS.DAY;
const SAVE_AGAIN_AFTER_MS = HOUR_MS;

type Stored = [recipe: string, group: string | null, onReplica: boolean];

/** A whole type's ranking over all time counts from its first read. Its many windows and `where`s do not. */
function isInUse({ group }: Board, { reads, recipe }: Use): boolean {
  if (reads >= READS_IN_USE) return true;
  const { period, season, where } = readOf(recipe).query;
  return group === null && !period && !season && !isNarrowed(where);
}

export class WarmUp {
  private stopped = false;

  constructor(
    private readonly store: Store,
    private readonly primary: Reader,
    private readonly replicas: readonly Reader[],
  ) {}

  /** Loads the stored rankings, the largest first. */
  async load(): Promise<void> {
    const { database, layout } = this.store;
    const rows = await database.query<Pick<UsedRankingRow, "ranking">>(
      sql`SELECT ranking FROM ${layout.tables.used_rankings} ORDER BY size DESC, read_at DESC LIMIT ${MAX_STORED}`,
    );
    // The groups of one recipe are loaded together.
    const batches = new Map<string, Stored[]>();
    for (const { ranking } of rows) {
      const stored = JSON.parse(ranking) as Stored;
      const [recipe, group, onReplica] = stored;
      addTo(batches, JSON.stringify([recipe, group === null, onReplica]), stored);
    }
    for (const batch of batches.values()) {
      const [recipe, , onReplica] = batch[0]!;
      const groups = batch.map(([, group]) => group);
      for (const reader of onReplica && this.replicas.length > 0 ? this.replicas : [this.primary])
        for (const some of chunksOf(groups, MAX_GROUPS)) {
          if (this.stopped) return;
          await reader.rankings.preload(recipe, some).catch((error: unknown) => {
            // Its formula or reaction type may have been deleted since, or it no longer fits the memory.
            if (!isRefusal(error)) throw error;
          });
        }
    }
  }

  /** It writes only when a ranking has come into use, and after that once an hour. */
  async save(): Promise<void> {
    const forgetBefore = this.store.clock.now() - FORGET_AFTER_MS;
    const due = [this.primary, ...this.replicas]
      .flatMap((reader) =>
        reader.boards.all.flatMap((board) =>
          [...board.demand.all]
            .filter((use) => use.readAt > forgetBefore && isInUse(board, use))
            .map((use) => ({ board, use, onReplica: reader !== this.primary })),
        ),
      )
      .sort((a, b) => b.board.rows - a.board.rows)
      .slice(0, MAX_STORED)
      .filter(({ use }) => use.readAt - (use.savedAt ?? -Infinity) >= SAVE_AGAIN_AFTER_MS);
    if (due.length === 0) return;
    const rows = due.map(({ board, use, onReplica }): UsedRankingRow => {
      const ranking = JSON.stringify([use.recipe, board.group, onReplica] satisfies Stored);
      const hash = createHash("sha256").update(ranking).digest("hex");
      return { hash, ranking, size: Math.round(board.rows), read_at: use.readAt };
    });
    try {
      await this.write(rows, forgetBefore);
      due.forEach(({ use }, at) => (use.savedAt = rows[at]!.read_at));
    } catch (error) {
      // Another process was saving too. They are still due the next time.
      if (!isFailure(error, "busy")) throw error;
    }
  }

  /** Ends a load that is under way, and lets go of the boards. */
  stop(): void {
    this.stopped = true;
    for (const { boards } of [this.primary, ...this.replicas]) boards.close();
  }

  private write(rows: readonly UsedRankingRow[], forgetBefore: number): Promise<void> {
    const { store } = this;
    const table = store.layout.tables.used_rankings;
    return store.database.transaction(async (transaction) => {
      const stored = await transaction.query<Omit<UsedRankingRow, "ranking">>(
        sql`SELECT hash, size, read_at FROM ${table}`,
      );
      // Several replicas may have the same ranking.
      const added = new Map(rows.map((row) => [row.hash, row]));
      const kept = new Set(
        [
          ...added.values(),
          ...stored.filter(({ hash, read_at }) => !added.has(hash) && read_at > forgetBefore),
        ]
          .sort((a, b) => b.size - a.size || b.read_at - a.read_at)
          .slice(0, MAX_STORED)
          .map(({ hash }) => hash),
      );
      const gone = stored.flatMap(({ hash }) => (kept.has(hash) ? [] : hash));
      const saved = [...added.values()].filter(({ hash }) => kept.has(hash));
      await transaction.commit([
        ...(gone.length > 0 ? [sql`DELETE FROM ${table} WHERE ${isIn(sql`hash`, gone)}`] : []),
        ...(saved.length > 0 ? [store.upsert(USED_RANKING, saved)] : []),
      ]);
    });
  }
}
