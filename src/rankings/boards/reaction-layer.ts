/**
 * The columns that are added up from reactions: those of a period or a season, decayed weights, and some reacters'
 * parts. Commit records add to them, and the reactions that pass a period's edge are read once more and taken off.
 */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Queryable } from "../../database/database.js";
import { sql } from "../../database/sql.js";
import { chunksOf } from "../../domain/chunks.js";
import type { ReactantChange } from "../../storage/reactant-changes.js";
import { Layer } from "./layer.js";
import { amountOf, type Sum } from "./measures.js";
import { ROWS_PER_STEP } from "./paging.js";
import {
  addDecayed,
  decayOf,
  isAdded,
  reactionsInTime,
  selectSums,
  typeIdsOf,
  type SumsRow,
  type Window,
} from "./reaction-sums.js";
import { holds } from "./scope.js";

/** Beyond this many half-lives from the reference, a new reaction's part would come near to overflowing. */
const MAX_HALF_LIVES = 400;
/** About as many reactions that have passed a period's edge are taken off within one read of a ranking. */
const PASSED_PER_READ = 2000;
/** The sums of reactants that join the board with reactions are read within a refresh. Past these limits the layer is loaded anew. */
const [MAX_JOINED, MAX_JOINED_REACTIONS] = [500, 5000];

/** `exact`: it can be read. `behind`: it has caught up in part, and needs another refresh. `lost`: it must be loaded anew. */
type Freshness = "exact" | "behind" | "lost";

interface PassedRow {
  readonly id: number;
  readonly rate: number;
  readonly influence: number;
  readonly made: number;
}

export class ReactionLayer extends Layer<Sum> {
  /** A decayed column holds its values as of this time. */
  reference = 0;
  rows = 0;
  private window: Window = { after: -Infinity, before: Infinity };
  /** No reaction in a period's window is older than this. */
  private oldest = -Infinity;
  /** For each reactant that joined the board with reactions that were never added here, how many it has. */
  private readonly joined = new Map<number, number>();

  override get expiresAt(): number {
    return "periodMs" in this.span ? this.oldest + this.span.periodMs : Infinity;
  }

  private get sums(): Sum[] {
    return this.fields.map(({ measure }) => measure);
  }

  /** The log must have been followed up to this very snapshot. */
  async refresh(snapshot: Queryable, now: number): Promise<Freshness> {
    const { sums, span, joined } = this;
    if (
      sums.some(({ halfLifeMs = Infinity }) => Math.abs(now - this.reference) > MAX_HALF_LIVES * halfLifeMs)
    )
      return "lost";
    const freshness = "periodMs" in span ? await this.moveEdge(snapshot, now - span.periodMs) : "exact";
    if (freshness !== "exact" || joined.size === 0) return freshness;
    if (joined.size > MAX_JOINED || [...joined.values()].reduce((a, b) => a + b) > MAX_JOINED_REACTIONS)
      return "lost";
    const ids = [...joined.keys()];
    const rows = await snapshot.query<SumsRow>(
      selectSums(this.scope, sums, this.window, this.reference, ids),
    );
    for (const id of ids) for (const { column } of this.fields) column.set(this.scope.members.slotFor(id), 0);
    this.store(rows);
    joined.clear();
    return "exact";
  }

  protected async read(snapshot: Queryable, checkRoom: () => void): Promise<void> {
    const { scope, span } = this;
    this.reference = scope.store.clock.now();
    if ("periodMs" in span) this.window = { after: this.reference - span.periodMs, before: Infinity };
    if ("since" in span) this.window = { after: span.since - 1, before: span.until };
    const rows = await snapshot.query<SumsRow>(selectSums(scope, this.sums, this.window, this.reference));
    for (const some of chunksOf(rows, ROWS_PER_STEP)) {
      this.store(some);
      checkRoom();
      await nextTurn();
    }
  }

  protected apply([id, , , was, now, changes, formerGroup]: ReactantChange): void {
    const { scope, window } = this;
    if (!now || !holds(scope, now[0])) return;
    for (const [, , , createdAt] of changes)
      if (createdAt > window.after) this.oldest = Math.min(this.oldest, createdAt);
    const wasHere = was === "ranked" ? holds(scope, formerGroup) : was === "new";
    if (!wasHere || this.joined.has(id)) {
      this.oldest = -Infinity;
      this.joined.set(
        id,
        now[2].reduce((sum, [, count]) => sum + count, 0),
      );
      return;
    }
    const reacterIds = this.fields[0]?.measure.reacterIds;
    for (const [typeId, count, rates, createdAt, reacterId, influence] of changes) {
      if (createdAt > window.after && createdAt < window.before && (reacterIds?.has(reacterId) ?? true))
        this.add(scope.members.slotFor(id), typeId, count, rates, influence, createdAt);
    }
  }

  private store(rows: readonly SumsRow[]): void {
    for (const row of rows) {
      this.rows += row.reactions;
      const slot = this.scope.members.slotFor(row.id);
      this.fields.forEach(({ column }, at) => column.set(slot, Number(row[`v${at}`])));
    }
  }

  private add(
    slot: number,
    typeId: number,
    count: number,
    rates: number,
    influence: number,
    createdAt: number,
  ): void {
    this.rows += count;
    for (const { measure: sum, column } of this.fields) {
      const times = sum.weighted ? influence : 1;
      const change = amountOf(sum, typeId, count, rates) * times * decayOf(sum, createdAt, this.reference);
      column.set(slot, addDecayed(column.get(slot), change));
    }
  }

  /** Takes off the reactions that were made up to `edge`, or as many of them as one step allows. */
  private async moveEdge(snapshot: Queryable, edge: number): Promise<Freshness> {
    const { scope, window, sums } = this;
    const typeIds = typeIdsOf(sums);
    // If the clock was put back, reactions that have been taken off would count again.
    if (edge < window.after) return "lost";
    if (edge < this.oldest || typeIds.length === 0) {
      this.window = { ...window, after: edge };
      if (typeIds.length === 0) this.oldest = Infinity;
      return "exact";
    }
    const { members } = scope;
    const [reactions, added] = [reactionsInTime(scope, sums), isAdded(sums)];
    const limit = Math.ceil(PASSED_PER_READ / Math.sqrt(typeIds.length));
    const results = await snapshot.queryAll<PassedRow>(
      typeIds.flatMap((typeId) => [
        sql`SELECT x.reactant_id AS id, x.rate_hundredths AS rate, x.applied_influence AS influence,
          x.created_at AS made FROM ${reactions}
          WHERE x.type_id = ${typeId} AND ${added} AND x.created_at > ${window.after} AND x.created_at <= ${edge}
          ORDER BY x.created_at LIMIT ${limit}`,
        sql`SELECT x.created_at AS made FROM ${reactions}
          WHERE x.type_id = ${typeId} AND ${added} AND x.created_at > ${edge} ORDER BY x.created_at LIMIT 1`,
      ]),
    );
    const passed = typeIds.map((_id, at) => results[2 * at] ?? []);
    // A list that reached its limit may lack some reactions of its last millisecond, so stop just before that.
    const reached = Math.min(edge, ...passed.map((rows) => (rows[limit - 1]?.made ?? Infinity) - 1));
    if (reached < edge && reached <= window.after) return "lost";
    for (const [at, rows] of passed.entries()) {
      for (const { id, rate, influence, made } of rows) {
        const slot = members.slotOf(id);
        if (slot !== undefined && made <= reached) this.add(slot, typeIds[at]!, -1, -rate, influence, made);
      }
    }
    this.window = { ...window, after: reached };
    if (reached < edge) return "behind";
    this.oldest = Math.min(...typeIds.map((_id, at) => results[2 * at + 1]?.[0]?.made ?? Infinity));
    return "exact";
  }
}
