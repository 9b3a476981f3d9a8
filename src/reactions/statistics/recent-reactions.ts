import type { Queryable } from "../../database/database.js";
import { isIn, sql, type Sql } from "../../database/sql.js";
import { IS_COUNTED } from "../../storage/entities/reaction.js";
import type { Store } from "../../storage/store.js";

const SAMPLED_REACTIONS = 1000;

/** A reactant's reactions in the period, and those of them that are from new reacters. */
export interface RecentCount {
  readonly id: number;
  readonly recent: number;
  readonly fresh: number;
}

/** The counted reactions of one period, in one snapshot. */
export class RecentReactions {
  private readonly table: Sql;
  private readonly inPeriod: Sql;
  /** 1 if the reacter of `x` is new, and otherwise 0. */
  private readonly isNew: Sql;

  constructor(
    private readonly store: Store,
    private readonly snapshot: Queryable,
    private readonly typeIds: readonly number[],
    since: number,
  ) {
    const { reactions, reacters } = store.layout.tables;
    this.table = reactions;
    this.inPeriod = sql`x.created_at >= ${since} AND ${IS_COUNTED}`;
    // Most reacters have an older reaction, and then their own row is not read.
    this.isNew = sql`CASE WHEN (SELECT 1 FROM ${reactions} y ${store.useIndex("reactions", "by_reacter")}
        WHERE y.reacter_id = x.reacter_id AND y.created_at < ${since} LIMIT 1) = 1 THEN 0
      WHEN (SELECT u.reacter_since FROM ${reacters} u WHERE u.id = x.reacter_id) < ${since} THEN 0 ELSE 1 END`;
  }

  /** Each reactant that has at least this many, of all or of these. */
  counts(least: number, reactantIds?: readonly number[]): Promise<RecentCount[]> {
    return this.snapshot
      .query<RecentCount>(sql`SELECT x.reactant_id AS id, COUNT(*) AS recent, SUM(${this.isNew}) AS fresh
      FROM ${reactantIds ? this.to(reactantIds) : this.all} GROUP BY x.reactant_id HAVING COUNT(*) >= ${least}`);
  }

  /** The reacters of the latest ones, and whether each is new. */
  async sample(): Promise<Map<number, boolean>> {
    const rows = await this.snapshot.query<{
      id: number;
      fresh: number;
    }>(sql`SELECT x.reacter_id AS id, ${this.isNew} AS fresh
      FROM (SELECT x.id FROM ${this.all} ORDER BY x.created_at DESC LIMIT ${SAMPLED_REACTIONS}) latest
      ${this.store.database.dialect.orderedJoin} ${this.table} x ON x.id = latest.id`);
    return new Map(rows.map(({ id, fresh }) => [id, fresh === 1]));
  }

  /** For each of these reactants, those of these reacters who gave it one. */
  async overlaps(
    reactantIds: readonly number[],
    reacterIds: readonly number[],
  ): Promise<Map<number, Set<number>>> {
    const rows = await this.snapshot.query<{ reactant_id: number; reacter_id: number }>(sql`
      SELECT x.reactant_id, x.reacter_id FROM ${this.to(reactantIds)} AND ${isIn(sql`x.reacter_id + 0`, reacterIds)}`);
    const byReactant = new Map(reactantIds.map((id) => [id, new Set<number>()]));
    for (const row of rows) byReactant.get(row.reactant_id)?.add(row.reacter_id);
    return byReactant;
  }

  private to(reactantIds: readonly number[]): Sql {
    return sql`${this.table} x ${this.store.useIndex("reactions", "by_reactant")}
      WHERE ${isIn(sql`x.reactant_id`, reactantIds)} AND ${this.inPeriod}`;
  }

  private get all(): Sql {
    return sql`${this.table} x ${this.store.useIndex("reactions", "by_time")}
      WHERE ${isIn(sql`x.type_id`, this.typeIds)} AND ${this.inPeriod}`;
  }
}
